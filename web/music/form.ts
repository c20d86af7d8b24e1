// Verses, lines, words and syllables, as in pyhost/jondo/_document/form.py. Each layer is in order,
// and none of its items overlaps another.

import { firstThat } from "./numbers.ts";
import type { Span } from "./spans.ts";

export interface Extent {
  readonly start: number; // s
  readonly end: number;
}

/** It may have other keys too, which are saved as they came. */
export interface Item extends Extent {
  readonly text: string;
  /** A person set it. Of a word: its start is pinned. */
  readonly edited?: boolean;
}

export type Layers = Readonly<Record<string, readonly Item[]>>;

/** The last is where a person took a verse or a line away, with that layer's name as its text. */
export const FORM_LAYERS = ["verses", "lines", "words", "syllables", "deleted"] as const;
export type Form = Readonly<Record<(typeof FORM_LAYERS)[number], readonly Item[]>>;

/** The layers that a person sees and edits, from the top down. */
export const LANES = ["words", "lines", "verses"] as const;
export type Lane = (typeof LANES)[number];

/** One word, line or verse. */
export interface Part {
  readonly lane: Lane;
  readonly index: number;
}

export const timesOf = ({ start, end }: Extent): Span => [start, end];
export const middleOf = ({ start, end }: Extent): number => (start + end) / 2;
export const itemOf = (form: Form, { lane, index }: Part): Item | undefined => form[lane][index];

export const holdsWork = (form: Form): boolean =>
  form.deleted.length > 0 ||
  form.verses.some((verse) => verse.text) ||
  FORM_LAYERS.some((name) => form[name].some((item) => item.edited));

/** Whether it says more than the core would find again. */
export const isSettled = (form: Form): boolean =>
  form.words.length > 0 || form.lines.some((line) => line.text) || holdsWork(form);

/** Files and drafts of earlier releases have no form, and get the one that was `found`. */
export const completed = (form: Form, found: Form): Form =>
  FORM_LAYERS.some((name) => form[name].length) ? form : found;

function inARow(items: readonly Item[] = []): Item[] {
  return [...items]
    .sort((a, b) => a.start - b.start)
    .map((item, i, all) => ({ ...item, end: Math.min(item.end, all[i + 1]?.start ?? Infinity) }));
}

/** The form among a file's layers, and the rest of them. */
export function partLayers(layers: Layers = {}): [Form, Layers] {
  const { verses, lines, words, syllables, deleted = [], ...rest } = layers;
  const form = {
    verses: inARow(verses),
    lines: inARow(lines),
    words: inARow(words),
    syllables: inARow(words?.length === 0 ? [] : syllables),
    deleted,
  };
  return [form, rest];
}

export function joinLayers(form: Form, layers?: Layers): Layers {
  const held = FORM_LAYERS.filter((name, i) => i < 2 || form[name].length);
  return {
    ...partLayers(layers)[1],
    ...Object.fromEntries(held.map((name) => [name, form[name]])),
  };
}

/** The index of the item that holds a time, or else of the nearest; -1 if there is none. */
export function indexNear(items: readonly Extent[], time: number): number {
  const after = firstThat(items, (item) => item.end > time);
  const [last, next] = [items[after - 1], items[after]];
  return !next || (last && time - last.end < next.start - time) ? after - 1 : after;
}

/** The verse of a line, and the line's place in it, both from 1. */
export function numbersOfLine({ verses, lines }: Form, index: number): [number, number] {
  const verse = indexNear(verses, middleOf(lines[index] ?? { start: 0, end: 0 }));
  const first = firstThat(lines, (line) => indexNear(verses, middleOf(line)) >= verse);
  return [verse + 1, index - first + 1];
}
