// What a pupil is told of a take of one line.

import { timesOf } from "../../music/form.ts";
import type { SungLine } from "../../music/lines.ts";
import { noteAt, notesMostlyIn } from "../../music/notes.ts";
import { clamp } from "../../music/numbers.ts";
import type { Result } from "../../music/result.ts";
import type { Span } from "../../music/spans.ts";
import type { CoreCompare } from "../../study/comparison.ts";
import type { Both, Comparison, Take } from "../../study/data.ts";
import { type Fault, type FaultKind, faultsOf } from "./faults.ts";
import { isLeak, type Played } from "./leak.ts";
import { type Place, placeOf } from "./places.ts";
import { Recogniser } from "./recognising.ts";
import { sungS } from "./warp.ts";

export interface Advice {
  /** What to play of the master and of the take: the place, with enough around it to be known. */
  readonly spans: Both<Span>;
  /** To outline: indices into the notes of the comparison's `a` and `b`. */
  readonly notes: Both<readonly number[]>;
  readonly kind: FaultKind;
  readonly semitones: number; // how far high or low
  readonly place: Place;
}

export type Judgement =
  | { kind: "silent" }
  | { kind: "leak" }
  /** With the line that it sounds like, if any. */
  | { kind: "otherLine"; line?: SungLine }
  | {
      kind: "compared";
      /** With the part of the take that is the line. */
      comparison: Comparison;
      advice: readonly Advice[]; // the largest first
      /** 1 where nothing is held against the take, and falling towards 0 with all that is. */
      score: number;
      /** It may also differ where the transcription is unsure, so praise is not whole. */
      unclear: boolean;
      /** From the curves, which tell a poor take's key and pace better than its notes do. */
      transposition: number;
      pace: number;
    };

const MOST_ADVICE = 3;
const LEAST_SUNG_S = 0.5;
const HEARD_AROUND_S = 0.5;
const HEARD_S: Span = [1.5, 3]; // of a longer place, only the start is played
const HALF_SCORE = 0.4; // semitones off, all through the line
const UNCLEAR_SIZE = 0.3; // of a fault that is in doubt

function heardOf([start, end]: Span, { span }: Take): Span {
  const length = clamp(end - start + 2 * HEARD_AROUND_S, ...HEARD_S);
  const from = Math.max(start - Math.max((length - (end - start)) / 2, HEARD_AROUND_S), span[0]);
  return [from, Math.min(from + length, span[1])];
}

/** The sure notes that lie in a span, or else that in which it lies. */
function outlined({ notes }: Take, span: Span): number[] {
  const sure = notes.filter((note) => !note.doubtful);
  const inside = notesMostlyIn(sure, span);
  const around = noteAt(sure, (span[0] + span[1]) / 2);
  return (inside.length || !around ? inside : [around]).map((note) => notes.indexOf(note));
}

function adviceOn(fault: Fault, { a, b }: Comparison, place: Place): Advice {
  const { kind, semitones, spans } = fault;
  return {
    ...{ kind, semitones, place },
    spans: [heardOf(spans[0], a), heardOf(spans[1], b)],
    notes: [outlined(a, spans[0]), outlined(b, spans[1])],
  };
}

/** The line must have notes. */
export async function judge(
  master: Result,
  line: SungLine,
  take: Result,
  played: Played,
  compare: CoreCompare,
): Promise<Judgement> {
  if (sungS(take.notes) < LEAST_SUNG_S) return { kind: "silent" };
  if (isLeak(master.pitch, timesOf(line), take.pitch, played)) return { kind: "leak" };

  const recogniser = new Recogniser(master, compare);
  const { comparison, warp, distance } = await recogniser.find(line, take);
  const sung = await recogniser.lineOf(take, line, distance);
  if (sung !== line) return { kind: "otherLine", line: sung };

  const { sure: faults, unsure } = faultsOf(comparison, warp);
  const advice = faults
    .slice(0, MOST_ADVICE)
    .map((fault) => adviceOn(fault, comparison, placeOf(master, line.notes, fault.spans[0])));
  const off = faults.reduce((sum, { size }) => sum + size, 0) / sungS(comparison.a.notes);
  return {
    kind: "compared",
    comparison,
    advice,
    score: 0.5 ** (off / HALF_SCORE),
    unclear: unsure.some(({ size }) => size >= UNCLEAR_SIZE),
    transposition: warp.transposition,
    pace: warp.pace,
  };
}
