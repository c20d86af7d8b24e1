// A saved result's notes, made to agree again if a person has edited the text. It follows
// pyhost/jondo/_formats/json_file/notes.py.

import { measured, type Sung } from "../music/measure.ts";
import { endOf, type Note, toMidi } from "../music/notes.ts";
import { readCues, type SavedNote, savedNotes } from "./json-cues.ts";
import {
  damaged,
  isAbsent,
  LONGEST_S,
  list,
  number,
  object,
  type Stored,
  whole,
  without,
} from "./values.ts";

const SLACK_S = 0.001; // less is rounding
const STALE_CENTS = 2; // more than any rounding
const NO_HZ = 0; // of a note that was typed in, until it is measured

const centsOf = (hz: number, midi: number, tuningHz: number): number =>
  100 * (toMidi(hz, tuningHz) - midi);

/** The lower and the upper of the two in the middle. */
function medians(values: readonly number[]): [number, number] {
  const sorted = Float64Array.from(values).sort();
  return [sorted[(sorted.length - 1) >> 1] ?? 0, sorted[sorted.length >> 1] ?? 0];
}

/** A note that was typed in needs only its times and its label. */
function readNote(row: Stored, name: string, tuningHz: number, usualDb: number): Note {
  const field = (key: string, low: number, high: number) =>
    number(row[key], `${name}.${key}`, low, high);
  const optional = (key: string, low: number, high: number) =>
    isAbsent(row[key]) ? null : field(key, low, high);
  const midi = whole(row.midi, `${name}.midi`, 0, 127);
  const hz = optional("hz", 1, 20_000) ?? NO_HZ;
  const rate = optional("vibrato_rate_hz", 0, 100);
  const edited = row.edited ?? false;
  const note = {
    onset: field("onset", 0, LONGEST_S),
    duration: field("duration", 0, LONGEST_S),
    midi,
    hz,
    confidence: optional("confidence", 0, 1) ?? 1,
    cents: optional("cents", -12_800, 12_800) ?? centsOf(hz, midi, tuningHz),
    loudness_db: optional("loudness_db", -1000, 1000) ?? usualDb,
    vibrato_rate_hz: rate,
    vibrato_extent_cents: rate === null ? null : field("vibrato_extent_cents", 0, 12_800),
    edited: typeof edited === "boolean" ? edited : damaged(`${name}.edited`),
  };
  const others = without(row, [...Object.keys(note), "degree"]);
  return { ...note, cue: "", ...(Object.keys(others).length ? { others } : {}) };
}

function checkTimes(notes: readonly Note[], duration: number): void {
  let end = 0;
  for (const [i, note] of notes.entries()) {
    if (note.onset < end - SLACK_S || note.onset > duration) damaged(`notes[${i}].onset`);
    end = endOf(note);
    if (end > duration + SLACK_S) damaged(`notes[${i}].duration`);
  }
}

/** The part that a new tuning explains. It moves every note alike, and edits none. */
function tuningDrift(drifts: readonly number[], knowsLabels: boolean): number {
  if (drifts.some((drift) => Math.abs(drift) <= STALE_CENTS)) return 0;
  const [usual] = medians(drifts);
  // In an older file, a lone note that is whole semitones off was more likely given a new label.
  return drifts.length === 1 && !knowsLabels ? usual - 100 * Math.round(usual / 100) : usual;
}

function isChanged(note: Note, saved?: SavedNote): boolean {
  if (!saved) return true;
  if (saved.duration === undefined) return false;
  return saved.midi !== note.midi || Math.abs(saved.duration - note.duration) > SLACK_S;
}

export const noteRows = (stored: Stored): Stored[] =>
  list(stored.notes, "notes").map((row, i) => object(row, `notes[${i}]`));

export function readNotes(stored: Stored, sung: Sung, duration: number): Note[] {
  const rows = noteRows(stored);
  // A note that was typed in is as loud as the others, and not at full scale.
  const levels = rows.map((row) => row.loudness_db).filter((db) => typeof db === "number");
  const [low, high] = medians(levels);
  const notes = rows.map((row, i) =>
    readNote(row, `notes[${i}]`, sung.tuning_hz, (low + high) / 2),
  );
  checkTimes(notes, duration);
  const saved = savedNotes(stored, notes);
  const cues = readCues(stored, notes, saved, sung.pitch);

  // How far the stored cents are from those of the stored pitch and the label as saved.
  const drifts = notes.map(({ hz, midi, cents }, i) =>
    hz === NO_HZ || isAbsent(rows[i]?.cents)
      ? null
      : centsOf(hz, saved?.[i]?.midi ?? midi, sung.tuning_hz) - cents,
  );
  const knowsLabels = saved?.some((note) => note?.midi !== undefined) ?? false;
  const byTuning = tuningDrift(
    drifts.filter((drift) => drift !== null),
    knowsLabels,
  );

  return notes.map((note, i) => {
    const cue = cues[i] ?? "";
    if (note.hz === NO_HZ) return measured({ ...note, cue, edited: true }, sung);
    const cents = centsOf(note.hz, note.midi, sung.tuning_hz);
    return {
      ...note,
      cue,
      cents: Math.abs(cents - note.cents) > STALE_CENTS ? cents : note.cents,
      edited:
        note.edited ||
        Math.abs((drifts[i] ?? byTuning) - byTuning) > STALE_CENTS ||
        (saved !== null && isChanged(note, saved[i])),
    };
  });
}
