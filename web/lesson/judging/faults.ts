// Of a comparison's differences, those that the two curves bear out, joined and largest first.

import { endOf, indicesIn, notesIn, spanOf } from "../../music/notes.ts";
import { median } from "../../music/numbers.ts";
import type { Span } from "../../music/spans.ts";
import type { Both, Comparison, Difference, SungNote, Take } from "../../study/data.ts";
import { across, pitchesIn, reachOf, type Warp } from "./warp.ts";

export type FaultKind =
  | "high"
  | "low"
  | "missing" // one note
  | "turn" // several, which the take passes over or sings plain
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
}

const STEADY_S = 0.25; // a shorter note is part of a turn, and its pitch is less sure
const OUT_OF_TUNE = 0.42; // semitones, of a steady note
const OTHER_NOTE = 0.7; // semitones
const FAR_OFF = 3; // semitones: further off sounds no worse
const OCTAVE_SLIP = 1.5; // semitones: so near an octave off, it is the transcription that slipped
const LEEWAY_S = 0.06; // by which the warp may miss a note
const PASSED_OVER = 0.5; // a note that gets less of its time is not sung
const [SHORT, LONG] = [0.6, 2]; // times the length of a held note
const LENGTH_S = 0.4; // and by so much at least
const BREATH_S = 0.35; // less may be a consonant
const UNSUNG_S = 0.6; // of the line's start or end; less is a note left out
const JOINED_WITHIN_S = 0.3;
const LEAST_SIZE = 0.2;
/** What a second of each counts for, in semitones. */
const WEIGHTS = { length: 0.6, breath: 0.8, unsung: 3 };

const lengthOf = ([start, end]: Span): number => end - start;
const widened = ([start, end]: Span, by: number): Span => [start - by, end + by];
const sungS = (notes: readonly SungNote[], [start, end]: Span): number =>
  notesIn(notes, [start, end]).reduce(
    (sum, note) => sum + Math.min(endOf(note), end) - Math.max(note.onset, start),
    0,
  );

/** Whether most of what is sung in a span is in doubt. */
function isInDoubt({ notes }: Take, span: Span): boolean {
  const doubtful = notes.filter((note) => note.doubtful);
  return sungS(doubtful, span) > sungS(notes, span) / 2;
}

/** A comparison, with its curves laid on each other. */
class Evidence {
  private readonly takes: Both<Take>;

  constructor(
    { a, b }: Comparison,
    private readonly warp: Warp,
  ) {
    this.takes = [a, b];
  }

  private fault(kind: FaultKind, spans: Both<Span>, size: number, semitones = 0): Fault[] {
    const isUnsure = this.takes.some((take, side) => isInDoubt(take, spans[side] as Span));
    return isUnsure ? [] : [{ kind, spans, size, semitones }];
  }

  /** How much higher the take sings in its span than the master in his. */
  private interval([own, theirs]: Both<Span>): number {
    const [a, b] = this.takes;
    return median(pitchesIn(b, theirs)) - median(pitchesIn(a, own)) - this.warp.transposition;
  }

  /** By how many semitones the other side's curve fails to reach a note, there or close by. */
  private shortfall(side: 0 | 1, spans: Both<Span>): number {
    const [take, other] = side ? this.takes.toReversed() : this.takes;
    const shift = (side ? -1 : 1) * this.warp.transposition;
    const pitch = median(pitchesIn(take as Take, spans[side])) + shift;
    const near = pitchesIn(other as Take, widened(spans[side ? 0 : 1], LEEWAY_S));
    return Math.max(Math.min(...near) - pitch, pitch - Math.max(...near), 0);
  }

