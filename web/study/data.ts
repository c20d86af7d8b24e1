// What pyhost/jondo/_study/pages.py puts in the pages, and comparison.ts makes in the app. Times
// are seconds in each recording.

import type { Span } from "../music/spans.ts";
import type { Key } from "../music/spelling.ts";

export interface SungNote {
  readonly onset: number;
  readonly duration: number;
  readonly midi: number; // the label
  readonly sung: number; // a MIDI number, with A4 at 440 Hz
  readonly loudness_db: number;
  // Only the app's notes have these two.
  readonly confidence?: number; // 0 to 1; 1 if a person made or checked it
  readonly doubtful?: boolean;
}

/** From its first note to the end of its last. A space in `text` stands between two words. */
export interface Syllable {
  readonly start: number;
  readonly end: number;
  readonly text: string;
  readonly ends_word: boolean;
}

/** The part of a transcription that the page holds. */
export interface Take extends Key {
  readonly name: string;
  readonly span: Span;
  readonly tuning_hz: number;
  readonly curve: readonly number[]; // as `sung`, from the span's start; 0 where no one sings
  readonly notes: readonly SungNote[];
  readonly syllables: readonly Syllable[];
  /** What brings its recording level with other takes. Python's pages have done that already. */
  readonly gain_db?: number;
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
  readonly lines?: readonly Line[]; // of A, where it goes by lines
}

/** As the core finds it: see plugin/study/compare.h. */
export interface FoundDifference {
  readonly kind: "changed" | "missing" | "added" | "intonation" | "length" | "rest";
  readonly time: number;
  readonly b_time: number;
  readonly note: number | null;
  readonly b_note: number | null;
  readonly amount: number | null; // semitones if changed; cents for intonation; otherwise seconds
}

export interface Difference extends FoundDifference {
  readonly word: string;
  readonly syllable: string;
  readonly syllable_at: number; // in `word`
  readonly b_word: string;
  readonly b_syllable: string;
  readonly b_syllable_at: number;
}

/** A line, or notes outside any. */
export interface Line {
  readonly verse: number | null;
  readonly line: number | null;
  readonly text: string;
  readonly start: number;
  readonly end: number;
}

/** Of a passage of A. What needs B is null if B does not sing it. */
export interface Figures {
  readonly notes: number; // how many
  readonly matched: number;
  readonly b_start: number | null;
  readonly b_end: number | null;
  readonly cents: number | null;
  readonly pace: number | null;
  readonly timing: number | null;
}

/** A line of A, and what B makes of it. */
export interface ComparedLine extends Line, Figures {
  readonly b_text: string;
  readonly differences: readonly Difference[];
}

export interface Verse {
  readonly verse: number;
  readonly text: string;
  readonly start: number;
  readonly end: number;
  readonly matched: number;
}

export interface Comparison extends Aligned {
  readonly a: Take;
  readonly b: Take;
  readonly matched: number;
  readonly b_matched: number;
  readonly pairs: readonly Both<number>[]; // the same note in `a.notes` and in `b.notes`
  readonly verses: readonly Verse[];
  readonly lines: readonly ComparedLine[];
  readonly lines_only_in_b: readonly Line[];
}

export interface Hit extends Aligned {
  readonly start: number;
  readonly end: number;
  readonly distance: number;
  readonly verse: number | null;
  readonly line: number | null;
  readonly last_line: number | null;
  readonly words: string;
  readonly take: Take;
}

export interface Search {
  readonly query: Take;
  readonly hits: readonly Hit[];
}
