// Of a comparison's differences, those that the two curves bear out, joined and largest first.

import { FRAME_RATE } from "../../music/curve.ts";
import { endOf, spanOf } from "../../music/notes.ts";
import { median } from "../../music/numbers.ts";
import { covers, extentOf, type Span } from "../../music/spans.ts";
import {
  type Both,
  type Comparison,
  SIDES,
  type Side,
  type SungNote,
  type Take,
} from "../../study/data.ts";
import {
  across,
  asCorrected,
  FAR_OFF,
  pitchAcross,
  pitchesIn,
  reachOf,
  sungS,
  unslipped,
  type Warp,
  withoutSlips,
} from "./warp.ts";

export type FaultKind =
  | "high"
  | "low"
  | "missing" // one steady note
  | "turn" // quick notes, or several, which the take passes over or sings plain
  | "added"
  | "short"
  | "long"
  | "breath" // where the master takes none
  | "lateStart"
  | "unfinished";

export interface Fault {
  readonly kind: FaultKind;
  readonly spans: Both<Span>;
  /** How far high or low; otherwise 0. */
  readonly semitones: number;
  /** How much a listener hears of it. 1 is a second that is sung a semitone off. */
  readonly size: number;
  readonly doubtful: boolean; // the notes of either side are
}

const STEADY_S = 0.25; // a shorter note is part of a turn
const OUT_OF_TUNE = 0.35; // semitones
const OTHER_NOTE = 0.7; // semitones
const LEEWAY_S = 0.06; // by which the warp may miss a note
const PASSED_OVER = 0.5; // the share of a note's time that the other side lacks, if it skips it
const SHORT = 0.7; // times the length of a held note
const LONG = 1.8;
const LENGTH_S = 0.5; // and by so much at least
const BREAK_S = 0.35; // a shorter rest may be a consonant
const UNSUNG_S = 0.6; // of the line's start or end; less is a note left out
const JOINED_WITHIN_S = 0.3; // what lies so near is one place
const LEAST_SIZE = 0.2; // about the shortest steady note, a semitone off
/** What a second of each counts for, in semitones. */
const WEIGHTS = { length: 0.6, breath: 0.8, unsung: 3 };

const lengthOf = ([start, end]: Span): number => end - start;
const widened = ([start, end]: Span, by: number): Span => [start - by, end + by];
const meet = (first: Span, second: Span, withinS: number): boolean =>
  first[0] < second[1] + withinS && second[0] < first[1] + withinS;
const sizeOf = (seconds: number, semitones: number): number =>
  seconds * Math.min(Math.abs(semitones), FAR_OFF);

/** Whether most of what is sung in a span is in doubt. */
function isInDoubt({ notes }: Take, span: Span): boolean {
  const doubtful = notes.filter((note) => note.doubtful);
  return sungS(doubtful, span) > sungS(notes, span) / 2;
}

/** A comparison, with its curves laid on each other. */
class Evidence {
  private readonly takes: Both<Take>;

  constructor(
    private readonly comparison: Comparison,
    private readonly warp: Warp,
  ) {
    this.takes = [comparison.a, comparison.b];
  }

  /** Only where both have a curve: one transcription may follow a consonant that the other drops. */
  private sharedPitches(side: Side, [start, end]: Span): number[] {
    const pitches: number[] = [];
    for (let time = start; time < end; time += 1 / FRAME_RATE) {
      const isShared = pitchAcross(this.comparison, this.warp, side, time) > 0;
      if (isShared) pitches.push(...pitchesIn(this.takes[side], [time, time]));
    }
    return pitches;
  }

  /** A span of one side, and its place in the other. */
  private spansOf(side: Side, span: Span): Both<Span> {
    const other = across(this.warp, side, span);
    return side ? [other, span] : [span, other];
  }

  /** At the master's pace. */
  private secondsOf([own, theirs]: Both<Span>): Both<number> {
    return [lengthOf(own), lengthOf(theirs) / this.warp.pace];
  }

  private fault(kind: FaultKind, spans: Both<Span>, size: number, semitones = 0): Fault[] {
    const doubtful = SIDES.some((side) => isInDoubt(this.takes[side], spans[side]));
    return [{ kind, spans, size, semitones, doubtful }];
  }

  /** A note of either side, if the other sings at another pitch in its place. */
  ofPitch(side: Side, note: SungNote): Fault[] {
    const spans = this.spansOf(side, spanOf(note));
    const [own, theirs] = SIDES.map((it) => median(this.sharedPitches(it, spans[it])));
    const apart = unslipped((theirs as number) - (own as number) - this.warp.transposition);
    if (!(Math.abs(apart) >= OUT_OF_TUNE)) return [];
    const seconds = this.secondsOf(spans)[side];
    return this.fault(apart > 0 ? "high" : "low", spans, sizeOf(seconds, apart), apart);
  }

