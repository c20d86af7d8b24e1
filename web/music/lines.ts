// A result's notes by its lines. It follows `lines_of` in pyhost/jondo/_study/lines.py.

import type { Extent } from "./form.ts";
import { endOf } from "./notes.ts";
import type { Result } from "./result.ts";
import { indexAt } from "./syllables.ts";

const LONG_REST_S = 1; // as in plugin/study/melody.h

/** A line, or notes outside any: then `line` is null. Both numbers count through the whole, from 1. */
export interface SungLine extends Extent {
  readonly verse: number | null;
  readonly line: number | null;
  readonly text: string;
  readonly notes: readonly number[]; // indices, rising
}

/** From 1, of the item that shares the most time with a stretch. */
const numberAt = (items: readonly Extent[], start: number, end: number): number | null =>
  indexAt(items, start, end) + 1 || null;

/** In order, with each note in one of them. A line with no notes is kept for its words. */
export function linesOf({ form, notes }: Pick<Result, "form" | "notes">): SungLine[] {
  const lines = form.lines.map(({ start, end }, index) => {
    const verse = numberAt(form.verses, start, end);
    return { start, end, verse, line: index + 1, notes: [] as number[], words: [] as string[] };
  });
  const loose: { start: number; end: number; verse: number | null; notes: number[] }[] = [];
  for (const [index, note] of notes.entries()) {
    const line = lines[indexAt(form.lines, note.onset, endOf(note))];
    const [verse, run] = [numberAt(form.verses, note.onset, endOf(note)), loose.at(-1)];
    const follows = run?.notes.at(-1) === index - 1 && run.verse === verse;
    if (line) line.notes.push(index);
    else if (follows && note.onset - run.end <= LONG_REST_S) {
      run.notes.push(index);
      run.end = endOf(note);
    } else loose.push({ start: note.onset, end: endOf(note), verse, notes: [index] });
  }

  const stray = (form.words.length ? form.words : form.lines).filter(({ start, end, text }) => {
    const line = lines[indexAt(form.lines, start, end)];
    if (text) line?.words.push(text);
    return text && !line;
  });
  const strayIn = ({ start, end }: Extent) =>
    stray.filter((it) => it.start < end && it.end > start).map((it) => it.text);
  return [...lines, ...loose.map((run) => ({ ...run, line: null, words: strayIn(run) }))]
    .map(({ words, ...line }) => ({ ...line, text: words.join(" ") }))
    .filter((line) => line.notes.length || line.text)
    .sort((a, b) => a.start - b.start);
}
