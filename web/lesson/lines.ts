// The lines of a lesson: what they are called, and what belongs to each.

import { type Extent, indexNear, middleOf, numbersOfLine } from "../music/form.ts";
import { linesOf, type SungLine } from "../music/lines.ts";
import { wrapped } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import type { Key } from "../music/spelling.ts";
import { words as editorWords } from "../words/editor.ts";
import { words } from "./words.ts";

const FEWEST_LOOSE = 3; // notes outside any line: fewer are a stray sound

/** Those that have something to hear and to sing. */
export function sungLines(result: Result): SungLine[] {
  const all = linesOf(result).filter((it) => it.notes.length);
  const real = all.filter(({ line, text, notes }) => line || text || notes.length >= FEWEST_LOOSE);
  return real.length ? real : all;
}

/** Its place in its verse, as the editor counts. */
export const numberOf = ({ form }: Result, { line }: SungLine): number | null =>
  line && numbersOfLine(form, line - 1)[1];

/** Such as "Verse 2, line 3". */
export function lineName(result: Result, line: SungLine): string {
  const number = numberOf(result, line);
  if (!number) return words().outsideLines;
  return line.verse ? editorWords().line(line.verse, number) : words().wordless(number);
}

/** Such as "Verse 2 · La Serneta". */
export const verseName = ({ form }: Result, verse: number): string =>
  [editorWords().verse(verse), form.verses[verse - 1]?.text].filter(Boolean).join(" · ");

/**
 * The remarks or the takes of each line. They lie in time, so each stays with the nearest line
 * when lines are moved, split or deleted.
 */
export function byLine<Item extends Extent>(lines: readonly Extent[], items: readonly Item[]) {
  const groups = lines.map((): Item[] => []);
  for (const item of items) groups[indexNear(lines, middleOf(item))]?.push(item);
  return groups;
}

export const movedKey = ({ tonic, mode }: Key, semitones: number): Key => ({
  tonic: tonic === null ? null : wrapped(tonic + semitones, 12),
  mode,
});