  /** A note with no partner, if the other side has no time for it, or if it is a turn not made. */
  ofUnpaired(side: Side, index: number): Fault[] {
    const other = side ? 0 : 1;
    const { notes } = this.takes[side];
    const note = notes[index] as SungNote;
    const spans = this.spansOf(side, spanOf(note));
    const seconds = this.secondsOf(spans)[side];
    const kind = side ? "added" : seconds < STEADY_S ? "turn" : "missing";
    const found = (semitones: number) =>
      semitones < OTHER_NOTE ? [] : this.fault(kind, spans, sizeOf(seconds, semitones));

    if (seconds < STEADY_S) {
      const shift = (side ? -1 : 1) * this.warp.transposition;
      const pitch = median(pitchesIn(this.takes[side], spans[side])) + shift;
      const near = pitchesIn(this.takes[other], widened(spans[other], LEEWAY_S));
      const shortfall = Math.max(Math.min(...near) - pitch, pitch - Math.max(...near), 0);
      return Number.isFinite(shortfall) ? found(Math.abs(unslipped(shortfall))) : [];
    }
    // The warp may lend it some of its neighbours' time, so they are measured with it.
    const beside = [notes[index - 1], notes[index + 1]].flatMap((it) => it ?? []);
    const around = this.secondsOf(
      this.spansOf(side, extentOf(notes.slice(Math.max(index - 1, 0), index + 2).map(spanOf))),
    );
    if (around[side] - around[other] < PASSED_OVER * seconds) return [];
    return found(Math.min(...beside.map(({ sung }) => Math.abs(unslipped(sung - note.sung)))));
  }

  ofLength(held: Span): Fault[] {
    const [a, b] = this.takes;
    const spans = this.spansOf(0, held);
    const [own, { pace }] = [sungS(a.notes, held), this.warp];
    // A gap in the take's note may be the transcription's, so it makes it neither short nor long.
    const [least, most] = [sungS(b.notes, spans[1]) / pace, lengthOf(spans[1]) / pace];
    if (most < Math.min(SHORT * own, own - LENGTH_S)) {
      return this.fault("short", spans, WEIGHTS.length * (own - most));
    }
    // A last note is held at will.
    const isLast = held[1] >= endOf(a.notes.at(-1) as SungNote);
    if (isLast || least < Math.max(LONG * lengthOf(held), lengthOf(held) + LENGTH_S)) return [];
    return this.fault("long", spans, WEIGHTS.length * (least - own));
  }

  /** The take's rest after one of its notes, if the master sings on there. */
  ofBreath(index: number): Fault[] {
    const [a, b] = this.takes;
    const [before, after] = [b.notes[index], b.notes[index + 1]];
    if (!before || !after) return [];
    const rest: Span = [endOf(before), after.onset];
    const spans = this.spansOf(1, widened(rest, STEADY_S));
    const isLegato = lengthOf(spans[0]) - sungS(a.notes, spans[0]) < LEEWAY_S;
    const silentS = lengthOf(rest) - pitchesIn(b, rest).length / FRAME_RATE;
    if (!isLegato || silentS < BREAK_S * Math.max(this.warp.pace, 1)) return [];
    return this.fault("breath", spans, WEIGHTS.breath * Math.min(silentS, 1));
  }

  /** The start and the end of the line, where the take does not reach them. */
  ofEnds(held: readonly Span[]): Fault[] {
    const sure = this.takes[0].notes.filter((note) => !note.doubtful);
    const [own, theirs] = [reachOf(this.warp, 0), reachOf(this.warp, 1)];
    const [start, end] = extentOf(held);
    const ends = [
      ["lateStart", [start, own[0]], theirs[0]],
      ["unfinished", [own[1], end], theirs[1]],
    ] as const;
    return ends.flatMap(([kind, span, time]): Fault[] => {
      const seconds = sungS(sure, span);
      const lost = held.filter((it) => covers([span], it, LEEWAY_S));
      if (!lost.length || seconds < STEADY_S) return [];
      const fault = { spans: [span, [time, time]], semitones: 0, doubtful: false } as const;
      if (seconds < UNSUNG_S) return [{ ...fault, kind: "missing", size: seconds }];
      return [{ ...fault, kind, size: seconds * WEIGHTS.unsung }];
    });
  }
}

/** The spans of the notes, with those that repeat a pitch as one: they are cut at random. */
function heldSpans(notes: readonly SungNote[]): Span[] {
  const spans: Span[] = [];
  let pitch = Number.NaN;
  for (const note of notes) {
    const isSame = Math.abs(note.sung - pitch) < OTHER_NOTE;
    spans.push([isSame ? (spans.pop() as Span)[0] : note.onset, endOf(note)]);
    pitch = note.sung;
  }
  return spans;
}

