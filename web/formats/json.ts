// A result as jondo's JSON: see docs/formats.md. What is read is checked, and keys that the page
// has no use for are kept.

import { FRAME_RATE, findPhrases, framesOf } from "../music/curve.ts";
import { measured, type Sung } from "../music/measure.ts";
import { endOf, type Note, spanOf, toMidi } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import { outside, type Span, united } from "../music/spans.ts";
import { degreeOf, MODES } from "../music/spelling.ts";

const FORMAT = "jondo-result";
const VERSION = 1;
const LONGEST_S = 24 * 3600;
const OVERLAP_S = 0.001; // less is rounding
const STALE_CENTS = 2; // more than any rounding
const SHORTEST_REST_S = 0.025; // less is how two notes meet
const USUAL_LOUDNESS_DB = -20;

export class ResultError extends Error {
  /** `part` names the key that is damaged. */
  constructor(
    readonly fault: "foreign" | "newer" | "damaged",
    readonly part = "",
  ) {
    super(`${fault} result ${part}`);
  }
}

type Stored = Record<string, unknown>;

function damaged(part: string): never {
  throw new ResultError("damaged", part);
}

const isObject = (value: unknown): value is Stored =>
  typeof value === "object" && value !== null && !Array.isArray(value);

const object = (value: unknown, name: string): Stored => (isObject(value) ? value : damaged(name));

const list = (value: unknown, name: string): unknown[] =>
  Array.isArray(value) ? value : damaged(name);

const number = (value: unknown, name: string, low: number, high: number): number =>
  typeof value === "number" && value >= low && value <= high ? value : damaged(name);

const whole = (value: unknown, name: string, low: number, high: number): number =>
  number(Number.isInteger(value) ? value : null, name, low, high);

function curve(values: unknown, name: string, frames?: number): Float32Array {
  const isNumbers = Array.isArray(values) && values.every((value) => typeof value === "number");
  const found = isNumbers ? new Float32Array(values) : values;
  const isSound = found instanceof Float32Array && found.every(Number.isFinite);
  return isSound && found.length === (frames ?? found.length) ? found : damaged(name);
}

function spans(values: unknown, name: string): Span[] {
  return list(values ?? [], name).map((pair) => {
    const [start, end] = list(pair, name);
    return [number(start, name, 0, LONGEST_S), number(end, name, 0, LONGEST_S)];
  });
}

/** A note that was typed in needs only its times and its label. */
function readNote(row: Stored, name: string, sung: Sung, usualDb: number): Note {
  const field = (key: string, low: number, high: number) =>
    number(row[key], `${name}.${key}`, low, high);
  const optional = (key: string, low: number, high: number) =>
    row[key] === undefined || row[key] === null ? null : field(key, low, high);
  const note = {
    onset: field("onset", 0, LONGEST_S),
    duration: field("duration", 0, LONGEST_S),
    midi: whole(row.midi, `${name}.midi`, 0, 127),
    hz: optional("hz", 1, 20_000) ?? 0,
    confidence: optional("confidence", 0, 1) ?? 1,
    cents: optional("cents", -12_800, 12_800) ?? 0,
    loudness_db: optional("loudness_db", -1000, 1000) ?? usualDb,
    vibrato_rate_hz: optional("vibrato_rate_hz", 0, 100),
    vibrato_extent_cents: optional("vibrato_extent_cents", 0, 12_800),
    edited: row.edited === true,
    cue: "",
  };
  const cents = 100 * (toMidi(note.hz, sung.tuning_hz) - note.midi);
  const isAsSaved = Math.abs(cents - note.cents) <= STALE_CENTS;
  return isAsSaved ? note : measured({ ...note, edited: true }, sung);
}

function readNotes(stored: Stored, sung: Sung, duration: number): Note[] {
  const rows = list(stored.notes, "notes").map((row, i) => object(row, `notes[${i}]`));
  const levels = rows.map((row) => row.loudness_db).filter((db) => typeof db === "number");
  const usualDb = levels.sort((a, b) => a - b)[levels.length >> 1] ?? USUAL_LOUDNESS_DB;
  const cues = list(stored.onset_cues, "onset_cues");
  const times = list(stored.onset_cue_times ?? [], "onset_cue_times");
  const cueAt = new Map(times.map((time, i) => [Number(time).toFixed(3), cues[i]]));
  let end = 0;
  return rows.map((row, i) => {
    const note = readNote(row, `notes[${i}]`, sung, usualDb);
    if (note.onset < end - OVERLAP_S) damaged(`notes[${i}].onset`);
    end = endOf(note);
    if (end > duration + OVERLAP_S) damaged(`notes[${i}].duration`);
    // If a person took a note out of the text, the cues find their notes by their times.
    const cue = cues.length === rows.length ? cues[i] : cueAt.get(note.onset.toFixed(3));
    // Programs may round a half up or down.
    const isKnown = [-1e-6, 1e-6].some((nudge) => cueAt.has((note.onset + nudge).toFixed(3)));
    return { ...note, edited: note.edited || (cueAt.size > 0 && !isKnown), cue: String(cue ?? "") };
  });
}

