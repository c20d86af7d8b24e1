// Moving words, lines and verses in time. Words are pushed along, but never a pinned one.

import { BREATH_S, FRAME_RATE } from "../../../music/curve.ts";
import { itemOf, middleOf, type Part } from "../../../music/form.ts";
import { endOf, firstNoteAfter, SLACK_S } from "../../../music/notes.ts";
import { clamp } from "../../../music/numbers.ts";
import { excerptOf, type Result } from "../../../music/result.ts";
import type { Side } from "../notes.ts";
import {
  type Cell,
  cellsIn,
  cellsOf,
  editOf,
  extentOfAll,
  type FormEdit,
  formOf,
  markEdited,
  pin,
  roomOf,
  runsOf,
} from "./cells.ts";

export const SHORTEST_LINE_S = 0.1;
const SHORTEST_WORD_S = 0.03;
const PUSHED_WORD_S = 0.15; // where there is room, so that it can still be grasped
const FAR_S = 1;

const onFrame = (time: number): number => Math.round(time * FRAME_RATE) / FRAME_RATE;
const isFixed = ({ word }: Cell): boolean => !word || Boolean(word.edited);
const opposite = (side: Side): Side => (side === "start" ? "end" : "start");

/** Limits that never force a move. */
const within = (time: number, now: number, low: number, high: number): number =>
  clamp(time, Math.min(low, now), Math.max(high, now));

/** When the singer next breathes. */
function breathAfter({ notes }: Result, time: number): number {
  let end = time;
  for (let i = firstNoteAfter(notes, time); i < notes.length; i++) {
    const note = notes[i];
    if (!note || note.onset - end >= BREATH_S) break;
    end = endOf(note);
  }
  return end;
}

function moveWordStart(result: Result, cells: Cell[], cell: Cell, to: number): void {
  const [at, old] = [cells.indexOf(cell), cell.start];
  const [first, last] = excerptOf(result);
  const wall = cells.findLastIndex((it, i) => i < at && isFixed(it));
  const next = cells.findIndex((it, i) => i > at && isFixed(it));
  const behind = cells.slice(wall + 1, at).reverse();
  const ahead = cells.slice(at + 1, next < 0 ? undefined : next);
  const before = cells[wall];
  const low = before?.word ? before.start + SHORTEST_WORD_S : (before?.end ?? first);
  const high = cells[next]?.start ?? last;
  const time = within(
    to,
    old,
    low + behind.length * SHORTEST_WORD_S,
    high - (ahead.length + 1) * SHORTEST_WORD_S,
  );
  if (time === old) return;
  const [way, pushed] = time > old ? [1, ahead] : [-1, behind];
  const room = way > 0 ? (high - time) / (ahead.length + 1) : (time - low) / behind.length;
  const step = Math.min(PUSHED_WORD_S, room);

  const previous = cells[at - 1];
  if (previous && previous.line === cell.line && old - previous.end < SLACK_S) previous.end = time;
  const breath = Math.max(breathAfter(result, time), time + PUSHED_WORD_S);
  const hasLeft = time > cell.end - SHORTEST_WORD_S || (old - time > FAR_S && breath < old);
  Object.assign(cell, { start: time, end: hasLeft ? Math.min(breath, high) : cell.end });
  let front = time;
  for (const other of pushed) {
    if (way * (other.start - front) >= SHORTEST_WORD_S - SLACK_S) break;
    other.start = front += way * step;
    other.end = Math.max(other.end, other.start + step);
  }
}

function moveWordEnd(result: Result, cells: Cell[], cell: Cell, to: number): void {
  if (to < cell.start + SHORTEST_WORD_S && !cell.word?.edited) {
    moveWordStart(result, cells, cell, to - PUSHED_WORD_S);
  }
  const high = cells[cells.indexOf(cell) + 1]?.start ?? excerptOf(result)[1];
  cell.end = within(to, cell.end, cell.start + SHORTEST_WORD_S, high);
}

/** Of a line with no words. It takes time from another such line, and a joined one follows it. */
function moveBareEdge(result: Result, cells: Cell[], cell: Cell, side: Side, to: number): void {
  const [way, far] = [side === "start" ? -1 : 1, opposite(side)];
  const other = cells[cells.indexOf(cell) + way];
  const yields = other?.line && !other.word;
  const outer = yields
    ? other[side] - way * SHORTEST_LINE_S
    : (other?.[far] ?? excerptOf(result)[way < 0 ? 0 : 1]);
  const inner = cell[far] + way * SHORTEST_LINE_S;
  const old = cell[side];
  cell[side] = way < 0 ? within(to, old, outer, inner) : within(to, old, inner, outer);
  if (!yields || cell[side] === old) return;
  const isJoined = other.verse === cell.verse && Math.abs(other[far] - old) < SLACK_S;
  if (!isJoined && way * (cell[side] - other[far]) <= 0) return;
  other[far] = cell[side];
  markEdited(other.line);
}