/** What the curves show of each note, rest and end. `alone` are the notes with no counterpart. */
function candidatesOf(comparison: Comparison, warp: Warp, alone: Both<number[]>): Fault[] {
  const evidence = new Evidence(comparison, warp);
  const isReached = (side: Side, span: Span) => {
    const [start, end] = reachOf(warp, side);
    return Math.min(span[1], end) - Math.max(span[0], start) > LEEWAY_S;
  };
  const ofNotes = SIDES.flatMap((side) =>
    (side ? comparison.b : comparison.a).notes.flatMap((note, index) => {
      if (!isReached(side, spanOf(note))) return [];
      if (!alone[side].includes(index)) return side ? [] : evidence.ofPitch(side, note);
      const unpaired = evidence.ofUnpaired(side, index);
      return unpaired.length ? unpaired : evidence.ofPitch(side, note);
    }),
  );
  const held = heldSpans(comparison.a.notes);
  return [
    ...ofNotes,
    ...held.flatMap((span) => (isReached(0, span) ? evidence.ofLength(span) : [])),
    ...comparison.b.notes.flatMap((_, index) => evidence.ofBreath(index)),
    ...evidence.ofEnds(held),
  ];
}

function together(first: Fault, second: Fault): Fault {
  const joint = (side: Side): Span => [
    Math.min(first.spans[side][0], second.spans[side][0]),
    Math.max(first.spans[side][1], second.spans[side][1]),
  ];
  // A note of each side may tell of the same moment, which counts once.
  const shared = Math.max(Math.min(first.spans[0][1], second.spans[0][1]) - second.spans[0][0], 0);
  const [smaller, larger] = first.size < second.size ? [first, second] : [second, first];
  const fresh = smaller.size * Math.max(1 - shared / (lengthOf(smaller.spans[0]) || 1), 0);
  const size = larger.size + fresh;
  const semitones = (larger.semitones * larger.size + smaller.semitones * fresh) / size;
  const kind = larger.kind === "missing" && fresh > larger.size / 2 ? "turn" : larger.kind;
  return { ...first, kind, spans: [joint(0), joint(1)], size, semitones };
}

const familyOf = (kind: FaultKind): FaultKind => (kind === "turn" ? "missing" : kind);

/** Neighbours of one kind are one fault: a stretch that is flat, or a whole turn left out. */
function joined(faults: readonly Fault[]): Fault[] {
  const all: Fault[] = [];
  for (const fault of faults.toSorted((a, b) => a.spans[0][0] - b.spans[0][0])) {
    const at = all.findLastIndex(
      ({ kind, spans }) =>
        familyOf(kind) === familyOf(fault.kind) &&
        fault.spans[0][0] - spans[0][1] < JOINED_WITHIN_S,
    );
    if (at < 0) all.push(fault);
    else all[at] = together(all[at] as Fault, fault);
  }
  return all;
}

/** The largest first. One slip upsets the notes beside it, and is told once. */
function ranked(faults: readonly Fault[]): Fault[] {
  const kept: Fault[] = [];
  for (const fault of faults.toSorted((a, b) => b.size - a.size)) {
    const isTold = kept.some(({ spans }) => meet(spans[0], fault.spans[0], LEEWAY_S));
    if (fault.size >= LEAST_SIZE && !isTold) kept.push(fault);
  }
  return kept;
}

/** All that is held against the take, and what would be but for the transcription's doubt. */
export function faultsOf(comparison: Comparison, warp: Warp): { sure: Fault[]; unsure: Fault[] } {
  const { a, b, lines, pairs } = comparison;
  const listed = lines.flatMap((line) => line.differences);
  const changed = listed.filter(({ kind }) => kind === "changed").map((it) => [it.note, it.b_note]);
  const aloneIn = ({ notes }: Take, side: Side) =>
    [...notes.keys()].filter((index) => ![...pairs, ...changed].some((it) => it[side] === index));
  const alone = [aloneIn(a, 0), aloneIn(b, 1)] as const;
  const places = [
    ...listed.flatMap(({ note }) => (note === null ? [] : [spanOf(a.notes[note] as SungNote)])),
    ...alone[1].map((index) => across(warp, 1, spanOf(b.notes[index] as SungNote))),
  ];
  const isListed = ({ spans }: Fault) => places.some((it) => meet(it, spans[0], JOINED_WITHIN_S));
  const candidates = candidatesOf(withoutSlips(asCorrected(comparison), warp), warp, alone);
  const chosen = (doubtful: boolean) =>
    ranked(joined(candidates.filter((it) => it.doubtful === doubtful)).filter(isListed));
  return { sure: chosen(false), unsure: chosen(true) };
}
