// What is sung on a note, and on a group of notes. It follows pyhost/jondo/_study/words.py, and
// `_shared_out` in lines.py beside it.

import type { Extent, Item } from "../music/form.ts";
import { endOf, type Timed } from "../music/notes.ts";
import { firstThat } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import { indexAt, type NoteText, noteTexts, syllablesOf } from "../music/syllables.ts";

const ROUNDED_S = 0.003; // spans that share less than this only meet

/** The text on a note, also inside a melisma. A synalepha gives it two words. */
export interface Sung {
  readonly word: string;
  readonly syllable: string;
  readonly at: number; // where in `word` the syllable starts
}

export const NOTHING_SUNG: Sung = { word: "", syllable: "", at: 0 };

/** The syllables that start on one note, and the notes that they last. */
interface Held extends NoteText {
  readonly first: number;
  readonly last: number;
  readonly syllables: readonly Item[];
}

const textOf = (items: readonly Item[]): string =>
  items.flatMap(({ text }) => text || []).join(" ");

const within = (items: readonly Item[], start: number, end: number): Item[] =>
  items.slice(
    firstThat(items, (it) => it.end > start + ROUNDED_S),
    firstThat(items, (it) => it.start >= end - ROUNDED_S),
  );

const sizeOf = ({ text }: { text: string }): number => text.replaceAll(" ", "").length;

/** In order. A note after the end of its word, such as an "ay" put in, belongs to none. */
export function heldSyllables({ form, notes }: Result): Held[] {
  const texts = form.words.length ? [...noteTexts(form, notes)] : [];
  const all = syllablesOf(form);
  let taken = 0;
  return texts.map(([first, text], i) => {
    const from = taken;
    for (let left = sizeOf(text); taken < all.length && (left > 0 || taken === from); taken++) {
      left -= sizeOf(all[taken] as Item);
    }
    const syllables = taken > from ? all.slice(from, taken) : all.slice(-1);
    const { start, end } = syllables.at(-1) as Item;
    const until = Math.max(end, form.words[indexAt(form.words, start, end)]?.end ?? 0) - ROUNDED_S;
    const after = firstThat(notes, ({ onset }) => onset >= until);
    const last = Math.max(first, Math.min(after, texts[i + 1]?.[0] ?? notes.length) - 1);
    return { ...text, first, last, syllables };
  });
}

export function sungOnNotes(result: Result): Sung[] {
  const all = syllablesOf(result.form);
  const sungIn = (syllable: string, { start, end }: Extent): Sung => {
    const words = within(result.form.words, start, end);
    const word = textOf(words);
    // Its letters may also come earlier in the word, as the "a" of "echaría" does.
    const earlier = words[0] ? within(all, words[0].start, start) : [];
    const at = word.indexOf(
      syllable,
      earlier.map((it) => it.text.split(" ").at(-1)).join("").length,
    );
    return { word, syllable, at: Math.max(at >= 0 ? at : word.indexOf(syllable), 0) };
  };
  const sung = result.notes.map(() => NOTHING_SUNG);
  for (const { text, first, last, syllables } of heldSyllables(result)) {
    const [opening, held] = [syllables[0] as Item, syllables.at(-1) as Item];
    sung[first] = sungIn(text, { start: opening.start, end: held.end });
    // Of several syllables on one note, it is the last that is held.
    sung.fill(sungIn(held.text, held), first + 1, last + 1);
  }
  return sung;
}

/**
 * Each word goes to the group of notes that sings the most of it. A group that gets none, since it
 * lies inside a long melisma, has the word that it lies in.
 */
export function sharedOut(
  words: readonly Item[],
  notes: readonly Timed[],
  groups: readonly (readonly number[])[],
): string[] {
  const owners = new Map(groups.flatMap((group, i) => group.map((note) => [note, i] as const)));
  const texts = groups.map(() => ({ own: [] as Item[], touched: [] as Item[] }));
  const ownerOf = (note: number) => owners.get(note) ?? groups.length; // which keeps its words too
  const largest = (values: number[]) => values.indexOf(Math.max(...values));
  for (const word of words) {
    const shared = notes.map(
      (it) => Math.min(endOf(it), word.end) - Math.max(it.onset, word.start),
    );
    const seconds = Array<number>(groups.length + 1).fill(0);
    shared.forEach((each, note) => {
      if (each > 0) seconds[ownerOf(note)] = (seconds[ownerOf(note)] ?? 0) + each;
    });
    texts[seconds.some(Boolean) ? largest(seconds) : ownerOf(largest(shared))]?.own.push(word);
    for (const [group, each] of seconds.entries()) if (each) texts[group]?.touched.push(word);
  }
  return texts.map(({ own, touched }) => textOf(own.length ? own : touched));
}
