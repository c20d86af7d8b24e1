// Which stretch of the recording is in view.

import { clamp } from "../music/numbers.ts";

const CLOSEST_S = 0.5;
const OPENING_S = 12;

export class Timeline {
  readonly duration: number;
  start = 0;
  span: number;

  constructor(
    duration: number,
    private readonly onChange: () => void,
    opening = OPENING_S,
  ) {
    this.duration = Math.max(duration, CLOSEST_S);
    this.span = Math.min(this.duration, opening);
  }

  get end(): number {
    return this.start + this.span;
  }

  /** How far across the view a time lies, from 0 to 1. */
  share(time: number): number {
    return (time - this.start) / this.span;
  }

  timeAt(share: number): number {
    return this.start + share * this.span;
  }

  shows(time: number): boolean {
    return time >= this.start && time <= this.end;
  }

  moveTo(start: number): void {
    this.start = clamp(start, 0, this.duration - this.span);
    this.onChange();
  }

  /** Zooms in by `factor`, keeping `anchor` where it is on the screen. */
  zoom(factor: number, anchor: number): void {
    const share = this.share(anchor);
    this.span = clamp(this.span / factor, CLOSEST_S, this.duration);
    this.moveTo(anchor - share * this.span);
  }

  /** Turns the page if need be: a still picture is easier to read than a moving one. */
  reveal(time: number): void {
    if (!this.shows(time)) this.moveTo(time - 0.05 * this.span);
  }

  /** Brings a stretch into the middle, or its start if it is too long, unless it is in view. */
  revealSpan(start: number, end: number): void {
    if (this.shows(start) && this.shows(end)) return;
    this.moveTo(Math.min((start + end - this.span) / 2, start - 0.05 * this.span));
  }
}
