// The form as one row of cells, which is how it is edited. A cell is a word, or a line with no
// words, or a verse with no lines, and it points to its line and its verse. The layers are made
// from the cells again, so they always nest, and a line's text is always its words.

import {
  type Extent,
  type Form,
  type Item,
  type Lane,
  middleOf,
  type Part,
} from "../../../music/form.ts";
import { clamp } from "../../../music/numbers.ts";
import { excerptOf, type Result } from "../../../music/result.ts";
import type { Span } from "../../../music/spans.ts";
import { type Edit, tidy } from "../edit.ts";

/** A line or a verse. It has a `start` or an `end` only where it reaches past its cells. */
export interface Group {
  item: Item;
  start?: number;
  end?: number;
}

export interface Cell {
  start: number;
  end: number;
  word?: Item;
  line?: Group;
  verse: Group;
}

export const SAME_S = 1e-5;

export const newGroup = (item: Partial<Item> = {}): Group => ({
  item: { start: 0, end: 0, text: "", ...item },
});

export function markEdited(group: Group | undefined): void {
  if (group && !group.item.edited) group.item = { ...group.item, edited: true };
}

export function pin(cell: Cell): void {
  if (cell.word && !cell.word.edited) cell.word = { ...cell.word, edited: true };
}

export const extentOfAll = (all: readonly Extent[]): Extent => ({
  start: all[0]?.start ?? 0,
  end: all.at(-1)?.end ?? 0,
});

/** The runs of neighbours with one key. */
export function runsOf<Each>(all: readonly Each[], keyOf: (each: Each) => unknown): Each[][] {
  const runs: Each[][] = [];
  all.forEach((each, i) => {
    if (i && keyOf(each) === keyOf(all[i - 1] as Each)) runs.at(-1)?.push(each);
    else runs.push([each]);
  });
  return runs;
}

/** Each parent with the children whose middle it holds. Those in a gap get a new parent. */
function nested<Child extends Extent>(parents: readonly Item[], children: readonly Child[]) {
  const families: { group: Group; children: Child[]; start: number; end: number }[] = [];
  let next = 0;
  const take = (isIts: (middle: number) => boolean) => {
    const first = next;
    while (next < children.length && isIts(middleOf(children[next] as Child))) next++;
    return children.slice(first, next);
  };
  const takeStrays = (until: number) => {
    const strays = take((middle) => middle < until);
    if (strays.length)
      families.push({ group: newGroup(), children: strays, ...extentOfAll(strays) });
  };
  for (const item of parents) {
    takeStrays(item.start);
    const own = take((middle) => middle <= item.end);
    const { start, end } = own.length ? extentOfAll(own) : item;
    const group = {
      item,
      start: item.start < start - SAME_S ? item.start : undefined,
      end: item.end > end + SAME_S ? item.end : undefined,
    };
    families.push({ group, children: own, start, end });
  }
  takeStrays(Infinity);
  return families;
}

export function cellsOf(form: Form): Cell[] {
  const lines = nested(form.lines, form.words).map((line) => ({
    ...line,
    start: line.group.start ?? line.start,
    end: line.group.end ?? line.end,
  }));
  return nested(form.verses, lines).flatMap(({ group: verse, children, start, end }): Cell[] => {
    if (!children.length) return [{ start, end, verse }];
    return children.flatMap(({ group: line, children: words, start, end }): Cell[] =>
      words.length
        ? words.map((word) => ({ start: word.start, end: word.end, word, line, verse }))
        : [{ start, end, line, verse }],
    );
  });
}

/** The very item if nothing has changed, which keeps a draft's steps small. */
function changed(item: Item, { start, end }: Extent, text = item.text): Item {
  const near = (old: number, time: number) => (Math.abs(old - time) < 1e-9 ? old : tidy(time));
  const fresh = { start: near(item.start, start), end: near(item.end, end), text };
  const isSame = fresh.start === item.start && fresh.end === item.end && text === item.text;
  return isSame ? item : { ...item, ...fresh };
}

