// Lays a take's curve on the master's, frame by frame. Two transcriptions cut one melisma into
// different notes, but their curves agree.

import { BREATH_S, FRAME_RATE, toFrames } from "../../music/curve.ts";
import { endOf, notesIn, spanOf, type Timed } from "../../music/notes.ts";
import { clamp, firstThat, mean, median } from "../../music/numbers.ts";
import type { Span } from "../../music/spans.ts";
import type { Both, Comparison, Side, Take } from "../../study/data.ts";

const STEP_S = 0.02; // of the master, between the points that are matched
const MOST_CELLS = 1e6; // pairs of points: longer singing gets longer steps
const SMOOTHING_S = 0.04; // either way
// Costs are for each point, in semitones.
const MOST_COST = 1; // so that a wrong note stays in its place, however wrong
const BENDING = 0.4; // to go at half or twice the pace
const STANDING = 0.8; // to pass a point of one curve while the other stands still
const UNSUNG = 0.9; // of the master, before the take comes in or after it stops
const OVERRUN = 0.5; // of the take, outside the line but in the same breath
const OUTSIDE = 0.15; // of the take, anywhere outside the line
const SLIP = 0.3; // to be an octave off
const SLIP_FROM = 8.5; // semitones: a note that is further off is taken to be in another octave
export const FAR_OFF = 3; // semitones: further off sounds no worse
const PACES: Span = [0.5, 2.5];
const BETTER = 0.9; // times the misfit, for which the comparison's pace is given up
const PACE_OVER_S = 0.8; // the pace is the usual one of such stretches
const KEY_VOTE_S = 0.1; // a note has a vote on the key for each, up to the most
const MOST_VOTES = 4;
const MOVED = 0.5; // semitones from its curve

/** A moment at which someone sings. */
interface Point {
  readonly time: number;
  readonly pitch: number;
}

export interface Warp {
  /** The same place in the master and in the take. Neither time ever goes back. */
  readonly path: readonly Both<number>[];
  readonly transposition: number; // semitones
  readonly pace: number;
  readonly steps: Both<number>; // s between the points of each
  /** How far apart the curves lie along the path, in semitones, with what it costs to bend them. */
  readonly misfit: number;
  /** How far apart they lie for how much they move: 0 for one shape, and about 0.5 for any two. */
  readonly unlikeness: number;
  /** The shares of the master's singing and of the take's that the path covers. */
  readonly covered: Both<number>;
}

/** An interval without the octave by which a transcription may slip. */
export const unslipped = (semitones: number): number =>
  Math.abs(semitones) > SLIP_FROM ? semitones - 12 * Math.round(semitones / 12) : semitones;

/** How long these notes sound, or how long within a span. */
export const sungS = (notes: readonly Timed[], [start, end]: Span = [0, Infinity]): number =>
  notesIn(notes, [start, end]).reduce(
    (sum, note) => sum + Math.min(endOf(note), end) - Math.max(note.onset, start),
    0,
  );

/** The pitches that are sung in a span. */
export function pitchesIn({ curve, span }: Take, [start, end]: Span): number[] {
  const first = Math.max(toFrames(start - span[0]), 0);
  return curve.slice(first, Math.max(toFrames(end - span[0]), first + 1)).filter(Boolean);
}

/** With the master's curve at the pitch of each note that has none, or that a person moved off it. */
export function asCorrected(comparison: Comparison): Comparison {
  const { a } = comparison;
  const curve = [...a.curve];
  for (const note of a.notes) {
    const off = Math.abs(median(pitchesIn(a, spanOf(note))) - note.sung);
    if (!Number.isNaN(off) && (note.confidence !== 1 || off < MOVED)) continue;
    curve.fill(note.sung, ...spanOf(note).map((time) => Math.max(toFrames(time - a.span[0]), 0)));
  }
  return { ...comparison, a: { ...a, curve } };
}

