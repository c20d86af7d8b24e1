// Which pitches are in view, as MIDI numbers.

import { clamp } from "../music/numbers.ts";

export type PitchRange = readonly [low: number, high: number];

const CLOSEST = 6; // semitones
const LIMITS: PitchRange = [10, 129];
const MARGIN = 2;

export class PitchAxis {
  low = 0;
  high = 0;

  constructor(
    range: PitchRange,
    private readonly onChange: () => void,
  ) {
    [this.low, this.high] = range;
  }

  get span(): number {
    return this.high - this.low;
  }

  show([low, high]: PitchRange): void {
    const span = clamp(high - low, CLOSEST, LIMITS[1] - LIMITS[0]);
    this.low = clamp(low, LIMITS[0], LIMITS[1] - span);
    this.high = this.low + span;
    this.onChange();
  }

  /** Zooms in by `factor`, keeping `anchor` where it is on the screen. */
  zoom(factor: number, anchor: number): void {
    const by = Math.min(factor, this.span / CLOSEST);
    this.show([anchor - (anchor - this.low) / by, anchor + (this.high - anchor) / by]);
  }

  /** Widens the view if it lacks a pitch. */
  include(midi: number): void {
    if (midi >= this.low + 0.5 && midi <= this.high - 0.5) return;
    this.show([Math.min(this.low, midi - MARGIN), Math.max(this.high, midi + MARGIN)]);
  }
}