function moveCellEdge(result: Result, cells: Cell[], cell: Cell, side: Side, to: number): void {
  if (!cell.word) moveBareEdge(result, cells, cell, side, to);
  else (side === "start" ? moveWordStart : moveWordEnd)(result, cells, cell, to);
  pin(cell);
}

function moveLineEdge(result: Result, cells: Cell[], cell: Cell, side: Side, to: number): void {
  moveCellEdge(result, cells, cell, side, to);
  if (cell.line) cell.line[side] = undefined;
  markEdited(cell.line);
}

/**
 * Outwards, it takes whole lines from the next verse. Inwards, it drops lines with no words, and
 * pushes words. Returns the cells that are left.
 */
function moveVerseEdge(result: Result, all: Cell[], own: Cell[], side: Side, to: number): Cell[] {
  const [way, far] = [side === "start" ? -1 : 1, opposite(side)];
  const inward = way < 0 ? [...own] : [...own].reverse();
  const isPassed = (cell?: Cell) => cell && !cell.word && way * (cell[far] - to) > -SHORTEST_LINE_S;
  const dropped = new Set<Cell | undefined>();
  while (inward.length > 1 && isPassed(inward[0])) dropped.add(inward.shift());
  const cells = all.filter((cell) => !dropped.has(cell));
  const outermost = inward[0] as Cell;
  const { verse } = outermost;
  markEdited(verse);
  if (!outermost.line || way * (to - outermost[side]) < 0) {
    moveLineEdge(result, cells, outermost, side, to);
    verse[side] = undefined;
    return cells;
  }
  const other = cells[cells.indexOf(outermost) + way]?.verse;
  const lines = runsOf(
    cells.filter((cell) => cell.verse === other),
    (cell) => cell.line,
  );
  const [nearest, ...rest] = way < 0 ? lines.reverse() : lines;
  for (const line of nearest ? [nearest, ...rest].slice(0, -1) : []) {
    if (way * (to - middleOf(extentOfAll(line))) <= 0) break;
    for (const cell of line) cell.verse = verse;
    markEdited(other);
  }
  if (other && way * (to - (other[far] ?? to)) > 0) other[far] = to;
  verse[side] = clamp(to, ...excerptOf(result));
  return cells;
}

function finished(result: Result, cells: Cell[], part: Part, side: Side): FormEdit | null {
  const form = formOf(cells, result.form);
  const [old, item] = [itemOf(result.form, part), itemOf(form, part)];
  if (!old || !item || Math.abs(old[side] - item[side]) < SLACK_S) return null;
  const moved = cells.filter((cell) => cell.word && cell.word.start !== cell.start);
  const openEnded = moved
    .filter(({ word, end }) => side === "start" && word?.edited && word.end !== end)
    .map((cell) => cell.start);
  const unplaced = moved.length ? { span: roomOf(result, cells, moved), openEnded } : undefined;
  return { ...editOf(result, form, part, [item[side], item[side]]), unplaced };
}

/** A word is pinned by this, and so is the word at the edge of a line or a verse. */
export function movePartEdge(result: Result, part: Part, side: Side, to: number): FormEdit | null {
  let cells = cellsOf(result.form);
  const [own, time] = [cellsIn(cells, result.form, part), onFrame(to)];
  const cell = own.at(side === "start" ? 0 : -1);
  if (!cell) return null;
  if (part.lane === "verses") cells = moveVerseEdge(result, cells, own, side, time);
  else (part.lane === "lines" ? moveLineEdge : moveCellEdge)(result, cells, cell, side, time);
  return finished(result, cells, part, side);
}

/** A whole line with its words, as far as there is room beside it. */
export function moveLine(result: Result, part: Part, to: number): FormEdit | null {
  const cells = cellsOf(result.form);
  const own = cellsIn(cells, result.form, part);
  const [first, last] = [own[0], own.at(-1)];
  if (!first?.line || !last) return null;
  const [start, end] = excerptOf(result);
  const by = within(
    onFrame(to) - first.line.item.start,
    0,
    (cells[cells.indexOf(first) - 1]?.end ?? start) - first.start,
    (cells[cells.indexOf(last) + 1]?.start ?? end) - last.end,
  );
  for (const cell of own) Object.assign(cell, { start: cell.start + by, end: cell.end + by });
  Object.assign(first.line, { start: undefined, end: undefined });
  pin(first);
  markEdited(first.line);
  return finished(result, cells, part, "start");
}

export function unpin(result: Result, part: Part): FormEdit | null {
  const cells = cellsOf(result.form);
  const pinned = cellsIn(cells, result.form, part).filter((cell) => cell.word?.edited);
  if (!pinned.length) return null;
  for (const cell of pinned) {
    if (!cell.word) continue;
    const { edited: _, ...word } = cell.word;
    cell.word = word;
    markEdited(cell.line);
  }
  const unplaced = { span: roomOf(result, cells, pinned) };
  return { ...editOf(result, formOf(cells, result.form), part), unplaced };
}
