// The picture: both curves over each other, in A's key and on the shared axis.

import { FRAME_RATE, LEAP } from "../music/curve.ts";
import { notesIn, toMidi } from "../music/notes.ts";
import { noteName } from "../music/spelling.ts";
import type { PitchRange } from "../view/pitch-axis.ts";
import { colour, type Surface, surface } from "../view/surface.ts";
import type { Timeline } from "../view/timeline.ts";
import { usualNaming } from "../words/keys.ts";
import { clock } from "../words/language.ts";
import { type Both, SIDES, type Side } from "./data.ts";
import type { Duet } from "./duet.ts";
import { drawSyllables } from "./syllables.ts";

export const GUTTER = 44; // pixels, for the names of the notes
const RULER = 20; // pixels, for each take's times
const LANE = 20; // pixels, for each take's words
const TICK_PIXELS = 90;
const TICKS_S = [0.5, 1, 2, 5, 10, 30, 60, 300];
const COLOURS = ["take-a", "take-b"] as const;
const HEADROOM = 1.5; // semitones beyond the highest and the lowest note
const NAME_PIXELS = 12; // the height of a note's name

/** For each side, the notes to point out. */
export type Marked = readonly [ReadonlySet<number>, ReadonlySet<number>];

export class Overlay {
  /** The pitches that hold nearly all of the singing, and those that are drawn now. */
  private readonly usual: PitchRange;
  private range: PitchRange;
  /** The sides that have words, each in a lane under the notes. */
  private readonly worded: Side[];

  constructor(
    private readonly canvas: HTMLCanvasElement,
    private readonly duet: Duet,
    private readonly timeline: Timeline,
    private readonly marked: Marked,
    private readonly names: () => Both<string>,
  ) {
    this.worded = SIDES.filter((side) => duet.takes[side].syllables.length);
    // By the tenth of a second, so that a few stray notes do not flatten the melody.
    const pitches = SIDES.flatMap((side) =>
      duet.takes[side].notes.flatMap(({ sung, duration, doubtful }) =>
        Array<number>(doubtful ? 1 : Math.ceil(10 * duration)).fill(this.inKeyOfA(side, sung)),
      ),
    ).sort((a, b) => a - b);
    const at = (share: number) => pitches[Math.floor(share * pitches.length)] ?? 60;
    const margin = Math.max(2.5, (10 - at(0.985) + at(0.015)) / 2);
    this.range = this.usual = [at(0.015) - margin, at(0.985) + margin];
  }

  /** The usual range, widened for any stray note that is in view, unless it is doubtful. */
  private rangeInView(): PitchRange {
    let [low, high] = this.usual;
    for (const side of SIDES) {
      const inView = notesIn(this.duet.takes[side].notes, this.timesInView(side));
      for (const { sung } of inView.filter((note) => !note.doubtful)) {
        low = Math.min(low, this.inKeyOfA(side, sung) - HEADROOM);
        high = Math.max(high, this.inKeyOfA(side, sung) + HEADROOM);
      }
    }
    return [low, high];
  }

  /** On A's tuning, too. */
  private inKeyOfA(side: Side, sung: number): number {
    const sharp = toMidi(this.duet.takes[0].tuning_hz, 440) - 69;
    return sung - sharp - side * this.duet.aligned.transposition;
  }

  private x({ width }: Surface, place: number): number {
    return GUTTER + this.timeline.share(place) * (width - GUTTER);
  }

  /** Where the notes end and the words begin. */
  private floor({ height }: Surface): number {
    return height - RULER - LANE * this.worded.length;
  }

  private y(on: Surface, midi: number): number {
    const [low, high] = this.range;
    return RULER + ((high - midi) / (high - low)) * (this.floor(on) - RULER);
  }

  private timesInView(side: Side): [number, number] {
    const { axis } = this.duet;
    return [axis.timeAt(side, this.timeline.start), axis.timeAt(side, this.timeline.end)];
  }

  private drawPitches(on: Surface): void {
    const { context, width } = on;
    const [take] = this.duet.takes;
    const sung = new Set(take.notes.map((note) => note.midi));
    const isTonic = (midi: number) => midi % 12 === take.tonic;
    const shown: number[] = [];
    for (let midi = Math.ceil(this.range[0] + 0.3); midi < this.range[1] - 0.3; midi++) {
      context.fillStyle = colour(isTonic(midi) ? "edge" : "control");
      context.fillRect(GUTTER, Math.round(this.y(on, midi)), width, 1);
      if (sung.has(midi)) shown.push(midi);
    }
    // Where names would collide, the tonic's comes first.
    const named: number[] = [];
    for (const midi of [...shown.filter(isTonic), ...shown]) {
      const y = Math.round(this.y(on, midi));
      if (named.some((other) => Math.abs(other - y) < NAME_PIXELS)) continue;
      named.push(y);
      context.fillStyle = colour(isTonic(midi) ? "text" : "faint");
      context.fillText(noteName(midi, take, usualNaming()), 4, y);
    }
  }

