// From two results to their comparison, as pyhost/jondo/_study/comparing.py and lines.py make it.
// A test holds them equal.

import { fixed } from "../formats/rounding.ts";
import type { SungLine } from "../music/lines.ts";
import { firstThat } from "../music/numbers.ts";
import { indexAt } from "../music/syllables.ts";
import type { Compared, ComparedPassage, CoreCompare, TakeToCompare } from "./core.ts";
import type { Both, ComparedLine, Comparison, Line, Side, Verse } from "./data.ts";
import { labelsAgainst, type Melody, relabelledFrom } from "./melody.ts";
import { type Input, type Part, partOf, takeOf } from "./part.ts";
import { NOTHING_SUNG, type Sung, sharedOut, sungOnNotes } from "./sung-words.ts";

export type { CoreCompare, Input };

export const MOST_NOTES = 5000; // as in plugin/study

/** One side has no notes, or more than `MOST_NOTES`. */
export class Incomparable extends Error {
  constructor(
    readonly side: Side,
    readonly notes: number,
  ) {
    super(`${side ? "B" : "A"} has ${notes} notes, and needs from 1 to ${MOST_NOTES}`);
  }
}

const rounded = (value: number): number => Number(fixed(value, 3));

function toCompare(part: Part, melody: Melody, other: Part): TakeToCompare {
  return {
    notes: melody.map(({ onset, duration, sung }) => ({ onset, duration, sung })),
    phrases: part.phrases,
    lines: part.lines,
    labels: labelsAgainst(other.melody, part.result, part.melody),
  };
}

/** What is sung on a note. With none, on the last of `among` to have started, or else the first. */
type SungAt = (note: number | null, time: number, among: readonly number[]) => Sung;

function sungAtIn({ result }: Part): SungAt {
  const sung = sungOnNotes(result);
  return (note, time, among) => {
    const started = firstThat(among, (it) => (result.notes[it]?.onset ?? 0) >= time + 0.001);
    return sung[note ?? among[Math.max(started - 1, 0)] ?? -1] ?? NOTHING_SUNG;
  };
}

/** B's words for each of A's lines, and then for each passage that only B sings. */
function textsOfB({ lines, lines_only_in_b }: Compared, b: Part): string[] {
  const { form, notes } = b.result;
  // The words of a line that has no notes are sung nowhere.
  const silent = b.lines.filter((line) => !line.notes.length);
  const words = (form.words.length ? form.words : form.lines).filter(
    ({ start, end, text }) => text && indexAt(silent, start, end) < 0,
  );
  const groups = [...lines.map((it) => it.b_notes), ...lines_only_in_b.map((it) => it.notes)];
  return sharedOut(words, notes, groups);
}

function comparedLines(found: Compared, [a, b]: Both<Part>, texts: string[]): ComparedLine[] {
  const [inA, inB] = [sungAtIn(a), sungAtIn(b)];
  return a.lines.map(({ verse, line, text, notes }, index) => {
    const { b_notes, ...row } = found.lines[index] as ComparedPassage;
    const differences = row.differences.map((each) => {
      const own = inA(each.note, each.time, notes);
      const theirs = inB(each.b_note, each.b_time, b_notes);
      return {
        ...each,
        word: own.word,
        syllable: own.syllable,
        syllable_at: own.at,
        b_word: theirs.word,
        b_syllable: theirs.syllable,
        b_syllable_at: theirs.at,
      };
    });
    return { ...row, differences, verse, line, text, b_text: texts[index] ?? "" };
  });
}

function linesOnlyInB(found: Compared, b: Part, texts: string[]): Line[] {
  return found.lines_only_in_b.map(({ passage, notes, start, end }, index) => {
    const { verse, line, ...whole } = b.lines[passage] as SungLine;
    const text = notes.length === whole.notes.length ? whole.text : (texts[index] ?? "");
    return { verse, line, text, start, end };
  });
}

function comparedVerses(lines: readonly ComparedLine[], a: Part): Verse[] {
  return a.verses.flatMap(({ verse, text, start, end }) => {
    const own = lines.filter((line) => line.verse === verse);
    if (!own.length) return [];
    const notes = own.reduce((sum, line) => sum + line.notes, 0);
    const same = own.reduce((sum, line) => sum + Math.round(line.matched * line.notes), 0);
    const matched = rounded(same / Math.max(notes, 1));
    return { verse, text, start: rounded(start), end: rounded(end), matched };
  });
}

/** Throws an `Incomparable`. Notes are indices into the `notes` of its own `a` and `b`. */
export async function compareResults(
  a: Input,
  b: Input,
  compare: CoreCompare,
): Promise<Comparison> {
  const parts = [partOf(a), partOf(b)] as const;
  parts.forEach(({ melody: { length } }, side) => {
    if (!length || length > MOST_NOTES) throw new Incomparable(side as Side, length);
  });
  const [own, theirs] = parts;
  const found = await compare(
    toCompare(own, own.melody, theirs),
    toCompare(theirs, relabelledFrom(own.melody, theirs.melody), own),
  );
  const texts = textsOfB(found, theirs);
  const lines = comparedLines(found, parts, texts);
  const { transposition, matched, b_matched, pace, pairs, anchors } = found;
  return {
    ...{ transposition, matched, b_matched, pace, pairs, anchors },
    a: takeOf(a, own),
    b: takeOf(b, theirs),
    verses: comparedVerses(lines, own),
    lines,
    lines_only_in_b: linesOnlyInB(found, theirs, texts.slice(lines.length)),
  };
}