/** Inside its notes, so without the rests. */
function pointsOf(take: Take, stepS: number, smoothingS: number): Point[] {
  const points: Point[] = [];
  let time = 0;
  for (const note of take.notes) {
    for (time = Math.max(time, note.onset); time < endOf(note); time += stepS) {
      const near = pitchesIn(take, [time - smoothingS, time + smoothingS + 1 / FRAME_RATE]);
      points.push({ time, pitch: near.length ? mean(near) : note.sung });
    }
  }
  return points;
}

/** For each point, how many lie between it and the last breath. */
function sinceBreath(points: readonly Point[]): number[] {
  let count = 0;
  return points.map(({ time }, at) => {
    count = Math.abs(time - (points[at - 1]?.time ?? Infinity)) > BREATH_S ? 0 : count + 1;
    return count;
  });
}

/** So many points back in the master, and in the take. */
const MOVES = [
  { up: 1, back: 1, price: 0 },
  { up: 2, back: 1, price: BENDING },
  { up: 1, back: 2, price: BENDING },
  { up: 1, back: 0, price: STANDING },
  { up: 0, back: 1, price: STANDING },
] as const;
const START = MOVES.length;

/** The cheapest way through the master, which may lie anywhere in the take, and what it costs. */
function cheapestPath(own: Point[], theirs: Point[], shift: number): [Both<number>[], number] {
  const width = theirs.length;
  const [before, after] = [sinceBreath(theirs), sinceBreath(theirs.toReversed()).reverse()];
  const costs = new Float32Array(own.length * width);
  const totals = new Float32Array(costs.length);
  const moves = new Uint8Array(costs.length);
  const leaving = (points: number, inBreath = 0) => points * OUTSIDE + inBreath * OVERRUN;
  let [best, last] = [Infinity, 0];
  own.forEach(({ pitch }, i) => {
    for (let j = 0, cell = i * width; j < width; j++, cell++) {
      const apart = Math.abs((theirs[j] as Point).pitch - shift - pitch);
      const cost = Math.min(apart, Math.abs(apart - 12) + SLIP, MOST_COST);
      // A take may come in late, or stop early, only at a breath.
      let least = i && before[j] ? Infinity : i * UNSUNG + leaving(j, before[j]) + cost;
      moves[cell] = START;
      for (let move = 0; move < START; move++) {
        const { up, back, price } = MOVES[move] as (typeof MOVES)[number];
        if (up > i || back > j) continue;
        const passed = up + back > 2 ? (costs[cell - (up - 1) * width - back + 1] as number) : 0;
        const total = (totals[cell - up * width - back] as number) + price + cost + passed;
        if (total >= least) continue;
        least = total;
        moves[cell] = move;
      }
      costs[cell] = cost;
      totals[cell] = least;
      const unsung = own.length - 1 - i;
      const whole = least + unsung * UNSUNG + leaving(width - 1 - j, after[j]);
      if (!(unsung && after[j]) && whole < best) [best, last] = [whole, cell];
    }
  });
  const path: Both<number>[] = [];
  let cost = 0;
  for (let cell = last; ; ) {
    path.push([Math.floor(cell / width), cell % width]);
    const move = MOVES[moves[cell] as number];
    if (!move) break;
    const earlier = cell - move.up * width - move.back;
    cost += (totals[cell] as number) - (totals[earlier] as number);
    cell = earlier;
  }
  return [path.reverse(), cost];
}

function unlikenessOf(pairs: readonly Both<Point>[], shift: number): number {
  const own = pairs.map(([here]) => here.pitch);
  const apart = pairs.map(([here, there]) => unslipped(there.pitch - shift - here.pitch));
  const theirs = apart.map((each, at) => each + (own[at] as number));
  const spreadOf = (pitches: number[]) => {
    const middle = median(pitches);
    return mean(pitches.map((pitch) => Math.abs(pitch - middle)));
  };
  const gap = mean(apart.map((each) => Math.min(Math.abs(each), FAR_OFF)));
  // The semitone more keeps a level line from making much of little.
  return gap / (spreadOf(own) + spreadOf(theirs) + 1);
}

