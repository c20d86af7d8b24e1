// Edits of the curve. The notes over it follow. Where an edit brings back a curve that was there
// before, it brings back that curve's notes too, as they were.

import { framesOf, isSameCurve } from "../../music/curve.ts";
import { measured, sungMidi } from "../../music/measure.ts";
import {
  endOf,
  type Note,
  noteAt,
  notesIn,
  notesMostlyIn,
  SLACK_S,
  spanOf,
} from "../../music/notes.ts";
import type { Result } from "../../music/result.ts";
import { covers, extentOf, outside, type Span, united } from "../../music/spans.ts";
import {
  byHand,
  type Edit,
  exchanged,
  isLongEnough,
  MIDI_RANGE,
  remnants,
  withGiven,
} from "./edit.ts";

const LOWEST_HZ = 25;
const HIGHEST_HZ = 6000;

export interface Mending {
  readonly result: Result;
  readonly spans: readonly Span[];
  /** Whether changed notes count as edited. Where a core decodes them again, they must stay free. */
  readonly marks: boolean;
  /** The last result with each earlier curve, the newest first. */
  readonly earlier: readonly Result[];
  /** The result before the last mend, if no note has been changed since. */
  readonly beforeMend?: Result;
}

export interface Mend extends Edit {
  readonly place: Span;
  /** The result whose curve and notes it brought back whole, so that they need no decoding. */
  readonly takesBack?: Result;
}

/** `change` gives a frame's pitch from the old one. */
function withCurve(
  result: Result,
  spans: readonly Span[],
  change: (hz: number, frame: number) => number,
): Result {
  const pitch = result.pitch.slice();
  for (const span of spans) {
    const frames = framesOf(pitch, span);
    const first = frames.byteOffset / frames.BYTES_PER_ELEMENT;
    frames.set(framesOf(result.pitch, span).map((hz, i) => change(hz, first + i)));
  }
  return { ...result, pitch };
}

const notesOver = ({ notes }: Result, spans: readonly Span[]): Note[] => [
  ...new Set(spans.flatMap((span) => notesIn(notes, span))),
];

const agreeOver = (first: Result, second: Result, note: Note): boolean =>
  isSameCurve(framesOf(first.pitch, spanOf(note)), framesOf(second.pitch, spanOf(note)));

/** The same note as it was over the same curve, if there was one. */
function formerSelf(note: Note, mended: Result, earlier: readonly Result[]): Note | undefined {
  for (const before of earlier) {
    const twin = noteAt(before.notes, note.onset + note.duration / 2);
    const isTwin =
      twin?.midi === note.midi && twin.onset === note.onset && twin.duration === note.duration;
    if (isTwin && agreeOver(before, mended, note)) return twin;
  }
  return undefined;
}

/** `mended` has the new curve, and its notes are yet to be measured on it. */
function finished(
  { result, spans, marks, earlier, beforeMend }: Mending,
  mended: Result,
): Mend | null {
  const [old, over] = [notesOver(result, spans), notesOver(mended, spans)];
  const hasSameNotes = old.length === over.length && old.every((note, i) => note === over[i]);
  const hasSameCurve = isSameCurve(mended.pitch, result.pitch);
  if (hasSameNotes && hasSameCurve) return null;
  const place = extentOf(spans);
  if (beforeMend && !hasSameCurve && isSameCurve(mended.pitch, beforeMend.pitch)) {
    const { notes, given } = beforeMend;
    const selected = notesOver(beforeMend, spans);
    return { result: { ...mended, notes, given }, selected, place, takesBack: beforeMend };
  }
  const present = new Set(result.notes);
  // What is left of a note may lie beside the spans.
  const touched = [...new Set([...over, ...mended.notes.filter((note) => !present.has(note))])];
  const followed = touched.map((note) => {
    if (present.has(note) && agreeOver(result, mended, note)) return note;
    return formerSelf(note, mended, earlier) ?? measured(marks ? byHand(note) : note, mended);
  });
  const done = exchanged(mended, touched, followed);
  const isAsFound = earlier.some(
    ({ given, pitch }) => !given.includes("pitch") && isSameCurve(pitch, done.pitch),
  );
  const given = isAsFound
    ? done.given.filter((it) => it !== "pitch")
    : withGiven(done, "pitch").given;
  return { result: { ...done, given }, selected: notesOver(done, spans), place };
}

