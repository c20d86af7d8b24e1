// What pyhost/jondo/_study/pages.py puts in the pages. Times are seconds in each recording.

import type { Span } from "../music/spans.ts";
import type { Key } from "../music/spelling.ts";

export interface SungNote {
  readonly onset: number;
  readonly duration: number;
  readonly midi: number; // the label
  readonly sung: number; // a MIDI number, with A4 at 440 Hz
  readonly loudness_db: number;
}

/** The part of a transcription that the page holds. */
export interface Take extends Key {
  readonly name: string;
  readonly span: Span;
  readonly tuning_hz: number;
  readonly curve: readonly number[]; // as `sung`, from the span's start; 0 where no one sings
  readonly notes: readonly SungNote[];
}

/** 0 for A or the query, 1 for B or the hit. */
export type Side = 0 | 1;
export const SIDES = [0, 1] as const;
export type Both<T> = readonly [T, T];

/** How one take lies on the other. */
export interface Aligned {
  readonly anchors: readonly Both<number>[]; // the same place in each
  readonly transposition: number; // semitones
  readonly pace: number;
}

export interface Difference {
  readonly kind: "changed" | "missing" | "added" | "intonation" | "length" | "rest";
  readonly time: number;
  readonly b_time: number;
  readonly note: number | null;
  readonly b_note: number | null;
  readonly amount: number | null;
}

export interface Phrase {
  readonly start: number;
  readonly end: number;
  readonly notes: number;
  readonly matched: number;
  readonly b_start: number | null;
  readonly b_end: number | null;
  readonly cents: number | null;
  readonly pace: number | null;
  readonly timing: number | null;
  readonly differences: readonly Difference[];
}

export interface Comparison extends Aligned {
  readonly a: Take;
  readonly b: Take;
  readonly matched: number;
  readonly b_matched: number;
  readonly phrases: readonly Phrase[];
  readonly only_in_b: readonly Span[];
}

export interface Hit extends Aligned {
  readonly start: number;
  readonly end: number;
  readonly distance: number;
  readonly take: Take;
}

export interface Search {
  readonly query: Take;
  readonly hits: readonly Hit[];
}