/** The extent of each run with its margins, as far as its neighbours leave room for them. */
function extents(runs: readonly Extent[], groups: readonly (Group | undefined)[]): Extent[] {
  let last = 0;
  return runs.map(({ start, end }, i) => {
    const own = {
      start: clamp(groups[i]?.start ?? start, last, start),
      end: clamp(groups[i]?.end ?? end, end, runs[i + 1]?.start ?? Infinity),
    };
    last = own.end;
    return own;
  });
}

export function formOf(cells: readonly Cell[], before: Form): Form {
  let next = Infinity;
  for (const cell of [...cells].reverse()) {
    cell.end = Math.min(cell.end, next);
    next = cell.start = Math.min(cell.start, cell.end);
  }
  const byLine = runsOf(cells, (cell) => cell.line ?? cell);
  const firsts = byLine.map((run) => run[0] as Cell);
  const rows = extents(
    byLine.map(extentOfAll),
    firsts.map((cell) => cell.line),
  ).map((extent, i) => ({ ...(firsts[i] as Cell), ...extent, run: byLine[i] ?? [] }));
  const lines = rows.flatMap((row) => {
    const text = row.word && row.run.map((cell) => cell.word?.text).join(" ");
    return row.line ? [changed(row.line.item, row, text)] : [];
  });
  const byVerse = runsOf(rows, (row) => row.verse);
  const groups = byVerse.map((run) => (run[0] as Cell).verse);
  const verses = extents(byVerse.map(extentOfAll), groups).map((extent, i) =>
    changed((groups[i] as Group).item, extent),
  );
  const words = cells.flatMap((cell) => (cell.word ? [changed(cell.word, cell)] : []));
  const syllables = words.length || !before.words.length ? before.syllables : [];
  return { ...before, verses, lines, words, syllables };
}

const ownerIn = (lane: Lane) => (cell: Cell) =>
  ({ words: cell.word && cell, lines: cell.line, verses: cell.verse })[lane];

/** The cells of a word, a line or a verse. */
export function cellsIn(cells: readonly Cell[], form: Form, { lane, index }: Part): Cell[] {
  const item = form[lane][index];
  if (!item) return [];
  if (lane === "words") return cells.filter((cell) => cell.word === item);
  return cells.filter((cell) => (lane === "lines" ? cell.line : cell.verse)?.item === item);
}

/** The word, line or verse that a cell belongs to. */
export function partOf(cells: readonly Cell[], lane: Lane, cell: Cell): Part {
  const owners = cells.slice(0, cells.indexOf(cell) + 1).map(ownerIn(lane));
  return { lane, index: new Set(owners.filter(Boolean)).size - 1 };
}

/** From the verse before those of some cells, to the verse after them. */
export function roomOf(result: Result, cells: readonly Cell[], some: readonly Cell[]): Span {
  const verses = new Set(some.map((cell) => cell.verse));
  const isIn = (cell: Cell) => verses.has(cell.verse);
  const [before, after] = [cells[cells.findIndex(isIn) - 1], cells[cells.findLastIndex(isIn) + 1]];
  const [start, end] = excerptOf(result);
  return [before?.verse.end ?? before?.end ?? start, after?.verse.start ?? after?.start ?? end];
}

/** Words that the core should place again, where one is at hand. */
export interface Unplaced {
  readonly span: Span;
  readonly isNewText?: boolean;
  /** Named verses, whose names go to those that are then found in their place. */
  readonly names?: readonly Item[];
  /** The starts of pinned words whose ends were only guessed. */
  readonly openEnded?: readonly number[];
  /** The ends of lines that a person set before they had words. */
  readonly setEnds?: readonly number[];
}

export interface FormEdit extends Edit {
  /** What to select afterwards. */
  readonly part?: Part;
  readonly unplaced?: Unplaced;
}

export function editOf(result: Result, form: Form, part?: Part, place?: Span): FormEdit {
  const item = part && form[part.lane][part.index];
  return {
    result: { ...result, form },
    selected: [],
    part,
    place: place ?? (item && [item.start, item.end]),
    isSilent: true,
  };
}
