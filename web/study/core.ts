// What the core compares, and what it finds: see plugin/study/compare.h. Names are those of
// `jondo compare --json`, times are seconds, and notes are indices into a take's `notes`.

import type { Figures, FoundDifference } from "./data.ts";

/** A phrase or a line. */
export interface Passage {
  readonly start: number;
  readonly end: number;
  readonly notes: readonly number[]; // rising
}

/** Each note lies in one of the phrases, and in one of the lines. */
export interface TakeToCompare {
  /** From 1 to 5,000, in order. `sung` is a MIDI number, with A4 at 440 Hz. */
  readonly notes: readonly { onset: number; duration: number; sung: number }[];
  readonly phrases: readonly Passage[];
  /** With the notes between lines as passages of their own. */
  readonly lines: readonly Passage[];
  /** A pitch for each note, to compare at if the other take has only labels. */
  readonly labels?: readonly number[];
}

/** A passage of A. */
export interface ComparedPassage extends Figures {
  readonly start: number;
  readonly end: number;
  readonly differences: readonly FoundDifference[];
  readonly b_notes: readonly number[]; // those that answer to it
}

/** All or part of one of B's phrases or lines, which has the index `passage`. */
export interface OnlyInB extends Passage {
  readonly passage: number;
}

export interface Compared {
  readonly transposition: number; // semitones
  readonly matched: number;
  readonly b_matched: number;
  readonly pace: number;
  readonly pairs: readonly (readonly [number, number])[]; // the same note in A and in B
  readonly anchors: readonly (readonly [number, number])[]; // the same place in A and in B
  readonly phrases: readonly ComparedPassage[];
  readonly only_in_b: readonly OnlyInB[];
  readonly lines: readonly ComparedPassage[];
  readonly lines_only_in_b: readonly OnlyInB[];
}

export type CoreCompare = (a: TakeToCompare, b: TakeToCompare) => Promise<Compared>;
