// Splitting, joining, adding, deleting and naming.

import { BREATH_S } from "../../../music/curve.ts";
import { type Extent, itemOf, type Lane, type Part, timesOf } from "../../../music/form.ts";
import { endOf, notesIn } from "../../../music/notes.ts";
import { phrasesOf } from "../../../music/phrases.ts";
import { excerptOf, type Result } from "../../../music/result.ts";
import { type Span, spansBetween } from "../../../music/spans.ts";
import {
  type Cell,
  cellsIn,
  cellsOf,
  editOf,
  type FormEdit,
  formOf,
  type Group,
  markEdited,
  newGroup,
  partOf,
  roomOf,
} from "./cells.ts";
import { SHORTEST_LINE_S } from "./moves.ts";

/** Between the names of two verses that became one. */
export const NAME_BREAK = " / ";
const NEAR_BREATH_S = 0.3;

const pairsOf = <Each>(all: readonly Each[]) =>
  all.slice(1).map((second, i): [Each, Each] => [all[i] as Each, second]);

const isInside = ({ start, end }: Extent, time: number): boolean =>
  time >= start + SHORTEST_LINE_S && time <= end - SHORTEST_LINE_S;

/** The index of the gap that is nearest to a time; with no time, of the longest. */
function bestGap(gaps: readonly Span[], time?: number): number {
  const costs = gaps.map(([from, to]) =>
    time === undefined ? from - to : Math.max(from - time, time - to),
  );
  return costs.indexOf(Math.min(...costs));
}

/** A line with no words parts at a breath near the time, or else at that very time. */
function cutInTwo({ notes }: Result, cells: Cell[], cell: Cell, time?: number): Cell | undefined {
  if (cell.word) return undefined;
  const gaps = pairsOf(notesIn(notes, timesOf(cell)))
    .map(([first, second]): Span => [endOf(first), second.onset])
    .filter(([from, to]) => isInside(cell, from) && isInside(cell, to))
    .filter(([from, to]) => time === undefined || to - from >= BREATH_S / 2);
  const gap = gaps[bestGap(gaps, time)];
  const at = time ?? (cell.start + cell.end) / 2;
  const isNear = gap && (time === undefined || Math.max(gap[0] - at, at - gap[1]) < NEAR_BREATH_S);
  if (!isNear && !isInside(cell, at)) return undefined;
  const [end, start] = isNear ? gap : [at, at];
  const second = { ...cell, start, line: cell.line && newGroup({ edited: true }) };
  markEdited(cell.line);
  cell.end = Math.min(end, start);
  cells.splice(cells.indexOf(cell) + 1, 0, second);
  return second;
}

/** Gives the cells of a line or a verse, from one of them on, to a new one. */
function startGroup(cells: Cell[], first: Cell, key: "line" | "verse"): void {
  const old = first[key] as Group;
  const group = { ...newGroup({ edited: true }), end: old.end };
  for (const cell of cells.slice(cells.indexOf(first))) if (cell[key] === old) cell[key] = group;
  old.end = undefined;
  markEdited(old);
}

/** Between the words or the lines that are nearest to a time inside it, or else at its longest rest. */
export function splitPart(result: Result, part: Part, playhead: number): FormEdit | null {
  const cells = cellsOf(result.form);
  const [own, item] = [cellsIn(cells, result.form, part), itemOf(result.form, part)];
  if (!own[0] || !item || part.lane === "words") return null;
  const time = isInside(item, playhead) ? playhead : undefined;
  const all = pairsOf(own);
  const betweenLines = all.filter(([first, second]) => first.line !== second.line);
  const pairs = betweenLines.length ? betweenLines : all;
  const gaps = pairs.map(([first, second]): Span => [first.end, second.start]);
  const second = pairs[bestGap(gaps, time)]?.[1] ?? cutInTwo(result, cells, own[0], time);
  if (!second) return null;
  if (second.word && !betweenLines.length) startGroup(cells, second, "line");
  if (part.lane === "verses") startGroup(cells, second, "verse");
  const form = formOf(cells, result.form);
  return editOf(result, form, partOf(cells, part.lane, second), [second.start, second.start]);
}

const both = (first: string, second: string, between: string): string =>
  [first, second].filter(Boolean).join(between);

export const bothNames = (first: string, second: string): string =>
  first === second ? first : both(first, second, NAME_BREAK);

function joinGroups(cells: Cell[], key: "line" | "verse", first?: Group, second?: Group): void {
  if (!first || !second || first === second) return;
  const [its, other] = [first.item.text, second.item.text];
  const text = key === "verse" ? bothNames(its, other) : both(its, other, " ");
  Object.assign(first, { item: { ...first.item, text, edited: true }, end: second.end });
  for (const cell of cells) if (cell[key] === second) cell[key] = first;
}

