// The notes or the curve as sound. It is made as it is needed, so it stays crisp at any speed.

import { FRAME_RATE } from "../music/curve.ts";
import { endOf, firstNoteAfter, loudestDb, type Note, toHz, velocity } from "../music/notes.ts";
import { clamp } from "../music/numbers.ts";
import type { Manner } from "./stretcher.ts";

export interface Melody {
  readonly notes: readonly Pick<Note, "onset" | "duration" | "midi" | "loudness_db">[];
  readonly tuning_hz: number;
  readonly pitch?: Float32Array;
}

/** What the tone follows. */
export type Line = "notes" | "curve";

const PARTIALS = [1, 0.45, 0.35, 0.15, 0.12, 0.05];
const TONE_DB = [-24, -12] as const; // between these, it is as loud as the singing
const SOFTEST = 0.2; // of the loudest note: a faint note must be heard too, to be judged
const CURVE_LEVEL = 0.7;
const RELEASE_S = 0.02; // inside the note, so that a repeated note is heard as two
const SMOOTHING_S = 0.002; // of the level, against clicks

export class Synth {
  private phase = 0;
  private hz = 0;
  private level = 0;
  private readonly loudest: number;
  private readonly gain: number;

  constructor(
    private readonly melody: Melody,
    private readonly line: Line,
    private readonly rate: number,
    private readonly manner: Manner,
  ) {
    this.loudest = loudestDb(melody.notes);
    const rms = Math.hypot(...PARTIALS) / Math.SQRT2;
    this.gain = 10 ** (clamp(this.loudest, ...TONE_DB) / 20) / rms;
  }

  /** Each of these two sets the pitch for a time, and returns the level. */
  private followNotes(time: number): number {
    const { notes, tuning_hz } = this.melody;
    const note = notes[firstNoteAfter(notes, time)];
    if (!note || time < note.onset) return 0;
    this.hz = toHz(note.midi, tuning_hz);
    const level = Math.max((velocity(note.loudness_db, this.loudest) / 120) ** 2, SOFTEST);
    return level * Math.min((endOf(note) - time) / this.manner.speed / RELEASE_S, 1);
  }

  private followCurve(time: number): number {
    const frame = Math.floor(time * FRAME_RATE);
    const hz = this.melody.pitch?.[frame];
    if (!hz) return 0;
    this.hz = hz + ((this.melody.pitch?.[frame + 1] || hz) - hz) * (time * FRAME_RATE - frame);
    return CURVE_LEVEL;
  }

  /** The next hop, from a position in samples. */
  next(position: number, length: number): Float32Array<ArrayBuffer> {
    const { rate } = this;
    const { speed, ratio } = this.manner;
    let wanted = 0;
    return new Float32Array(length).map((_, i) => {
      const time = (position + i * speed) / rate;
      if (i % 16 === 0) {
        wanted = this.line === "curve" ? this.followCurve(time) : this.followNotes(time);
      }
      this.level += (wanted - this.level) / (SMOOTHING_S * rate);
      if (this.level < 1e-6) return 0;
      const step = (2 * Math.PI * this.hz * ratio) / rate;
      this.phase += step;
      // A partial above half the sample rate would come back as another pitch.
      const wave = PARTIALS.reduce(
        (sum, size, k) =>
          (k + 1) * step < Math.PI ? sum + size * Math.sin((k + 1) * this.phase) : sum,
        0,
      );
      return this.gain * this.level * wave;
    });
  }
}
