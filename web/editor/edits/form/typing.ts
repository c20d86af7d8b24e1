// New words for a word, a line, a verse or the whole recording. Those that are still there keep
// their times and their pins.

import { type Lyrics, wordsOf, writeLyrics } from "../../../formats/lyrics.ts";
import { type Form, type Item, type Part, timesOf } from "../../../music/form.ts";
import { SLACK_S } from "../../../music/notes.ts";
import { excerptOf, type Result } from "../../../music/result.ts";
import type { Span } from "../../../music/spans.ts";
import {
  type Cell,
  cellsIn,
  cellsOf,
  editOf,
  extentOfAll,
  type FormEdit,
  formOf,
  type Group,
  markEdited,
  newGroup,
  partOf,
  roomOf,
  runsOf,
} from "./cells.ts";
import { matchWords } from "./matching.ts";
import { makeRoom, spreadLines, spreadWords } from "./spreading.ts";
import { bothNames, removePart } from "./structure.ts";

const ADDED_WORD_S = 0.2;
const LEEWAY_S = 0.3; // a consonant comes before the first note

function lyricsIn(cells: readonly Cell[]): Lyrics {
  const wordsIn = (line: Cell[]) =>
    line.flatMap((cell) => wordsOf((cell.word ?? cell.line?.item)?.text ?? ""));
  return runsOf(cells, (cell) => cell.verse)
    .map((verse) => runsOf(verse, (cell) => cell.line).map(wordsIn))
    .map((verse) => verse.filter((line) => line.length))
    .filter((verse) => verse.length);
}

/** Of a part, or of the whole. */
export function lyricsOf(form: Form, part?: Part): Lyrics {
  const cells = cellsOf(form);
  return lyricsIn(part ? cellsIn(cells, form, part) : cells);
}

/** Each name goes to the verse that shares most time with its own, which stays if none does. */
export function withNames(form: Form, named: readonly Item[]): Form {
  const verses = [...form.verses];
  for (const old of named) {
    const shared = verses.map((it) => Math.min(it.end, old.end) - Math.max(it.start, old.start));
    const best = shared.indexOf(Math.max(...shared));
    const verse = (shared[best] ?? 0) > 0 ? verses[best] : undefined;
    if (verse) verses[best] = { ...verse, text: bothNames(verse.text, old.text), edited: true };
    else verses.push(old);
  }
  return { ...form, verses: verses.sort((a, b) => a.start - b.start) };
}

/** The lines stay, with no words. */
function emptied(own: readonly Cell[]): Cell[] {
  return runsOf(own, (cell) => cell.line ?? cell).map((run) => {
    const { word, line, verse } = run[0] as Cell;
    if (line?.item.text) {
      // Only a start that a person set may pin the next words that are typed here.
      line.item = { ...line.item, text: "", edited: word?.edited };
      markEdited(verse);
    }
    return { ...extentOfAll(run), line, verse };
  });
}

/** A text that is much shorter than the singing is that of its first verses, or of its last. */
function versesFor(added: Cell[], old: Cell[], fromEnd: boolean): Cell[] {
  const lines = (cells: Cell[]) => runsOf(cells, (cell) => cell.line).length;
  const [verses, count] = [runsOf(old, (it) => it.verse), runsOf(added, (it) => it.verse).length];
  const some = (fromEnd ? verses.slice(-count) : verses.slice(0, count)).flat();
  const misses = (cells: Cell[]) => Math.abs(lines(cells) - lines(added));
  return misses(some) < misses(old) ? some : old;
}

/** One new text, on its way into the place of the old cells. */
class Retyping {
  private readonly fresh: Cell[];
  /** The old cell of each new one that has one. */
  private readonly origins = new Map<Cell | undefined, Cell>();
  readonly cells: Cell[] = [];
  readonly untouched = new Set<Cell>();