/** Takes away the curve and the notes. */
export function markUnsung(mending: Mending): Mend | null {
  const { result, spans } = mending;
  const mended = withCurve(result, spans, () => 0);
  const over = notesOver(result, spans);
  const edit = finished(mending, exchanged(mended, over, remnants(mended, over, spans)));
  return edit && { ...edit, selected: [] };
}

/** Puts a note back within the spans, around other notes and where no person has deleted one. */
function withNoteBack(result: Result, note: Note, spans: readonly Span[]): Result {
  const span = spanOf(note);
  const there = notesIn(result.notes, span);
  const parts = there.filter((it) => it.midi === note.midi && covers([span], spanOf(it), SLACK_S));
  const others = there.filter((it) => !parts.includes(it)).map(spanOf);
  // An end that was too short to stay a note went with the rest.
  const beyond = outside([span], united([...spans, ...parts.map(spanOf)])).filter(isLongEnough);
  const closed = united([...others, ...beyond, ...result.cleared]);
  const isWhole = outside([span], closed).some((it) => covers([it], span, SLACK_S));
  const back = isWhole ? [note] : remnants(result, [note], closed);
  return back.length ? exchanged(result, parts, back) : result;
}

/** Where there is no curve, brings back the last one with its notes, or what the vocal filter took. */
export function markSung(mending: Mending): Mend | null {
  const { result, spans, earlier } = mending;
  let mended = result;
  for (const before of earlier) {
    const bare = mended;
    mended = withCurve(bare, spans, (hz, frame) => hz || (before.pitch[frame] ?? 0));
    for (const note of notesOver(before, spans)) {
      // A note that a person drew may never have had a curve.
      const isDrawn = note.edited && !notesIn(mended.notes, spanOf(note)).length;
      if (isDrawn || !agreeOver(bare, mended, note)) mended = withNoteBack(mended, note, spans);
    }
  }
  const { melody } = result.curves;
  const unfiltered = (hz: number, frame: number) => hz || Math.max(melody?.[frame] ?? 0, 0);
  const isBack = mended.notes !== result.notes || !isSameCurve(mended.pitch, result.pitch);
  return finished(mending, isBack ? mended : withCurve(mended, spans, unfiltered));
}

/**
 * A stretch that ends inside a note takes all of the note or none, or half of its curve would lie
 * an octave from the other half. It stays as it is where it joins two such halves.
 */
function wholeNotes(result: Result, span: Span, semitones: number): Span {
  const [over, inside] = [notesIn(result.notes, span), notesMostlyIn(result.notes, span)];
  const snapped = (edge: number, side: 0 | 1): number => {
    const note = over.at(-side);
    if (!note || edge <= note.onset || edge >= endOf(note)) return edge;
    const inner: Span = [Math.max(note.onset, span[0]), Math.min(endOf(note), span[1])];
    const outer: Span = side ? [edge, endOf(note)] : [note.onset, edge];
    const [moving, staying] = [sungMidi(result, inner), sungMidi(result, outer)];
    if (moving === null || staying === null) return edge;
    if (Math.abs(moving + semitones - staying) < Math.abs(moving - staying)) return edge;
    const goes = inside.includes(note) || !inside.length;
    return goes === Boolean(side) ? endOf(note) : note.onset;
  };
  return [snapped(span[0], 0), snapped(span[1], 1)];
}

/** A note goes with its curve, unless it is at the new pitch already. */
export function shiftCurve(mending: Mending, octaves: 1 | -1): Mend | null {
  const { result } = mending;
  const spans = mending.spans.map((span) => wholeNotes(result, span, 12 * octaves));
  const factor = 2 ** octaves;
  const fits = (hz: number) => !hz || (hz * factor >= LOWEST_HZ && hz * factor <= HIGHEST_HZ);
  if (!spans.every((span) => framesOf(result.pitch, span).every(fits))) return null;
  const mended = withCurve(result, spans, (hz) => hz * factor);
  const followed = (note: Note): Note => {
    const sung = sungMidi(mended, spanOf(note)) ?? note.midi;
    const midi = note.midi + 12 * octaves;
    const isNearer = Math.abs(sung - midi) < Math.abs(sung - note.midi);
    return isNearer && midi >= MIDI_RANGE[0] && midi <= MIDI_RANGE[1] ? { ...note, midi } : note;
  };
  const over = notesOver(result, spans);
  return finished({ ...mending, spans }, exchanged(mended, over, over.map(followed)));
}
