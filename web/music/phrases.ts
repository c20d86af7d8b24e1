// Phrases, and singing that has no note. It follows plugin/music/phrases.cpp and
// pyhost/jondo/_document/phrases.py, which a page cannot call; a test holds them equal.

import { BREATH_S, FRAME_RATE, framesOf } from "./curve.ts";
import { spanOf, type Timed } from "./notes.ts";
import { firstThat } from "./numbers.ts";
import { outside, type Span, united } from "./spans.ts";

const LONGEST_GAP_S = BREATH_S - 1e-5; // a rest of just one breath counts, however it was rounded
const SHORTEST_REST_S = 0.025; // less is how two notes meet
const [LOWEST_HZ, HIGHEST_HZ] = [1, 20_000];

interface Singing {
  readonly pitch: Float32Array;
  readonly notes: readonly Timed[];
}

const toMicrosecond = (seconds: number): number => Math.round(seconds * 1e6) / 1e6;

/** Most edits leave the curve as it is, and an hour has 360,000 frames. */
const sungSpansByCurve = new WeakMap<Float32Array, Span[]>();

/** The runs of frames with a pitch, joined across rests that are shorter than a breath. */
export function sungSpans(pitch: Float32Array): Span[] {
  const known = sungSpansByCurve.get(pitch);
  if (known) return known;
  const spans: [number, number][] = [];
  pitch.forEach((hz, frame) => {
    if (hz < LOWEST_HZ || hz > HIGHEST_HZ) return;
    const [last, end] = [spans.at(-1), (frame + 1) / FRAME_RATE];
    if (last && frame / FRAME_RATE - last[1] < LONGEST_GAP_S) last[1] = end;
    else spans.push([frame / FRAME_RATE, end]);
  });
  sungSpansByCurve.set(pitch, spans);
  return spans;
}

/**
 * The stretches in which the curve or a note sounds, joined across rests that are shorter than a
 * breath. Only those that hold a note count.
 */
export function phrasesOf({ pitch, notes }: Singing): Span[] {
  const ofNotes = notes.map(
    ({ onset, duration }): Span => [toMicrosecond(onset), toMicrosecond(onset + duration)],
  );
  return united([...sungSpans(pitch), ...ofNotes], LONGEST_GAP_S).filter(([start, end]) => {
    const first = ofNotes[firstThat(ofNotes, ([onset]) => onset >= start)];
    return first !== undefined && first[0] <= end;
  });
}

/** Where there is singing and no note. */
export function leftOut({ pitch, notes }: Singing): Span[] {
  const [rest, taken] = [pitch.slice(), united(notes.map(spanOf))];
  for (const span of taken) framesOf(rest, span).fill(0);
  return outside(sungSpans(rest), taken)
    .map(([start, end]): Span => [toMicrosecond(start), toMicrosecond(end)])
    .filter(([start, end]) => end - start > SHORTEST_REST_S);
}
