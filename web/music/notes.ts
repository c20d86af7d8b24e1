// Notes, named as in jondo's JSON. A list of them is in order, and none overlaps another.

import { firstThat } from "./numbers.ts";
import type { Span } from "./spans.ts";

export interface Timed {
  readonly onset: number; // s
  readonly duration: number; // s
}

export interface Note extends Timed {
  readonly midi: number; // the label, on the recording's tuning
  readonly hz: number; // the pitch as sung
  readonly confidence: number; // 0 to 1
  readonly cents: number; // from the label to the pitch as sung
  readonly loudness_db: number; // re full scale
  readonly vibrato_rate_hz: number | null;
  readonly vibrato_extent_cents: number | null;
  readonly edited: boolean; // a person made or changed it
  readonly cue: string; // what marked its onset
  /** True for an edited note whose label no person chose. It is not saved. */
  readonly hasFoundLabel?: boolean;
  /** The JSON's other keys, which are saved as they came. */
  readonly others?: Readonly<Record<string, unknown>>;
}

/** Times closer than this are one: note files round theirs. */
export const SLACK_S = 0.002;

export const endOf = (note: Timed): number => note.onset + note.duration;
export const spanOf = (note: Timed): Span => [note.onset, endOf(note)];

export const toMidi = (hz: number, tuningHz: number): number => 69 + 12 * Math.log2(hz / tuningHz);
export const toHz = (midi: number, tuningHz: number): number => tuningHz * 2 ** ((midi - 69) / 12);

/** The index of the first note that ends after `time`. */
export const firstNoteAfter = (notes: readonly Timed[], time: number): number =>
  firstThat(notes, (note) => endOf(note) > time);

/** The index of the first note that reaches into a span, and that after the last. */
export function indicesIn(notes: readonly Timed[], [start, end]: Span): [number, number] {
  const first = firstNoteAfter(notes, start + SLACK_S);
  const after = firstThat(notes, (note) => note.onset >= end - SLACK_S);
  return [first, Math.max(first, after)];
}

export function notesIn<Each extends Timed>(notes: readonly Each[], span: Span): Each[] {
  return notes.slice(...indicesIn(notes, span));
}

/** Those whose middle lies in the span. */
export function notesMostlyIn<Each extends Timed>(notes: readonly Each[], span: Span): Each[] {
  const middle = (note: Timed) => note.onset + note.duration / 2;
  return notesIn(notes, span).filter((note) => middle(note) >= span[0] && middle(note) <= span[1]);
}

export function noteAt<Each extends Timed>(notes: readonly Each[], time: number): Each | undefined {
  const note = notes[firstNoteAfter(notes, time + SLACK_S)];
  return note && note.onset <= time + SLACK_S ? note : undefined;
}

export const joined = (first: Timed, second: Timed): boolean =>
  second.onset - endOf(first) < SLACK_S;

export function loudestDb(notes: readonly Pick<Note, "loudness_db">[]): number {
  return notes.reduce((most, note) => Math.max(most, note.loudness_db), -Infinity);
}

/** From 1 to 127, on General MIDI's curve of 40 log10(velocity) dB, the loudest note at 120. */
export function velocity(loudnessDb: number, loudest: number): number {
  return Math.max(1, Math.round(120 * 10 ** ((loudnessDb - loudest) / 40)));
}
