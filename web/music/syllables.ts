// The text that starts on each note. It follows pyhost/jondo/_document/form.py, but a page cannot
// split a word: one whose stored syllables no longer fit it counts as one syllable.

import { BREATH_S } from "./curve.ts";
import { type Extent, type Form, type Item, middleOf } from "./form.ts";
import { endOf, SLACK_S, type Timed } from "./notes.ts";
import { clamp, firstThat } from "./numbers.ts";

// A note starts with its vowel, so a syllable's consonant comes a little before it.
const CONSONANT_S = 0.05;
const EARLIEST_NOTE_S = 0.15; // before its syllable

/** A space in `text` stands between two words. */
export interface NoteText {
  readonly text: string;
  readonly endsWord: boolean;
}

/** The index of the item that shares the most time with a stretch; -1 if none shares any. */
export function indexAt(items: readonly Extent[], start: number, end: number): number {
  const first = firstThat(items, (it) => it.end > start);
  const after = firstThat(items, (it) => it.start >= Math.max(end, start + 1e-9));
  const shared = items
    .slice(first, after)
    .map((it) => Math.min(it.end, end) - Math.max(it.start, start));
  return shared.length ? first + shared.indexOf(Math.max(...shared)) : -1;
}

const firstFrom = (items: readonly Item[], time: number): number =>
  firstThat(items, (it) => it.start >= time - SLACK_S);

const lettersOf = (items: readonly Item[]): string =>
  items.map((it) => it.text.replace(/\P{L}/gu, "")).join("");

/** Those that spell the words as they are now. */
export function syllablesOf({ lines, words, syllables }: Form): readonly Item[] {
  if (!words.length) return syllables;
  const lineOf = (word: Item) => indexAt(lines, word.start, word.end);
  // A synalepha ties words together.
  const isTied = (first: Item, second?: Item) => {
    const last = second && syllables[firstFrom(syllables, second.start) - 1];
    if (!last || second.start - first.end >= BREATH_S || lineOf(first) !== lineOf(second))
      return false;
    return last.text.includes(" ") && last.end > second.start + SLACK_S;
  };
  const all: Item[] = [];
  let tied: Item[] = [];
  words.forEach((word, i) => {
    tied.push(word);
    if (isTied(word, words[i + 1])) return;
    const { start } = tied[0] ?? word;
    const own = syllables.slice(firstFrom(syllables, start), firstFrom(syllables, word.end));
    const [first, last] = [own[0], own.at(-1)];
    const fits =
      first && last && first.start <= start + SLACK_S && lettersOf(own) === lettersOf(tied);
    all.push(...(fits ? [...own.slice(0, -1), { ...last, end: word.end }] : tied));
    tied = [];
  });
  return all;
}

/** The indices of the first and the last of some notes. */
type Run = readonly [first: number, last: number];

/** By the line's index. */
function notesOfLines(lines: readonly Item[], notes: readonly Timed[]): Map<number, Run> {
  const runs = new Map<number, Run>();
  notes.forEach((note, i) => {
    const line = indexAt(lines, note.onset, endOf(note));
    if (line >= 0) runs.set(line, [runs.get(line)?.[0] ?? i, i]);
  });
  return runs;
}

/** Of its line's `own` notes, the one that starts with it, or else that sounds nearest. */
function noteOf(syllable: Item, notes: readonly Timed[], own: Run, earliest: number): number {
  const first = firstThat(notes, (note) => note.onset >= syllable.start - EARLIEST_NOTE_S);
  const after = firstThat(notes, (note) => note.onset >= syllable.end - SLACK_S);
  for (let i = Math.max(first, earliest + 1, own[0]); i < after && i <= own[1]; i++) {
    if (endOf(notes[i] as Timed) > syllable.start + CONSONANT_S) return i;
  }
  const middle = middleOf(syllable);
  const apart = (i: number) => {
    const { onset, duration } = notes[i] as Timed;
    return Math.max(onset - middle, middle - onset - duration);
  };
  const [last, next] = [clamp(after - 1, ...own), clamp(after, ...own)];
  return Math.max(earliest, apart(next) < apart(last) ? next : last);
}

/** By the note's index, in order. A note inside a melisma has none. */
export function noteTexts(form: Form, notes: readonly Timed[]): Map<number, NoteText> {
  const texts = new Map<number, NoteText>();
  const syllables = notes.length ? syllablesOf(form) : [];
  const startsWord = syllables.map(
    ({ start }) => firstFrom(form.words, start) < firstFrom(form.words, start + 2 * SLACK_S),
  );
  const runs = notesOfLines(form.lines, notes);
  let at = -1;
  syllables.forEach((syllable, i) => {
    const own = runs.get(indexAt(form.lines, syllable.start, syllable.end));
    at = noteOf(syllable, notes, own ?? [0, notes.length - 1], at);
    const before = texts.get(at);
    const text = (before ? before.text + (startsWord[i] ? " " : "") : "") + syllable.text;
    texts.set(at, { text, endsWord: startsWord[i + 1] ?? true });
  });
  return texts;
}