  /** A's times run along the top, and B's along the bottom. */
  private drawRuler(on: Surface, side: Side): void {
    const { context, width, height } = on;
    const [start, end] = this.timesInView(side);
    const step = TICKS_S.find((s) => (s * width) / this.timeline.span >= TICK_PIXELS) ?? 600;
    const top = side ? height - RULER : 0;
    context.fillStyle = colour(COLOURS[side]);
    let free = 0;
    for (let time = Math.ceil(start / step) * step; time < end; time += step) {
      const x = this.x(on, this.duet.axis.placeOf(side, time));
      if (x < free) continue;
      context.fillRect(x, top + 4, 1, RULER - 8);
      context.fillText(clock(time, step < 1 ? 1 : 0), x + 4, top + RULER / 2);
      free = x + TICK_PIXELS / 2;
    }
  }

  private drawWords(on: Surface, side: Side, lane: number): void {
    const { context } = on;
    const { axis, takes } = this.duet;
    const y = this.floor(on) + LANE * (lane + 0.5);
    context.save();
    context.fillStyle = colour(COLOURS[side]);
    context.fillText(this.names()[side], 4, y, GUTTER - 6);
    context.beginPath();
    context.rect(GUTTER, y - LANE / 2, on.width, LANE);
    context.clip();
    const x = (time: number) => this.x(on, axis.placeOf(side, time));
    drawSyllables(context, takes[side].syllables, x, y, [GUTTER, on.width]);
    context.restore();
  }

  /** A rule at the start of each of A's lines, with its number. */
  private drawLines(on: Surface): void {
    const { context } = on;
    let free = GUTTER;
    for (const { start, line } of this.duet.aligned.lines ?? []) {
      const x = Math.round(this.x(on, this.duet.axis.placeOf(0, start)));
      if (!line || x < free || x > on.width) continue;
      context.fillStyle = colour("edge");
      context.fillRect(x, RULER, 1, this.floor(on) - RULER);
      context.fillStyle = colour("faint");
      context.fillText(String(line), x + 4, RULER + 9);
      free = x + context.measureText(String(line)).width + 8;
    }
  }

  private drawNotes(on: Surface, side: Side): void {
    const { context } = on;
    const { axis, takes } = this.duet;
    const [start, end] = this.timesInView(side);
    const thickness = Math.min(0.6 * (this.y(on, 0) - this.y(on, 1)), 14);
    context.fillStyle = colour(COLOURS[side]);
    context.strokeStyle = colour("doubtful");
    context.lineWidth = 1.5;
    takes[side].notes.forEach(({ onset, duration, sung }, index) => {
      if (onset > end || onset + duration < start) return;
      const x = this.x(on, axis.placeOf(side, onset));
      const width = Math.max(this.x(on, axis.placeOf(side, onset + duration)) - x - 1, 1);
      const y = this.y(on, this.inKeyOfA(side, sung)) - thickness / 2;
      context.globalAlpha = takes[side].curve.some(Boolean) ? 0.25 : 0.65;
      context.fillRect(x, y, width, thickness);
      context.globalAlpha = 1;
      if (this.marked[side].has(index)) context.strokeRect(x, y, width, thickness);
    });
  }

  private drawCurve(on: Surface, side: Side): void {
    const { context } = on;
    const { curve, span } = this.duet.takes[side];
    const [start, end] = this.timesInView(side);
    context.beginPath();
    let last = 0;
    for (
      let i = Math.floor((start - span[0]) * FRAME_RATE);
      i <= (end - span[0]) * FRAME_RATE;
      i++
    ) {
      const sung = curve[i] ?? 0;
      const x = this.x(on, this.duet.axis.placeOf(side, span[0] + i / FRAME_RATE));
      const y = this.y(on, this.inKeyOfA(side, sung));
      if (sung) context[Math.abs(sung - last) < LEAP ? "lineTo" : "moveTo"](x, y);
      last = sung;
    }
    context.strokeStyle = colour(COLOURS[side]);
    context.lineWidth = this.duet.playing && side === this.duet.side ? 2.2 : 1.4;
    context.stroke();
  }

  draw(): void {
    const on = surface(this.canvas);
    const { context, width, height } = on;
    const { selection, side, place } = this.duet;
    this.range = this.rangeInView();
    this.drawPitches(on);
    this.drawLines(on);
    for (const [lane, each] of this.worded.entries()) this.drawWords(on, each, lane);
    context.save();
    context.beginPath();
    context.rect(GUTTER, 0, width, height);
    context.clip();
    if (selection) {
      const [from, to] = [this.x(on, selection[0]), this.x(on, selection[1])];
      context.fillStyle = "#ffffff10";
      context.fillRect(from, 0, to - from, height);
    }
    for (const each of SIDES) this.drawRuler(on, each);
    context.fillStyle = colour("playhead");
    context.fillRect(this.x(on, place) - 1, 0, 2, height);
    context.beginPath();
    context.rect(GUTTER, RULER, width, this.floor(on) - RULER);
    context.clip();
    for (const each of SIDES) this.drawNotes(on, each);
    for (const each of side ? ([0, 1] as const) : ([1, 0] as const)) this.drawCurve(on, each);
    context.restore();
  }
}