  constructor(
    private readonly result: Result,
    private readonly old: Cell[],
    lyrics: Lyrics,
    private readonly room: Span,
    private readonly willBeHeard: boolean,
  ) {
    this.fresh = lyrics.flatMap((lines) => {
      const verse = newGroup();
      return lines.flatMap((words) => {
        const line = newGroup({ text: words.join(" "), edited: true });
        const untimed = { start: 0, end: 0 };
        return words.map((text) => ({ ...untimed, word: { ...untimed, text }, line, verse }));
      });
    });
    this.match();
    let [added, from, last] = [[] as Cell[], 0, undefined as Cell | undefined];
    for (const cell of [...this.fresh, undefined]) {
      const origin = this.origins.get(cell);
      if (cell && !origin) {
        added.push(cell);
        continue;
      }
      const to = origin ? old.indexOf(origin, from) : old.length;
      this.fillGap(added, old.slice(from, to), last, cell);
      if (cell) this.cells.push(cell);
      [added, from, last] = [[], to + 1, cell];
    }
  }

  private match(): void {
    const tokens = (cells: Cell[]) =>
      cells.map(({ word, line }, i) => ({
        text: word?.text ?? "",
        startsLine: line !== cells[i - 1]?.line,
      }));
    const words = this.old.filter((cell) => cell.word);
    matchWords(tokens(words), tokens(this.fresh)).forEach((index, i) => {
      const [cell, origin] = [this.fresh[i], words[index]];
      if (!cell?.word || !cell.line || !origin?.word) return;
      const { text } = cell.word;
      const word = text === origin.word.text ? origin.word : { ...origin.word, text };
      Object.assign(cell, { start: origin.start, end: origin.end, word });
      this.origins.set(cell, origin);
      if (origin.line?.item.text === cell.line.item.text) Object.assign(cell.line, origin.line);
    });
  }

  /** Puts the `added` words between two that stay, where the `gone` cells were. */
  private fillGap(added: Cell[], gone: Cell[], last?: Cell, next?: Cell): void {
    const { notes } = this.result;
    const [before, after] = [this.origins.get(last), this.origins.get(next)];
    const isInLine = last !== undefined && last.line === next?.line;
    const head = added.filter((cell) => cell.line === last?.line);
    const tail = added.slice(head.length).filter((cell) => cell.line === next?.line);
    const lines = added.slice(head.length, added.length - tail.length);
    const oldHead = gone.filter((cell) => isInLine || cell.line === before?.line);
    const oldTail = gone.slice(oldHead.length).filter((cell) => cell.line === after?.line);
    const oldLines = gone.slice(oldHead.length, gone.length - oldTail.length);

    if (head.length && oldHead.length) spreadWords(head, timesOf(extentOfAll(oldHead)), notes);
    else if (last && head.length) spreadWords([last, ...head], timesOf(last), notes);
    else if (last && oldHead[0] && oldHead[0].start - last.end < SLACK_S) {
      last.end = extentOfAll(oldHead).end;
    }
    if (next && tail.length) {
      const early: Span = [next.start - tail.length * ADDED_WORD_S, next.start];
      spreadWords(tail, oldTail.length ? timesOf(extentOfAll(oldTail)) : early, notes);
    }
    let taken: Cell[] = [];
    if (lines.length) {
      taken = this.willBeHeard ? oldLines : versesFor(lines, oldLines, !last && Boolean(next));
      const from = (head.at(-1) ?? last)?.end ?? this.room[0];
      const to = (tail[0] ?? next)?.start ?? this.room[1];
      spreadLines(lines, taken, [Math.min(from, to), to], notes);
    } else if (oldLines.some((cell) => cell.word)) markEdited((last ?? next)?.line);

    const isTaken = new Set(taken);
    const kept = oldLines.filter(
      (cell) => !cell.word && !cell.line?.item.text && !isTaken.has(cell),
    );
    for (const cell of kept) this.untouched.add(cell);
    const isKeptFirst = kept[0] && lines[0] && kept[0].start < lines[0].start;
    const middle = isKeptFirst ? [...kept, ...lines] : [...lines, ...kept];
    for (const cell of [...head, ...middle, ...tail]) this.cells.push(cell);
  }

  /** A line with no words stays with its verse, or joins that which now stands on both its sides. */
  private adoptUntouched(replaced: readonly Group[]): void {
    const { cells, untouched } = this;
    const heirs = new Map([...this.origins].map(([cell, origin]) => [origin.verse, cell?.verse]));
    let next = 0;
    cells.forEach((cell, i) => {
      if (!untouched.has(cell)) return;
      for (next = Math.max(next, i); untouched.has(cells[next] as Cell); ) next++;
      const [before, after] = [cells[i - 1]?.verse, cells[next]?.verse];
      const heir = heirs.get(cell.verse);
      if (before && (before === after || before === heir)) cell.verse = before;
      else if (after && after === heir) cell.verse = after;
      else if (replaced.includes(cell.verse)) cell.verse = before ?? after ?? cell.verse;
    });
  }

