// A transcription, named as in jondo's JSON. It is never changed: an edit makes another.

import type { Form, Layers } from "./form.ts";
import { type Note, toMidi } from "./notes.ts";
import type { Span } from "./spans.ts";
import type { Key } from "./spelling.ts";

/** The file that was transcribed. Its paths, and any other keys, are only passed on. */
export interface Recording {
  readonly bytes?: number | null;
  readonly sha256?: string | null;
}

export interface Result extends Key {
  readonly duration: number; // s
  readonly tuning_hz: number;
  readonly notes: readonly Note[];
  readonly pitch: Float32Array;
  readonly form: Form;
  /** What a person has been through. */
  readonly checked: readonly Span[];
  /** Where a person took notes away, so that a new decoding does not bring them back. */
  readonly cleared: readonly Span[];
  /** What came from a person, and not from the analysis. */
  readonly given: readonly ("notes" | "pitch")[];
  readonly options: Readonly<Record<string, unknown>>;
  readonly model: unknown;
  readonly curves: Readonly<Record<string, Float32Array>>;
  /** The keys that no edit changes, which are saved as they came. A stored draft may lack any. */
  readonly others: {
    /** But for those of the form. */
    readonly layers?: Layers;
    readonly recording?: Recording | null;
    readonly [key: string]: unknown;
  };
}

/** The part of the recording that was transcribed. */
export function excerptOf({ options, duration }: Pick<Result, "options" | "duration">): Span {
  const { start = 0, end = duration } = options;
  return [Number(start), Math.min(Number(end), duration)];
}

/** Where all of the notes are those of a person's file. */
export const givenSpans = ({ others }: Result): Span[] =>
  (others.layers?.given ?? []).map(({ start, end }) => [start, end]);

/** As a transcription of the recording that `page` plays, where the page knows its digest. */
export function withRecordingOf(page: Result, result: Result): Result {
  const [ours, its] = [page.others.recording, result.others.recording];
  if (!ours?.sha256 || ours.sha256 === its?.sha256) return result;
  // An older file of this recording keeps its paths, of which a browser knows less.
  const isSameFile = its && !its.sha256 && its.bytes === ours.bytes;
  const recording = isSameFile ? { ...its, sha256: ours.sha256 } : { ...its, ...ours };
  return { ...result, others: { ...result.others, recording } };
}

/** The MIDI numbers that a picture spans: the singing with a margin, an octave at least. */
export function pitchRange({ notes, pitch, tuning_hz }: Result): [number, number] {
  const sung = pitch.filter((hz) => hz > 0).sort();
  // The percentiles leave out the far ends of scoops and falls.
  const ends = sung.length
    ? [0.01, 0.995].map((at) => sung[Math.floor(at * sung.length)] ?? 0)
    : [];
  const shown = [...new Set(notes.map((n) => n.midi)), ...ends.map((hz) => toMidi(hz, tuning_hz))];
  const low = shown.length ? Math.round(Math.min(...shown)) : 50;
  const high = shown.length ? Math.round(Math.max(...shown)) : 74;
  const margin = Math.max(2, Math.floor((13 - (high - low)) / 2));
  return [low - margin, high + margin];
}