function warpAt({ a, b }: Comparison, shift: number, pace: number): Warp {
  const step = Math.max(STEP_S, Math.sqrt((sungS(a.notes) * sungS(b.notes)) / pace / MOST_CELLS));
  const own = pointsOf(a, step, SMOOTHING_S);
  const theirs = pointsOf(b, step * pace, SMOOTHING_S * pace);
  const [cells, cost] = cheapestPath(own, theirs, shift);
  const pairs = cells.map(([i, j]) => [own[i], theirs[j]] as Both<Point>);
  const countOf = (side: Side) => (cells.at(-1)?.[side] ?? 0) - (cells[0]?.[side] ?? 0) + 1;
  const apart = Math.min(Math.round(PACE_OVER_S / step), cells.length >> 1);
  const slopes = cells.slice(apart).flatMap(([i, j], at) => {
    const [i0, j0] = cells[at] as Both<number>;
    return i > i0 ? (j - j0) / (i - i0) : [];
  });
  // A long note counts for little more than a short one, or its being off would move the key.
  const intervals = a.notes.flatMap((note) => {
    const inside = pairs.filter(([{ time }]) => time >= note.onset && time < endOf(note));
    const interval = median(inside.map(([here, there]) => there.pitch - here.pitch));
    return inside.length
      ? Array<number>(Math.min(Math.ceil(note.duration / KEY_VOTE_S), MOST_VOTES)).fill(interval)
      : [];
  });
  return {
    path: pairs.map(([here, there]) => [here.time, there.time]),
    transposition: intervals.length ? median(intervals) : shift,
    pace: clamp(pace * (slopes.length ? median(slopes) : 1), ...PACES),
    steps: [step, step * pace],
    unlikeness: unlikenessOf(pairs, shift),
    misfit: cost / countOf(0),
    covered: [countOf(0) / own.length, countOf(1) / theirs.length],
  };
}

/** It starts from the comparison's key and pace, and mends them where that fits better. */
export function warpOf(found: Comparison): Warp {
  const comparison = asCorrected(found);
  const pace = clamp(comparison.pace, ...PACES);
  const rough = warpAt(comparison, comparison.transposition, pace);
  const tuned = warpAt(comparison, rough.transposition, pace);
  const paced = warpAt(comparison, tuned.transposition, tuned.pace);
  return paced.misfit < BETTER * tuned.misfit && paced.covered[0] >= tuned.covered[0]
    ? paced
    : { ...tuned, pace };
}

/** The pitch of one side at the place of a time of the other; 0 where no one sings. */
export function pitchAcross({ a, b }: Comparison, warp: Warp, from: Side, time: number): number {
  const [there] = across(warp, from, [time, time]);
  return pitchesIn(from ? a : b, [there, there])[0] ?? 0;
}

/** With the take's curve in the master's octave, where either transcription has slipped. */
export function withoutSlips(comparison: Comparison, warp: Warp): Comparison {
  const { b } = comparison;
  let own = Number.NaN; // the master's last pitch, in the take's key
  const curve = b.curve.map((pitch, frame) => {
    const there = pitch && pitchAcross(comparison, warp, 1, b.span[0] + frame / FRAME_RATE);
    if (there) own = there + warp.transposition;
    return pitch && own ? own + unslipped(pitch - own) : pitch;
  });
  return { ...comparison, b: { ...b, curve } };
}

/** From where the path starts on one side to where it ends. */
export function reachOf({ path, steps }: Warp, side: Side): Span {
  return [path[0]?.[side] ?? 0, (path.at(-1)?.[side] ?? 0) + steps[side]];
}

/** The span of the other side that answers to one of side `from`. It has no rest at either end. */
export function across({ path, steps }: Warp, from: Side, [start, end]: Span): Span {
  const indexAt = (time: number) => firstThat(path, (place) => place[from] >= time - 1e-6);
  const timeAt = (index: number) => path[clamp(index, 0, path.length - 1)]?.[1 - from] ?? 0;
  const first = timeAt(indexAt(start));
  return [first, Math.max(first, timeAt(indexAt(end) - 1) + steps[from ? 0 : 1])];
}
