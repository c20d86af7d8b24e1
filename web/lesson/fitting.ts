// Lays what a pupil has sung so far over the master's line, whatever their key, octave and pace.
// It is one shift and one stretch for the whole, so that the curve keeps still while it grows.

import { FRAME_RATE } from "../music/curve.ts";
import type { Point } from "./picture.ts";

const SHORTEST_RUN = 5; // frames: less is a click or a breath
const FALSE_START = { sung: 50, rest: 70 }; // frames: so little before such a rest was a cough
const MOST_COMPARED = 120; // frames, taken evenly
const FARTHEST = 3; // semitones: a frame that is further off costs no more
const PACES = Array.from({ length: 41 }, (_, i) => 2 ** ((i - 24) / 24)); // from half to 1.6 times
/** In semitones for a second, for twice or half the pace that was played. */
const COST_OF_PACE = 1.2;
const EASING = 0.25; // the share of the way to a new fit that one step goes

export interface Fit {
  readonly shift: number; // semitones from the master to the pupil
  readonly pace: number; // seconds of the master in one of the pupil
}

/** The first frame of the singing, if it has begun. */
export function startOf(frames: readonly number[]): number | undefined {
  let start: number | undefined;
  let [run, sung, rest] = [0, 0, 0];
  for (const [frame, midi] of frames.entries()) {
    run = midi ? run + 1 : 0;
    rest = midi ? 0 : rest + 1;
    if (start === undefined && run >= SHORTEST_RUN) [start, sung] = [frame + 1 - run, run];
    else if (midi) sung++;
    if (sung < FALSE_START.sung && rest > FALSE_START.rest) start = undefined;
  }
  return start;
}

export class Fitting {
  /** The master's pitch from the first frame that is sung. A rest holds the pitch before it. */
  private readonly master: number[] = [];
  private readonly masterStart: number; // s
  private fit?: Fit;

  /** `speed` is that at which the master was played. */
  constructor(
    curve: readonly Point[],
    private readonly speed: number,
  ) {
    for (const point of curve) {
      const midi = point?.[1] ?? this.master.at(-1);
      if (midi !== undefined) this.master.push(midi);
    }
    this.masterStart = curve.find(Boolean)?.[0] ?? 0;
  }

  /** `origin` is the pupil's frame that answers to the master's first. */
  private best(frames: readonly number[], from: number, origin: number, paces: number[]): Fit {
    const sung = frames.flatMap((midi, frame) => (midi && frame >= from ? [frame] : []));
    const step = Math.ceil(sung.length / MOST_COMPARED);
    const taken = sung.filter((_, i) => i % step === 0);
    const fits = paces.map((pace) => {
      const intervals = taken.flatMap((frame) => {
        const midi = this.master[Math.max(Math.round((frame - origin) * pace), 0)];
        return midi === undefined ? [] : [(frames[frame] as number) - midi];
      });
      const shift =
        Float64Array.from(intervals).sort()[intervals.length >> 1] ?? this.fit?.shift ?? 0;
      const misses = intervals.reduce(
        (sum, it) => sum + Math.min(Math.abs(it - shift), FARTHEST),
        0,
      );
      const beyond = (FARTHEST / 2) * (taken.length - intervals.length);
      const cost = ((misses + beyond) * step) / FRAME_RATE;
      return { shift, pace, cost: cost + COST_OF_PACE * Math.abs(Math.log2(pace / this.speed)) };
    });
    return fits.reduce((a, b) => (b.cost < a.cost ? b : a));
  }

  /** For one who sings along, `masterAtStart` is the master's time when the take began. */
  over(frames: readonly number[], masterAtStart?: number): Point[] {
    const from = startOf(frames);
    if (from === undefined) {
      this.fit = undefined;
      return [];
    }
    const { speed, masterStart } = this;
    const isAlong = masterAtStart !== undefined;
    const origin = isAlong ? ((masterStart - masterAtStart) / speed) * FRAME_RATE : from;
    // A pupil who heard it slowly may well sing it at the master's own pace.
    const paces = isAlong
      ? [speed]
      : [...PACES.map((it) => it * speed), ...(speed < 1 ? PACES : [])];
    const best = this.best(frames, from, origin, paces);
    const last = this.fit ?? best;
    const shift = last.shift + EASING * (best.shift - last.shift);
    const pace = last.pace + EASING * (best.pace - last.pace);
    this.fit = { shift, pace };
    return frames.map((midi, frame) =>
      midi && frame >= from
        ? [masterStart + ((frame - origin) * pace) / FRAME_RATE, midi - shift]
        : null,
    );
  }
}