  /** A note of either side, against what the other sings in its place. */
  ofPitch(side: 0 | 1, note: SungNote, isPaired: boolean): Fault[] {
    const [own, other] = [spanOf(note), across(this.warp, side, spanOf(note))];
    const spans: Both<Span> = side ? [other, own] : [own, other];
    const seconds = [lengthOf(spans[0]), lengthOf(spans[1]) / this.warp.pace] as const;
    const [length, otherLength] = [seconds[side], seconds[side ? 0 : 1]];
    const apart = this.interval(spans);
    if (note.doubtful || !(Math.abs(Math.abs(apart) - 12) > OCTAVE_SLIP)) return [];
    const sizeAt = (semitones: number) => length * Math.min(Math.abs(semitones), FAR_OFF);
    const pitched = this.fault(apart > 0 ? "high" : "low", spans, sizeAt(apart), apart);
    const unmatched = (size: number) => this.fault(side ? "added" : "missing", spans, size);

    if (!isPaired && otherLength < PASSED_OVER * length) {
      const step = this.step(side, note);
      return step >= OTHER_NOTE ? unmatched(sizeAt(step) * (1 - otherLength / length)) : [];
    }
    if (length >= STEADY_S) return Math.abs(apart) >= OUT_OF_TUNE ? pitched : [];
    if (isPaired) return Math.abs(apart) >= OTHER_NOTE ? pitched : [];
    const shortfall = this.shortfall(side, spans);
    return shortfall >= OTHER_NOTE ? unmatched(sizeAt(shortfall)) : [];
  }

  /** The semitones to the nearer of a note's neighbours. */
  private step(side: 0 | 1, note: SungNote): number {
    const { notes } = this.takes[side];
    const at = notes.indexOf(note);
    const beside = [notes[at - 1], notes[at + 1]].flatMap((it) => it ?? []);
    return Math.min(...beside.map(({ sung }) => Math.abs(sung - note.sung)));
  }

  /** A note of the master, with those beside it that repeat its pitch. */
  heldAround(index: number): Span {
    const { notes } = this.takes[0];
    const note = notes[index] as SungNote;
    const isSame = (it?: SungNote) => it && Math.abs(it.sung - note.sung) < OTHER_NOTE;
    let [first, last] = [index, index];
    while (isSame(notes[first - 1])) first--;
    while (isSame(notes[last + 1])) last++;
    return [(notes[first] as SungNote).onset, endOf(notes[last] as SungNote)];
  }

  ofLength(held: Span): Fault[] {
    const [a, b] = this.takes;
    const spans = [held, across(this.warp, 0, held)] as const;
    const [own, { pace }] = [sungS(a.notes, held), this.warp];
    // A gap in the take's note may be the transcription's, so it makes it neither short nor long.
    const [least, most] = [sungS(b.notes, spans[1]) / pace, lengthOf(spans[1]) / pace];
    if (most < Math.min(SHORT * own, own - LENGTH_S))
      return this.fault("short", spans, WEIGHTS.length * (own - most));
    // A last note is held at will.
    const isLast = held[1] >= endOf(a.notes.at(-1) as SungNote);
    if (isLast || least < Math.max(LONG * lengthOf(held), lengthOf(held) + LENGTH_S)) return [];
    return this.fault("long", spans, WEIGHTS.length * (least - own));
  }

  /** The take's rest after one of its notes. */
  ofBreath(index: number): Fault[] {
    const [a, b] = this.takes;
    const [before, after] = [b.notes[index], b.notes[index + 1]];
    if (!before || !after || before.doubtful || after.doubtful) return [];
    const rest: Span = [endOf(before), after.onset];
    const around = across(this.warp, 1, widened(rest, STEADY_S));
    const isLegato = lengthOf(around) - sungS(a.notes, around) < LEEWAY_S;
    const silentS = lengthOf(rest) - pitchesIn(b, rest).length / 100;
    if (!isLegato || silentS < BREATH_S * Math.max(this.warp.pace, 1)) return [];
    const spans = [around, widened(rest, STEADY_S)] as const;
    return this.fault("breath", spans, WEIGHTS.breath * Math.min(silentS, 1));
  }

