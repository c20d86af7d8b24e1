// A pitch curve: Hz for every frame, 0 where no one sings. It follows plugin/music/curve.h.

import type { Span } from "./spans.ts";

export const FRAME_RATE = 100;
export const LEAP = 2.5; // semitones in a frame: a drawn curve is not joined across more
export const BREATH_S = 0.2; // the shortest rest between phrases; less is a consonant
/** On old discs, two methods agree on over 0.75 of the frames, and two soleares on under 0.3. */
const LEAST_AGREEMENT = 0.4;

export const toFrames = (seconds: number): number => Math.round(seconds * FRAME_RATE);

/** The frames of a span, as a view of the curve: at least one, unless it lies past the end. */
export function framesOf(curve: Float32Array, [start, end]: Span): Float32Array {
  const first = toFrames(start);
  return curve.subarray(first, Math.max(toFrames(end), first + 1));
}

export function isSameCurve(first: Float32Array, second?: Float32Array): boolean {
  if (first === second) return true;
  return first.length === second?.length && first.every((value, frame) => value === second[frame]);
}

/** Whether two curves are of different singing. One of them may be mended, or an excerpt. */
export function areUnlike(first: Float32Array, second: Float32Array): boolean {
  let [shared, agreeing] = [0, 0];
  first.forEach((hz, frame) => {
    const octaves = Math.log2(hz / (second[frame] ?? 0));
    if (!Number.isFinite(octaves)) return;
    shared++;
    if (12 * Math.abs(octaves - Math.round(octaves)) < 0.5) agreeing++;
  });
  return shared >= FRAME_RATE / 2 && agreeing < LEAST_AGREEMENT * shared;
}
