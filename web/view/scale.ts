// From seconds and MIDI numbers to the pixels of the stage, and back.

import { endOf, type Note } from "../music/notes.ts";
import type { PitchAxis } from "./pitch-axis.ts";
import type { Timeline } from "./timeline.ts";

export const RULER_PX = 22;

export type Box = [x: number, y: number, width: number, height: number];

export class Scale {
  width = 1;
  height = 1;

  constructor(
    readonly timeline: Timeline,
    readonly axis: PitchAxis,
  ) {}

  /** In pixels. */
  get semitone(): number {
    return (this.height - RULER_PX) / this.axis.span;
  }

  x(time: number): number {
    return this.timeline.share(time) * this.width;
  }

  y(midi: number): number {
    return RULER_PX + (this.axis.high - midi) * this.semitone;
  }

  timeAt(x: number): number {
    return this.timeline.timeAt(x / this.width);
  }

  midiAt(y: number): number {
    return this.axis.high - (y - RULER_PX) / this.semitone;
  }

  box(note: Note): Box {
    const x = this.x(note.onset);
    return [x, this.y(note.midi + 0.5), Math.max(this.x(endOf(note)) - x, 1), this.semitone];
  }
}