/** Where there is singing and no note. */
function leftOut(pitch: Float32Array, notes: readonly Note[]): Span[] {
  const [rest, taken] = [pitch.slice(), united(notes.map(spanOf))];
  for (const span of taken) framesOf(rest, span).fill(0);
  return outside(findPhrases(rest), taken).filter(([start, end]) => end - start > SHORTEST_REST_S);
}

/** From parsed JSON, in which a curve may also be a Float32Array. Throws a ResultError. */
export function readResult(stored: unknown): Result {
  if (!isObject(stored) || stored.format !== FORMAT) throw new ResultError("foreign");
  if (whole(stored.format_version, "format_version", 1, Infinity) > VERSION) {
    throw new ResultError("newer");
  }
  const duration = number(stored.duration, "duration", 0, LONGEST_S);
  const tuning_hz = number(stored.tuning_hz, "tuning_hz", 220, 880);
  // Python needs these, so a file without them must not take the place of one that has them.
  whole(stored.sample_rate, "sample_rate", 1, Infinity);
  list(stored.pitch_classes, "pitch_classes");
  if (typeof stored.channel !== "string") damaged("channel");
  if (stored.frame_rate !== FRAME_RATE) damaged("frame_rate");
  const pitch = curve(stored.pitch, "pitch");
  if (Math.abs(pitch.length - duration * FRAME_RATE) > 2) damaged("pitch");
  const notes = readNotes(stored, { pitch, tuning_hz }, duration);
  const given = list(stored.given ?? [], "given");
  const isRecounted = notes.length !== list(stored.onset_cues, "onset_cues").length;
  // Only the editor records where a person took notes away.
  const isUnrecorded = isRecounted || (given.includes("notes") && !stored.cleared);
  const unrecorded = isUnrecorded ? leftOut(pitch, notes) : [];
  const curves = Object.entries(object(stored.curves, "curves"));
  const own = {
    duration,
    tuning_hz,
    notes,
    pitch,
    tonic: (stored.tonic ?? null) === null ? null : whole(stored.tonic, "tonic", 0, 11),
    mode: stored.mode ? (MODES.find((mode) => mode === stored.mode) ?? damaged("mode")) : null,
    phrases: spans(stored.phrases, "phrases"),
    checked: united(spans(stored.checked, "checked")),
    cleared: united([...spans(stored.cleared, "cleared"), ...unrecorded]),
    given: (["notes", "pitch"] as const).filter(
      (part) => given.includes(part) || (part === "notes" && isRecounted),
    ),
    options: object(stored.options, "options"),
    model: stored.model ?? null,
    curves: Object.fromEntries(curves.map(([name, it]) => [name, curve(it, name, pitch.length)])),
  };
  const isOther = (key: string) => !Object.hasOwn(own, key) && !key.startsWith("onset_cue");
  const others = Object.fromEntries(Object.entries(stored).filter(([key]) => isOther(key)));
  return { ...own, others };
}

/** Digits enough to give the same float32 again: half of what JSON.stringify would write. */
function writeCurve(values: Float32Array): string {
  const short = (value: number) => {
    const few = value && Number(value.toPrecision(7));
    return Math.fround(few) === value ? few : Number(value.toPrecision(9));
  };
  return JSON.stringify(Array.from(values, short));
}

/** In pieces, for a Blob. A line for each key and each note, as Python writes it. */
export function writeJson(result: Result): string[] {
  const { others, notes, pitch, curves, ...own } = result;
  const head = {
    ...others,
    ...own,
    onset_cues: notes.map((note) => note.cue),
    onset_cue_times: notes.map((note) => Number(note.onset.toFixed(3))),
  };
  const json = JSON.stringify;
  const rows = notes.map(({ cue: _, ...note }) => {
    return `\n  ${json({ ...note, degree: degreeOf(note.midi, result) })}`;
  });
  return [
    "{\n",
    ...Object.entries(head).map(([key, value]) => `${json(key)}: ${json(value ?? null)},\n`),
    `"notes": [${rows.join(",")}\n],\n"pitch": ${writeCurve(pitch)},\n"curves": {`,
    ...Object.entries(curves).map(([name, values], i) => {
      return `${i ? "," : ""}\n  ${json(name)}: ${writeCurve(values)}`;
    }),
    "\n}\n}\n",
  ];
}
