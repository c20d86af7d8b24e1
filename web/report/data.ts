// What pyhost/jondo/_study/corpus/report.py puts in the page. Times are seconds, and pitches are
// MIDI numbers as sung. A verse or a group is named by its place in `verses` or `groups`.

import type { Span } from "../music/spans.ts";

export type Note = readonly [onset: number, duration: number, pitch: number];

export interface Verse {
  readonly title: string;
  readonly short: string; // without what all of the titles start with
  readonly group: number;
  readonly span: Span; // of its sound, if the page has that
  readonly notes: readonly Note[];
  readonly corrected: boolean;
}

export interface Departure {
  readonly kind: "changed" | "missing" | "added";
  readonly line: number;
  readonly start: number;
  readonly end: number;
  readonly typical_start: number;
  readonly typical_end: number;
  readonly notes: number;
  readonly semitones: number | null;
}

/** A verse as it lies on its group's typical melody. */
export interface Row {
  readonly verse: number;
  readonly label: string;
  readonly tonic: number; // the typical melody's, in this verse's key
  readonly matched: number;
  readonly places: readonly (Span | readonly [null, null])[]; // of each note
  readonly kinds: string; // a letter for each note: same, changed or added
  readonly detours: readonly (readonly [place: number, seconds: number])[];
  readonly departures: readonly Departure[]; // the largest
}

export interface Typical {
  readonly tonic: number;
  readonly has_tonic: boolean; // or else `tonic` is its last note
  readonly notes: readonly Note[];
  readonly spread: readonly Span[]; // of pitch, for each note
  readonly is_mixed: boolean; // its verses may be several melodies
  readonly range: Span; // semitones from the tonic
  readonly lines: readonly number[];
  readonly rows: readonly Row[]; // the most typical first
}

/** In cents from the tonic. */
export interface Intonation {
  readonly first: number;
  readonly step: number;
  readonly heights: readonly number[]; // 0 to 1
  readonly peaks: readonly number[];
}

export interface Group {
  readonly name: string | null;
  readonly verses: number;
  readonly typical: Typical | null;
  readonly intonation: Intonation | null;
}

export interface Tree {
  readonly leaves: readonly number[];
  /** A distance, then the row and the distance of each of two branches. */
  readonly forks: readonly (readonly [number, number, number, number, number])[];
}

export interface Pattern {
  readonly kind: "figure" | "cadence";
  readonly degrees: readonly string[];
  readonly notes: readonly Note[]; // in semitones from the tonic
  readonly verses: number;
  readonly score: number;
  readonly is_hint: boolean; // so low a score may be chance
  readonly expected: number;
  readonly counts: readonly (readonly [group: number, verses: number])[];
  readonly count: number; // of its places, of which some are listed
  readonly places: readonly (readonly [verse: number, start: number, end: number])[];
}

export type Tally = readonly (readonly [name: string, recordings: number])[];

export interface Methods {
  readonly version: string;
  readonly recordings: number;
  readonly versions: Tally;
  readonly models: Tally;
  readonly options: Tally;
  readonly notes_only: number;
  readonly corrected: number;
  readonly given_notes: number;
  readonly edited_notes: number;
  readonly set_form: number;
  readonly set_key: number;
  readonly unsure: readonly string[];
}

export interface Report {
  readonly title: string;
  readonly by: string | null;
  readonly verses: readonly Verse[];
  readonly groups: readonly Group[];
  readonly verse_tree: Tree;
  readonly group_tree: Tree;
  readonly intonation: Intonation | null;
  readonly patterns: readonly Pattern[];
  readonly methods: Methods;
  readonly left_out: readonly string[];
  readonly unmatched: readonly string[];
  readonly files: readonly string[];
}
