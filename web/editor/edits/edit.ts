// What all edits share. An edit is a function from a result to another, or to null if there is
// nothing that it can do. It keeps the notes in order, apart, and inside the recording.

import { BREATH_S } from "../../music/curve.ts";
import { measured } from "../../music/measure.ts";
import { endOf, firstNoteAfter, type Note, notesIn, SLACK_S, spanOf } from "../../music/notes.ts";
import { firstThat } from "../../music/numbers.ts";
import type { Result } from "../../music/result.ts";
import { outside, type Span, united } from "../../music/spans.ts";

export interface Edit {
  readonly result: Result;
  /** What to select afterwards: notes of `result`, in order. */
  readonly selected: readonly Note[];
  /** Where it can be seen and heard. */
  readonly place?: Span;
  /** If there is nothing new to hear there. */
  readonly isSilent?: boolean;
}

export const SHORTEST_NOTE_S = 0.03;
export const MIDI_RANGE = [12, 127] as const;
const USUAL_LOUDNESS_DB = -20;

/** To the microsecond, as note files hold it, so that sums leave no crumbs. */
export const tidy = (seconds: number): number => Number(seconds.toFixed(6));

export const isLongEnough = ([start, end]: Span): boolean => tidy(end - start) >= SHORTEST_NOTE_S;

/** From the first onset to the last end. */
export function reachOf(notes: readonly Note[]): Span | undefined {
  const [first, last] = [notes[0], notes.at(-1)];
  return first && last && [first.onset, endOf(last)];
}

export function indexOf({ notes }: Result, note: Note): number {
  return notes.indexOf(
    note,
    firstThat(notes, (other) => other.onset >= note.onset - 0.01),
  );
}

/** The level is not stored, so it is taken from the notes that lay there, or from a neighbour. */
function loudnessOver({ notes }: Result, [start, end]: Span): number {
  let [energy, seconds] = [0, 0];
  for (const note of notesIn(notes, [start, end])) {
    const shared = Math.min(endOf(note), end) - Math.max(note.onset, start);
    energy += shared * 10 ** (note.loudness_db / 10);
    seconds += shared;
  }
  const neighbour = notes[firstNoteAfter(notes, start)] ?? notes.at(-1);
  if (seconds > 0) return 10 * Math.log10(energy / seconds);
  return neighbour?.loudness_db ?? USUAL_LOUDNESS_DB;
}

export function stillIn({ notes }: Result, selected: readonly Note[]): Note[] {
  const staying = new Set(selected.length ? notes : []);
  return selected.filter((note) => staying.has(note));
}

/** Whether a person may have chosen its label, which then only a person changes. */
export const hasChosenLabel = (note: Note): boolean => note.edited && !note.hasFoundLabel;

/** A person's word on a note leaves no doubt. */
export const byHand = (note: Note): Note => ({
  ...note,
  edited: true,
  confidence: 1,
  hasFoundLabel: !hasChosenLabel(note),
});

/** The note over another span, measured there. */
export function stretched(result: Result, note: Note, [start, end]: Span): Note {
  return measured({ ...note, onset: tidy(start), duration: tidy(end - start) }, result);
}

/** A note that a person makes. `before` is the one that it will follow. */
export function newNote(result: Result, span: Span, midi: number, before?: Note): Note {
  const followsOn = before && span[0] - endOf(before) < BREATH_S - SLACK_S;
  const note = {
    onset: 0,
    duration: 0,
    midi,
    hz: 0,
    confidence: 1,
    cents: 0,
    loudness_db: loudnessOver(result, span),
    vibrato_rate_hz: null,
    vibrato_extent_cents: null,
    edited: true,
    cue: followsOn ? (before.midi === midi ? "repeat" : "step") : "phrase",
  };
  return stretched(result, note, span);
}

/** What is left of some notes outside the spans, where that is long enough to be a note. */
export function remnants(result: Result, notes: readonly Note[], spans: readonly Span[]): Note[] {
  return notes.flatMap((note) =>
    outside([spanOf(note)], spans)
      .filter(isLongEnough)
      .map((span) => stretched(result, note, span)),
  );
}

export function withGiven(result: Result, part: "notes" | "pitch"): Result {
  return { ...result, given: [...new Set([...result.given, part])].sort() };
}

export function exchanged(result: Result, old: readonly Note[], added: readonly Note[]): Result {
  const gone = new Set(old);
  const notes = result.notes.filter((note) => !gone.has(note)).concat(added);
  return { ...result, notes: notes.sort((a, b) => a.onset - b.onset) };
}

/** The same, as a person's work: where it leaves no note, no decoding will put one. */
export function corrected(result: Result, old: readonly Note[], added: readonly Note[]): Result {
  const cleared = outside(
    united([...result.cleared, ...old.map(spanOf)]),
    united(added.map(spanOf)),
  )
    .map(([start, end]): Span => [tidy(start), tidy(end)])
    .filter(([start, end]) => end > start);
  return withGiven({ ...exchanged(result, old, added), cleared }, "notes");
}
