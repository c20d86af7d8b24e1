// The pupil's pitch while they sing. The core tracks the last second again and again: its network
// is as right 20 ms from the end of the sound as it is with all of the take before it.

import { FRAME_RATE } from "../music/curve.ts";
import { toMidi } from "../music/notes.ts";
import type { Studio, Tracked } from "./studio.ts";

const WINDOW_S = 1;
const EDGE = 2; // frames at the window's end that are not taken yet
const REVISED = 25; // frames that a later window, which has heard more, writes again
const REST_S = 0.03; // between two windows, to spare a phone's battery
/** The tracker hears any level alike, so by itself it would find a pitch in a quiet room's hum. */
const FAINTEST_RMS = 10 ** (-54 / 20);

export class LiveCurve {
  /** A MIDI number for each frame so far, with A4 at 440 Hz; 0 where no one sings. */
  readonly frames: number[] = [];
  seconds = 0;
  private recent = new Int16Array();
  private length = 0; // samples so far
  private trackedAt = 0; // s
  private isTracking = false;

  constructor(
    private readonly studio: Pick<Studio, "trackPitch">,
    private readonly onChange: () => void,
  ) {}

  add(samples: Int16Array, rate: number): void {
    const kept = this.recent.subarray(-Math.round(WINDOW_S * rate));
    this.recent = new Int16Array(kept.length + samples.length);
    this.recent.set(kept);
    this.recent.set(samples, kept.length);
    this.length += samples.length;
    this.seconds = this.length / rate;
    // A slow device skips windows, and so never falls behind.
    if (this.isTracking || this.seconds - this.trackedAt < REST_S) return;
    [this.isTracking, this.trackedAt] = [true, this.seconds];
    const first = Math.ceil(((this.length - this.recent.length) / rate) * FRAME_RATE);
    const window = this.recent.slice(Math.round((first / FRAME_RATE) * rate) - this.length);
    this.studio.trackPitch(window, rate).then(
      (tracked) => this.take(tracked, first),
      () => this.take({ pitch: new Float32Array() }, first), // the next window may do
    );
  }

  private take({ pitch, level }: Tracked, first: number): void {
    const { frames } = this;
    const from = Math.max(frames.length - REVISED, first);
    while (frames.length < from) frames.push(0);
    for (let frame = from; frame < first + pitch.length - EDGE; frame++) {
      const [hz = 0, rms = 1] = [pitch[frame - first], level?.[frame - first]];
      frames[frame] = hz > 0 && rms > FAINTEST_RMS ? toMidi(hz, 440) : 0;
    }
    this.isTracking = false;
    this.onChange();
  }
}
