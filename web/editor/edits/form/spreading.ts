// Times for words that no core has listened for: over the lines that were there, and on the notes.

import { BREATH_S } from "../../../music/curve.ts";
import { timesOf } from "../../../music/form.ts";
import { endOf, type Note, notesMostlyIn, SLACK_S } from "../../../music/notes.ts";
import { clamp } from "../../../music/numbers.ts";
import type { Span } from "../../../music/spans.ts";
import { type Cell, extentOfAll, pin, runsOf } from "./cells.ts";

const CLOSING_SYLLABLES = 2; // what the melisma at the end of a line counts for
const LONGEST_REST_S = 6;
const SHORTEST_S = 0.02;

const sum = (values: readonly number[]): number => values.reduce((a, b) => a + b, 0);
const syllablesIn = ({ word }: Cell): number =>
  word?.text.normalize("NFD").match(/[aeiouy]+/gi)?.length ?? 1;
const weightOf = (cells: readonly Cell[]): number => sum(cells.map(syllablesIn));

/** A span for each weight, with about that share of the notes. They part at rests if they can. */
function divide(weights: readonly number[], span: Span, notes: readonly Note[]): Span[] {
  if (weights.length < 2) return weights.map(() => span);
  const half = weights.length >> 1;
  const share = sum(weights.slice(0, half)) / sum(weights);
  let end = span[0] + share * (span[1] - span[0]);
  let start = end;
  if (notes.length >= weights.length) {
    // A long note holds more of a word than a short one does, but not in proportion.
    const sizes = notes.map((note) => Math.sqrt(note.duration));
    const total = sum(sizes) || 1;
    let [done, least] = [sum(sizes.slice(0, half - 1)), Infinity];
    for (let i = half; i <= notes.length - weights.length + half; i++) {
      const [last, note] = [notes[i - 1] as Note, notes[i] as Note];
      done += sizes[i - 1] ?? 0;
      const rest = clamp(note.onset - endOf(last), 0, LONGEST_REST_S);
      const cost = Math.abs(done / total - share) * weights.length - Math.sqrt(rest);
      if (cost >= least) continue;
      [least, start] = [cost, clamp(note.onset, ...span)];
      end = rest < BREATH_S ? start : clamp(endOf(last), ...span);
    }
  }
  const cut = notes.filter((note) => note.onset < start).length;
  return [
    ...divide(weights.slice(0, half), [span[0], end], notes.slice(0, cut)),
    ...divide(weights.slice(half), [start, span[1]], notes.slice(cut)),
  ];
}

/** Words of one line. */
export function spreadWords(cells: readonly Cell[], span: Span, notes: readonly Note[]): void {
  const weights = cells.map(
    (cell, i) => syllablesIn(cell) + (i === cells.length - 1 ? CLOSING_SYLLABLES : 0),
  );
  divide(weights, span, notesMostlyIn(notes, span)).forEach(([start, end], i) => {
    Object.assign(cells[i] as Cell, { start, end });
  });
}

const byVerse = (cells: readonly Cell[]) => runsOf(cells, (cell) => cell.verse);
const byLine = (cells: readonly Cell[]) => runsOf(cells, (cell) => cell.line ?? cell);

function spreadFreely(cells: readonly Cell[], span: Span, notes: readonly Note[]): void {
  const verses = byVerse(cells);
  const parts = verses.length > 1 ? verses : byLine(cells);
  if (parts.length === 1) {
    spreadWords(cells, span, notes);
    return;
  }
  divide(parts.map(weightOf), span, notesMostlyIn(notes, span)).forEach((its, i) => {
    spreadFreely(parts[i] ?? [], its, notes);
  });
}

/**
 * Whole lines, in the place of the `old` cells: verse on verse and line on line, where they are as
 * many. With no old cells, they go on the notes of the `gap`.
 */
export function spreadLines(
  cells: readonly Cell[],
  old: readonly Cell[],
  gap: Span,
  notes: readonly Note[],
): void {
  const [verses, oldVerses] = [byVerse(cells), byVerse(old)];
  const [lines, oldLines] = [byLine(cells), byLine(old)];
  if (verses.length > 1 && verses.length === oldVerses.length) {
    for (const [i, verse] of verses.entries()) spreadLines(verse, oldVerses[i] ?? [], gap, notes);
  } else if (lines.length === oldLines.length) {
    for (const [i, line] of lines.entries()) {
      const place = oldLines[i] ?? [];
      spreadWords(line, timesOf(extentOfAll(place)), notes);
      // A person has said where this line starts.
      if (line[0] && !place[0]?.word && place[0]?.line?.item.edited) pin(line[0]);
    }
  } else if (old.length) {
    const inLines = oldLines.flatMap((line) => notesMostlyIn(notes, timesOf(extentOfAll(line))));
    spreadFreely(cells, timesOf(extentOfAll(old)), [...new Set(inLines)]);
  } else {
    const sung = notesMostlyIn(notes, gap);
    const [first, last] = [sung[0], sung.at(-1)];
    const span: Span =
      first && last ? [clamp(first.onset, ...gap), clamp(endOf(last), ...gap)] : gap;
    spreadFreely(cells, span, sung);
  }
}

/** Moves the cells that are free until each has some time of its own; a pin only if it must. */
export function makeRoom(cells: Cell[], isFree: (cell: Cell) => boolean, limits: Span): void {
  for (let from = 0, to = 0; from < cells.length; from = to + 1) {
    const before = cells[from - 1];
    const low = before?.word ? before.start : (before?.end ?? limits[0]);
    const yields = (cell: Cell) =>
      isFree(cell) || (cell.word && cell.start - low < (to - from) * SLACK_S);
    for (to = from; to < cells.length && yields(cells[to] as Cell); ) to++;
    const free = cells.slice(from, to);
    const high = cells[to]?.start ?? limits[1];
    const step = clamp((high - low) / (free.length + 1), 0, SHORTEST_S);
    let last = before?.word ? low : low - step;
    for (const cell of free) last = cell.start = Math.max(cell.start, last + step);
    let next = high;
    for (const cell of free.reverse()) {
      cell.start = Math.min(cell.start, next - step);
      cell.end = clamp(cell.end, cell.start + step, next);
      next = cell.start;
    }
  }
}