  /** Gives the new verses the names and the edges of the old. Returns the names that are left. */
  settleVerses(): Item[] {
    const distinct = (some: Cell[]) => [...new Set(some.map((cell) => cell.verse))];
    const all = distinct(this.old);
    const olds = distinct(this.old.filter((cell) => !this.untouched.has(cell)));
    const news = distinct(this.fresh);
    this.adoptUntouched(olds);
    const places = new Map([...olds.entries(), ...news.entries()].map(([i, it]) => [it, i]));
    const areSame =
      olds.length === news.length &&
      [...this.origins].every(
        ([cell, it]) => places.get(cell?.verse ?? it.verse) === places.get(it.verse),
      );
    for (const [i, verse] of news.entries()) {
      if (areSame) Object.assign(verse, olds[i]);
      else if (this.origins.size) markEdited(verse);
    }
    const kept = new Set(this.cells.map((cell) => cell.verse.item));
    return all.map(({ item }) => item).filter((item) => item.text && !kept.has(item));
  }
}

/** As the text of its line. */
function withWord(cells: Cell[], cell: Cell, lyrics: Lyrics): [Cell[], Lyrics] {
  const line = cells.filter((it) => it.line === cell.line);
  const words = line.flatMap((it) => (it === cell ? lyrics.flat(2) : (it.word?.text ?? [])));
  return [line, [[words]]];
}

/**
 * With no `part`, of the whole recording. If the words `willBeHeard` by a core, the times that
 * they get here stand only until then.
 */
export function retype(
  result: Result,
  part: Part | undefined,
  typed: Lyrics,
  willBeHeard: boolean,
): FormEdit | null {
  const all = cellsOf(result.form);
  const chosen = part ? cellsIn(all, result.form, part) : all;
  if ((part && !chosen[0]) || writeLyrics(lyricsIn(chosen)) === writeLyrics(typed)) return null;
  if (part?.lane === "words" && !typed.length) return removePart(result, part);
  const [own, lyrics] =
    part?.lane === "words" ? withWord(all, chosen[0] as Cell, typed) : [chosen, typed];
  const at = own[0] ? all.indexOf(own[0]) : 0;
  const [before, after] = [all.slice(0, at), all.slice(at + own.length)];
  const limits = excerptOf(result);
  const place = own.length ? timesOf(extentOfAll(own)) : limits;
  if (!lyrics.length) {
    const form = formOf([...before, ...emptied(own), ...after], result.form);
    return editOf(result, form, part, place);
  }

  const room: Span = [before.at(-1)?.end ?? limits[0], after[0]?.start ?? limits[1]];
  const isInVerse = part !== undefined && part.lane !== "verses";
  const retyping = new Retyping(
    result,
    own,
    isInVerse ? [lyrics.flat()] : lyrics,
    room,
    willBeHeard,
  );
  const fresh = retyping.cells;
  if (isInVerse) for (const cell of fresh) cell.verse = (own[0] as Cell).verse;
  const names = isInVerse ? [] : retyping.settleVerses();
  makeRoom(fresh, (cell) => Boolean(cell.word && !cell.word.edited), room);
  const cells = [...before, ...fresh, ...after];
  const form = withNames(formOf(cells, result.form), names);

  const first = fresh.find((cell) => cell.word) as Cell;
  const near: Span = [
    Math.max(room[0], place[0] - LEEWAY_S),
    Math.min(room[1], place[1] + LEEWAY_S),
  ];
  const span = !part ? limits : own.some((it) => it.word) ? roomOf(result, cells, fresh) : near;
  const kept = part?.lane === "words" ? part : part && partOf(cells, part.lane, first);
  const setEnds = own.filter((it) => !it.word && it.line?.item.edited).map((it) => it.end);
  const unplaced = { span, isNewText: true, names, setEnds };
  return { ...editOf(result, form, kept, place), unplaced };
}
