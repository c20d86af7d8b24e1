// A transcription, named as in jondo's JSON. It is never changed: an edit makes another.

import { type Note, toMidi } from "./notes.ts";
import type { Span } from "./spans.ts";
import type { Key } from "./spelling.ts";

export interface Result extends Key {
  readonly duration: number; // s
  readonly tuning_hz: number;
  readonly notes: readonly Note[];
  readonly pitch: Float32Array;
  readonly phrases: readonly Span[];
  /** What a person has been through. */
  readonly checked: readonly Span[];
  /** Where a person took notes away, so that a new decoding does not bring them back. */
  readonly cleared: readonly Span[];
  /** What came from a person, and not from the analysis. */
  readonly given: readonly ("notes" | "pitch")[];
  readonly options: Readonly<Record<string, unknown>>;
  readonly model: unknown;
  readonly curves: Readonly<Record<string, Float32Array>>;
  /** The JSON's other keys, which are saved as they came. */
  readonly others: Readonly<Record<string, unknown>>;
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
