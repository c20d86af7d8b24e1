// Which stretch of the recording is in view.

const CLOSEST_S = 0.5;
const OPENING_S = 12;

class Timeline {
  constructor(duration, onChange) {
    this.duration = Math.max(duration, CLOSEST_S);
    this.start = 0;
    this.span = Math.min(this.duration, OPENING_S);
    this.onChange = onChange;
  }

  get end() {
    return this.start + this.span;
  }

  /** How far across the view a time lies, from 0 to 1. */
  share(time) {
    return (time - this.start) / this.span;
  }

  timeAt(share) {
    return this.start + share * this.span;
  }

  shows(time) {
    return time >= this.start && time <= this.end;
  }

  moveTo(start) {
    this.start = clamp(start, 0, this.duration - this.span);
    this.onChange();
  }

  /** Zooms in by `factor`, keeping `anchor` where it is on the screen. */
  zoom(factor, anchor) {
    const share = this.share(anchor);
    this.span = clamp(this.span / factor, CLOSEST_S, this.duration);
    this.moveTo(anchor - share * this.span);
  }

  /** Turns the page if need be: a still picture is easier to read than a moving one. */
  reveal(time) {
    if (!this.shows(time)) this.moveTo(time - 0.05 * this.span);
  }
}
