// A result as jondo's JSON: see docs/formats.md. What is read is checked, and keys that the page
// has no use for are kept. Python must agree on every case in tests/formats/schema-cases.json.

import { FRAME_RATE } from "../music/curve.ts";
import { joinLayers, type Layers, partLayers } from "../music/form.ts";
import { leftOut, phrasesOf } from "../music/phrases.ts";
import type { Result } from "../music/result.ts";
import { united } from "../music/spans.ts";
import { degreeOf, MODES } from "../music/spelling.ts";
import { storedCues } from "./json-cues.ts";
import { noteRows, readNotes } from "./json-notes.ts";
import { fixed } from "./rounding.ts";
import {
  curve,
  damaged,
  isAbsent,
  isObject,
  LATEST_S,
  LONGEST_S,
  list,
  number,
  object,
  ResultError,
  type Stored,
  spans,
  text,
  whole,
  without,
} from "./values.ts";

const FORMAT = "jondo-result";
const VERSION = 1;
const SAMPLE_RATES = [4000, 384_000] as const;
const CURVE_RUN = 2048; // frames
/** Worked out again whenever a result is written. */
const DERIVED = ["phrases", "onset_cues", "onset_cue_times", "onset_cue_notes"];
/** Python finds these from a verse's notes whenever it reads one. Here they would go stale. */
const VERSE_KEYS = ["tonic", "mode", "tuning_hz"];

function readLayers(stored: unknown): Layers {
  const layers = Object.entries(object(stored ?? {}, "layers")).map(([layer, rows]) => {
    const read = (it: unknown, i: number) => {
      const name = `layers.${layer}[${i}]`;
      const row = object(it, name);
      const start = number(row.start, `${name}.start`, 0, LATEST_S);
      const end = number(row.end, `${name}.end`, start, LATEST_S);
      if (typeof (row.edited ?? false) !== "boolean") damaged(`${name}.edited`);
      return {
        ...without(row, ["edited", ...(layer === "verses" ? VERSE_KEYS : [])]),
        start,
        end,
        text: text(row.text ?? "", `${name}.text`),
        ...(row.edited ? { edited: true } : {}),
      };
    };
    return [layer, list(rows, `layers.${layer}`).map(read)];
  });
  return Object.fromEntries(layers);
}

function readOptions(stored: unknown, duration: number): Stored {
  const options = object(stored, "options");
  const { start = 0, end = duration, stream = 1 } = options;
  number(end, "options.end", number(start, "options.start", 0, duration), Infinity);
  whole(stream, "options.stream", 1, 1_000_000);
  return options;
}

function checkRecording({ path, relative_path, sha256 }: Stored): void {
  text(path, "recording.path");
  text(relative_path ?? "", "recording.relative_path");
  if (isAbsent(sha256)) return;
  if (!/^[0-9a-f]{64}$/.test(text(sha256, "recording.sha256"))) damaged("recording.sha256");
}

/** Python needs these, so a file with a wrong one must not take the place of a sound file. */
function checkUnused(stored: Stored): void {
  whole(stored.sample_rate, "sample_rate", ...SAMPLE_RATES);
  text(stored.channel, "channel");
  text(stored.title ?? "", "title");
  for (const it of list(stored.pitch_classes, "pitch_classes")) number(it, "pitch_classes", 0, 1);
  for (const edit of list(stored.edits ?? [], "edits")) object(edit, "edits");
  if (!isAbsent(stored.recording)) checkRecording(object(stored.recording, "recording"));
  if (isAbsent(stored.model)) return;
  for (const key of ["name", "sha256"]) text(object(stored.model, "model")[key], `model.${key}`);
}

/** From parsed JSON, in which a curve may also be a Float32Array. Throws a ResultError. */
export function readResult(stored: unknown): Result {
  if (!isObject(stored) || stored.format !== FORMAT) throw new ResultError("foreign");
  if (whole(stored.format_version, "format_version", 1, 1_000_000) > VERSION) {
    throw new ResultError("newer");
  }
  const duration = number(stored.duration, "duration", 0, LONGEST_S);
  const tuning_hz = number(stored.tuning_hz, "tuning_hz", 220, 880);
  checkUnused(stored);
  if (stored.frame_rate !== FRAME_RATE) damaged("frame_rate");
  const pitch = curve(stored.pitch, "pitch");
  if (Math.abs(pitch.length - duration * FRAME_RATE) > 2) damaged("pitch");
  const notes = readNotes(stored, { pitch, tuning_hz }, duration);
  const given = list(stored.given ?? [], "given");
  // A person has typed notes in, or removed some.
  const isRecounted =
    notes.length !== storedCues(stored).length || noteRows(stored).some((row) => isAbsent(row.hz));
  // Neither a text editor nor the Python of 0.2.0 records where a person took notes away.
  const isUnrecorded = isRecounted || (given.includes("notes") && isAbsent(stored.cleared));
  const unrecorded = isUnrecorded ? leftOut({ pitch, notes }) : [];
  const curves = Object.entries(object(stored.curves, "curves"));
  const own = {
    duration,
    tuning_hz,
    notes,
    pitch,
    tonic: isAbsent(stored.tonic) ? null : whole(stored.tonic, "tonic", 0, 11),
    mode: isAbsent(stored.mode)
      ? null
      : (MODES.find((it) => it === stored.mode) ?? damaged("mode")),
    checked: united(spans(stored.checked, "checked")),
    cleared: united([...spans(stored.cleared, "cleared"), ...unrecorded]),
    given: (["notes", "pitch"] as const).filter(
      (part) => given.includes(part) || (part === "notes" && isRecounted),
    ),
    options: readOptions(stored.options, duration),
    model: stored.model ?? null,
    curves: Object.fromEntries(curves.map(([name, it]) => [name, curve(it, name, pitch.length)])),
  };
  const others = without(stored, [...Object.keys(own), ...DERIVED]);
  const [form, layers] = partLayers(readLayers(stored.layers));
  return { ...own, form, others: { ...others, layers } };
}

/** Digits enough to give the same float32 again: half of what JSON.stringify would write. */
function writeCurve(values: Float32Array): string {
  const short = (value: number) => {
    const few = value && Number(value.toPrecision(7));
    return Math.fround(few) === value ? few : Number(value.toPrecision(9));
  };
  // In runs, so that the numbers are let go young. Whole, half an hour's take 100 MB.
  const runs = [];
  for (let at = 0; at < values.length; at += CURVE_RUN) {
    runs.push(JSON.stringify(Array.from(values.subarray(at, at + CURVE_RUN), short)).slice(1, -1));
  }
  return `[${runs.join(",")}]`;
}

/** In pieces, for a Blob. A line for each key and each note, as Python writes it. */
export function writeJson(result: Result): string[] {
  const { others, notes, pitch, curves, form, ...own } = result;
  const head = {
    ...others,
    ...own,
    recording: others.recording,
    layers: joinLayers(form, others.layers),
    edits: others.edits ?? [],
    phrases: phrasesOf(result),
    onset_cues: notes.map((note) => note.cue),
    onset_cue_times: notes.map((note) => Number(fixed(note.onset, 3))),
    onset_cue_notes: notes.map((note) => [Number(fixed(note.duration, 4)), note.midi]),
  };
  const json = JSON.stringify;
  const rows = notes.map(({ cue: _, hasFoundLabel: __, others: unknown, ...note }) => {
    return `\n  ${json({ ...note, degree: degreeOf(note.midi, result), ...unknown })}`;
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
