// Taking the notes of a new decoding, around a person's work.

import { isSettled } from "../../music/form.ts";
import { endOf, type Note, SLACK_S, spanOf, toMidi } from "../../music/notes.ts";
import { givenSpans, type Result } from "../../music/result.ts";
import { outside, type Span, spansBetween, united } from "../../music/spans.ts";
import { remnants } from "./edit.ts";
import { chosenKey, withKey } from "./key.ts";

const SHORTEST_REMNANT_S = 0.05;

function reachesInto(spans: readonly Span[], note: Note, slack: number): boolean {
  return spansBetween(spans, [note.onset + slack, endOf(note) - slack]).length > 0;
}

/**
 * Edited notes, checked phrases, the notes of a person's file and the places of deleted notes stay
 * as they are. `within` is where the curve was mended: all notes outside it stay, and so does the
 * key, but inside it a file's notes follow the curve. Verses and lines stay if a person has set
 * any, or if there are words.
 */
export function withNotesOf(result: Result, found: Result, within?: readonly Span[]): Result {
  const beyond = within ? outside([[0, result.duration]], within) : [];
  const closed = united([...result.checked, ...(within ? beyond : givenSpans(result))]);
  const kept = result.notes.filter((note) => note.edited || reachesInto(closed, note, SLACK_S));
  const settled = united([...kept.map(spanOf), ...closed, ...result.cleared]);
  // The kept labels are on this tuning, so the new ones must be too.
  const { tuning_hz } = settled.length ? result : found;
  const semitones = Math.round(toMidi(found.tuning_hz, tuning_hz) - 69);
  const retuned = (note: Note): Note => {
    const midi = note.midi + semitones;
    return { ...note, midi, cents: 100 * (toMidi(note.hz, tuning_hz) - midi) };
  };
  const taken = (tuning_hz === found.tuning_hz ? found.notes : found.notes.map(retuned)).flatMap(
    (note) =>
      reachesInto(settled, note, 1e-6)
        ? remnants(result, [note], settled).filter((part) => part.duration >= SHORTEST_REMNANT_S)
        : [note],
  );
  const notes = [...kept, ...taken].sort((a, b) => a.onset - b.onset);
  const { form } = isSettled(result.form) ? result : found;
  if (beyond.length) return { ...result, notes, form };
  const { options, model, mode } = found;
  const tonic = found.tonic === null ? null : (found.tonic + semitones + 12) % 12;
  return withKey(
    { ...result, notes, form, tuning_hz, options, model, tonic, mode },
    chosenKey(result),
  );
}