/** With the next one. A line takes the first of the next verse into its own. */
export function joinPart(result: Result, part: Part): FormEdit | null {
  let cells = cellsOf(result.form);
  const last = cellsIn(cells, result.form, part).at(-1);
  const next = last && cells[cells.indexOf(last) + 1];
  if (!last || !next) return null;
  if (part.lane === "verses") {
    joinGroups(cells, "verse", last.verse, next.verse);
    const [gone, kept] = last.line ? [next, last] : [last, next];
    if (!gone.line) {
      last.verse[gone === next ? "end" : "start"] = gone[gone === next ? "end" : "start"];
      cells = cells.filter((cell) => cell !== gone);
    }
    return editOf(result, formOf(cells, result.form), partOf(cells, part.lane, kept));
  }
  if (!next.line || (part.lane === "words" && last.line !== next.line)) return null;
  if (last.verse !== next.verse) {
    const [from, into] = [next.verse, last.verse];
    if (cells.findLast((cell) => cell.verse === from)?.line === next.line) {
      joinGroups(cells, "verse", into, from);
    }
    for (const cell of cells) if (cell.line === next.line) cell.verse = into;
    [from.start, into.end] = [undefined, undefined];
    for (const verse of [from, into]) markEdited(verse);
  }
  joinGroups(cells, "line", last.line, next.line);
  markEdited(last.line);
  const line = last.line as Group;
  if (part.lane === "words" && last.word && next.word) {
    last.word = { ...last.word, text: last.word.text + next.word.text };
  }
  // Only words can share a line, so a cell with none becomes a part of the other.
  const gone = part.lane === "words" || !next.word ? next : last.word ? undefined : last;
  if (gone === last) line.start = last.start;
  else if (gone && part.lane === "lines" && last.word) line.end = next.end;
  else if (gone) last.end = next.end;
  cells = cells.filter((cell) => cell !== gone);
  const edit = editOf(result, formOf(cells, result.form), part);
  return part.lane === "words"
    ? { ...edit, unplaced: { span: roomOf(result, cells, [last]) } }
    : edit;
}

/** Where a line or a verse was is recorded, so that Python does not find it again. */
export function removePart(result: Result, part: Part): FormEdit | null {
  const all = cellsOf(result.form);
  const own = cellsIn(all, result.form, part);
  const [first, item] = [own[0], itemOf(result.form, part)];
  if (!first || !item) return null;
  const at = all.indexOf(first);
  const cells = [...all.slice(0, at), ...all.slice(at + own.length)];
  if (part.lane === "words" && !cells.some((cell) => cell.line === first.line) && first.line) {
    first.line.item = { ...first.line.item, text: "" };
    cells.splice(at, 0, { ...first, word: undefined });
  }
  if (part.lane === "words") markEdited(first.line);
  const gone = (key: "line" | "verse") => {
    const left = new Set(cells.map((cell) => cell[key]));
    return [...new Set(own.map((cell) => cell[key]))].flatMap((group) =>
      group && !left.has(group)
        ? [{ start: group.item.start, end: group.item.end, text: `${key}s` }]
        : [],
    );
  };
  const deleted = [...result.form.deleted, ...gone("verse"), ...gone("line")];
  const form = {
    ...formOf(cells, result.form),
    deleted: deleted.sort((a, b) => a.start - b.start),
  };
  return editOf(result, form, undefined, timesOf(item));
}

/** A line over the phrase at a time that has none, in the nearest verse or as a verse of its own. */
export function addPart(result: Result, lane: Lane, time: number): FormEdit | null {
  const cells = cellsOf(result.form);
  const after = cells.findIndex((cell) => cell.end > time);
  const at = after < 0 ? cells.length : after;
  const holder = cells[at];
  // A verse with no lines gives way to its first.
  const bare =
    holder && !holder.line && holder.start <= time && lane === "lines" ? holder : undefined;
  const [last, next] = [cells[at - 1], cells[bare ? at + 1 : at]];
  if (last?.line && last.line === next?.line) return null;
  const phrase = spansBetween(phrasesOf(result), [time, time])[0] ?? [time - 0.5, time + 0.5];
  const [low, high] = excerptOf(result);
  const start = Math.max(phrase[0], last?.line?.end ?? last?.end ?? low);
  const end = Math.min(phrase[1], next?.line?.start ?? next?.start ?? high);
  if (end - start < SHORTEST_LINE_S || time < start || time > end) return null;
  const isLastNearer = last && (!next || start - last.end < next.start - end);
  const near = bare ?? (isLastNearer ? last : next);
  const isJoining = last?.verse === next?.verse || lane === "lines";
  const verse = near && isJoining && (near.line || bare) ? near.verse : newGroup({ edited: true });
  if (bare) Object.assign(verse, { start: bare.start, end: bare.end });
  const cell = { start, end, line: newGroup({ edited: true }), verse };
  cells.splice(at, bare ? 1 : 0, cell);
  return editOf(result, formOf(cells, result.form), partOf(cells, lane, cell));
}

export function nameVerse(result: Result, index: number, text: string): FormEdit | null {
  const { form } = result;
  if ((form.verses[index]?.text ?? text) === text) return null;
  const verses = form.verses.map((it, i) => (i === index ? { ...it, text, edited: true } : it));
  return editOf(result, { ...form, verses }, { lane: "verses", index });
}
