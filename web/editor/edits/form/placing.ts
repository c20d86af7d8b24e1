// Taking the times that the core finds for words, around a person's pins.

import { faultOf, writeLyrics } from "../../../formats/lyrics.ts";
import { type Form, type Item, indexNear, type Layers, middleOf } from "../../../music/form.ts";
import type { Result } from "../../../music/result.ts";
import type { Span } from "../../../music/spans.ts";
import {
  type Cell,
  cellsOf,
  extentOfAll,
  formOf,
  type Group,
  runsOf,
  SAME_S,
  type Unplaced,
} from "./cells.ts";
import { NAME_BREAK } from "./structure.ts";
import { withNames } from "./typing.ts";

/** All the words lie `within`. Each pin is a word's index, and the second at which it starts. */
export interface Placing {
  readonly text: string;
  readonly pins: readonly (readonly [number, number])[];
  readonly within: Span;
}

/** See plugin/lyrics/misfits.h. */
export interface Misfit {
  readonly kind: "unsung" | "unlike" | "wordless";
  readonly line: number;
  readonly start: number;
}

export interface Placed {
  readonly layers: Layers;
  readonly misfits: readonly Misfit[];
}

/** The core parts words at spaces, and a word from a file may hold some, or nothing. */
const asOneWord = ({ word }: Cell): string => word?.text.replace(/[\s\p{C}]+/gu, "_") || "_";

const isAmong = (times: readonly number[], time: number): boolean =>
  times.some((it) => Math.abs(it - time) < SAME_S);

function takeTimes(
  run: readonly Cell[],
  words: readonly Item[],
  limit: number,
  { openEnded = [], setEnds = [] }: Unplaced,
): void {
  run.forEach((cell, i) => {
    const { start, end } = words[i] ?? cell;
    // The end of a line with words is moved by its last word, which is then pinned.
    const isEndSet = cell.word?.edited
      ? !isAmong(openEnded, cell.start)
      : isAmong(setEnds, cell.end) && start < cell.end;
    if (!cell.word?.edited) cell.start = start;
    if (!isEndSet || run[i + 1]?.line === cell.line) cell.end = Math.min(end, limit);
    for (const group of [cell.line, cell.verse]) {
      if (group && !group.item.edited) Object.assign(group, { start: undefined, end: undefined });
    }
  });
}

/** Returns whether the verse had it. */
function takeName(verse: Group, name: string): boolean {
  const framed = (text: string) => NAME_BREAK + text + NAME_BREAK;
  const names = framed(verse.item.text);
  if (!names.includes(framed(name))) return false;
  const rest = names.replace(framed(name), NAME_BREAK).slice(NAME_BREAK.length, -NAME_BREAK.length);
  verse.item = { ...verse.item, text: rest };
  return true;
}

/** Lines with no words stay, and the words between two such are placed by themselves. */
export async function placeWords(
  { form }: Result,
  unplaced: Unplaced,
  ask: (placing: Placing) => Promise<Placed>,
): Promise<{ form: Form; misfits: Misfit[] }> {
  const { span, names = [] } = unplaced;
  const cells = cellsOf(form);
  const isWanted = (it: Cell) =>
    Boolean(it.word) && middleOf(it) > span[0] && middleOf(it) < span[1];
  const wanted = new Set(cells.filter(isWanted).map((cell) => cell.line));
  const found: [Misfit, Cell[]][] = [];
  let { syllables } = form;
  for (const run of runsOf(cells, (cell) => wanted.has(cell.line))) {
    if (!run[0] || !wanted.has(run[0].line)) continue;
    const verses = runsOf(run, (it) => it.verse).map((verse) => runsOf(verse, (it) => it.line));
    const lyrics = verses.map((verse) => verse.map((line) => line.map(asOneWord)));
    if (faultOf(lyrics)) continue;
    const [at, extent] = [cells.indexOf(run[0]), extentOfAll(run)];
    const from = Math.max(Math.min(span[0], extent.start), cells[at - 1]?.end ?? 0);
    const to = Math.min(Math.max(span[1], extent.end), cells[at + run.length]?.start ?? Infinity);
    const pins = run.flatMap((it, i) => (it.word?.edited ? [[i, it.start] as const] : []));
    const { layers, misfits } = await ask({ text: writeLyrics(lyrics), pins, within: [from, to] });
    takeTimes(run, layers.words ?? [], to, unplaced);
    syllables = [
      ...syllables.filter((it) => it.end <= from),
      ...(layers.syllables ?? []),
      ...syllables.filter((it) => it.start >= to),
    ];
    const lines = verses.flat();
    for (const it of misfits) found.push([it, lines[Math.min(it.line, lines.length - 1)] ?? []]);
  }
  // The names went by times that were only guessed.
  const guessed = new Set(cells.filter((cell) => wanted.has(cell.line)).map((cell) => cell.verse));
  const loose = names.filter((name) => [...guessed].some((it) => takeName(it, name.text)));
  const placed = withNames(formOf(cells, { ...form, syllables }), loose);
  const misfits = found.map(([misfit, line]) => ({
    ...misfit,
    line: indexNear(placed.lines, middleOf(extentOfAll(line))),
  }));
  return { form: placed, misfits };
}