  /** The start and the end of the line, where the take does not reach them. */
  ofEnds(): Fault[] {
    const { notes } = this.takes[0];
    const [own, theirs] = [reachOf(this.warp, 0), reachOf(this.warp, 1)];
    const [opening, closing] = [this.heldAround(0), this.heldAround(notes.length - 1)];
    const sure = notes.filter((note) => !note.doubtful);
    const ends = [
      ["lateStart", [opening[0], own[0]], theirs[0], own[0] > opening[1] - LEEWAY_S],
      ["unfinished", [own[1], closing[1]], theirs[1], own[1] < closing[0] + LEEWAY_S],
    ] as const;
    return ends.flatMap(([kind, span, time, losesNotes]): Fault[] => {
      const seconds = sungS(sure, span);
      if (!losesNotes || seconds < STEADY_S) return [];
      const spans = [span, [time, time]] as const;
      const size = seconds * (seconds < UNSUNG_S ? 1 : WEIGHTS.unsung);
      return [{ kind: seconds < UNSUNG_S ? "missing" : kind, spans, semitones: 0, size }];
    });
  }

  of({ kind, note, b_note }: Difference): Fault[] {
    const side = note === null ? 1 : 0;
    const sung = this.takes[side].notes[note ?? b_note ?? -1] as SungNote;
    if (sungS([sung], reachOf(this.warp, side)) < LEEWAY_S) return [];
    if (kind === "rest") return this.ofBreath(b_note as number);
    const ofPitch = this.ofPitch(side, sung, note !== null && b_note !== null);
    if (ofPitch.length) return ofPitch;
    const at = note ?? indicesIn(this.takes[0].notes, across(this.warp, 1, spanOf(sung)))[0];
    return this.takes[0].notes[at] ? this.ofLength(this.heldAround(at)) : [];
  }
}

function together(first: Fault, second: Fault): Fault {
  const spans = first.spans.map(([start, end], side): Span => {
    const other = second.spans[side] as Span;
    return [Math.min(start, other[0]), Math.max(end, other[1])];
  }) as unknown as Both<Span>;
  // A note of each side may tell of the same moment, which counts once.
  const shared = Math.max(Math.min(first.spans[0][1], second.spans[0][1]) - second.spans[0][0], 0);
  const [smaller, larger] = first.size < second.size ? [first, second] : [second, first];
  const fresh = smaller.size * Math.max(1 - shared / (lengthOf(smaller.spans[0]) || 1), 0);
  const size = larger.size + fresh;
  const semitones = (larger.semitones * larger.size + smaller.semitones * fresh) / size;
  return { kind: first.kind === "missing" ? "turn" : first.kind, spans, size, semitones };
}

/** Neighbours of one kind are one fault: a stretch that is flat, or a whole turn left out. */
function joined(faults: readonly Fault[]): Fault[] {
  const all: Fault[] = [];
  for (const fault of faults.toSorted((a, b) => a.spans[0][0] - b.spans[0][0])) {
    const at = all.findLastIndex(
      ({ kind, spans }) =>
        (kind === "turn" ? "missing" : kind) === fault.kind &&
        fault.spans[0][0] - spans[0][1] < JOINED_WITHIN_S,
    );
    if (at < 0) all.push(fault);
    else all[at] = together(all[at] as Fault, fault);
  }
  return all;
}

/** All that is held against the take, the largest first. */
export function faultsOf(comparison: Comparison, warp: Warp): Fault[] {
  const evidence = new Evidence(comparison, warp);
  const differences = comparison.lines.flatMap((line) => line.differences);
  const found = joined([...differences.flatMap((it) => evidence.of(it)), ...evidence.ofEnds()]);
  const ranked = found.filter(({ size }) => size >= LEAST_SIZE).sort((a, b) => b.size - a.size);
  // One slip upsets the notes beside it, and is told once.
  const kept: Fault[] = [];
  for (const fault of ranked) {
    const [start, end] = widened(fault.spans[0], LEEWAY_S);
    if (!kept.some(({ spans: [own] }) => own[0] < end && own[1] > start)) kept.push(fault);
  }
  return kept;
}
