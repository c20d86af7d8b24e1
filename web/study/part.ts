// The part of a result that is compared. It follows pyhost/jondo/_document/excerpt.py, and `_Take`
// in pyhost/jondo/_study/pages.py.

import { isDoubtful } from "../editor/review.ts";
import { FRAME_RATE, toFrames } from "../music/curve.ts";
import { FORM_LAYERS, type Form, type Item } from "../music/form.ts";
import { linesOf, type SungLine } from "../music/lines.ts";
import { endOf, type Note, SLACK_S, spanOf, toMidi } from "../music/notes.ts";
import { firstThat } from "../music/numbers.ts";
import { phrasesOf } from "../music/phrases.ts";
import { excerptOf, type Result } from "../music/result.ts";
import { covers, extentOf, type Span } from "../music/spans.ts";
import type { Passage } from "./core.ts";
import type { Take } from "./data.ts";
import { type Melody, melodyOf } from "./melody.ts";
import { heldSyllables } from "./sung-words.ts";

const EXACT_S = 1e-9;
const MARGIN_S = 2; // heard before and after the notes
const BEYOND_SPAN_S = 0.3; // the most of that, outside a stretch that was asked for
const LEVEL_DB = -16; // of a loud note, as in pyhost/jondo/_render/page_sound.py
const MOST_GAIN_DB = 30;

export interface Input {
  readonly name: string;
  readonly result: Result;
  /** Only this stretch. Its verses and lines keep the numbers of the whole. */
  readonly span?: Span;
}

export interface Part {
  readonly result: Result;
  readonly melody: Melody;
  readonly phrases: readonly Passage[];
  readonly lines: readonly SungLine[];
  readonly verses: readonly (Item & { readonly verse: number })[];
}

/** No one sings outside. A note across an edge is cut there, or dropped if little is left. */
function cut(result: Result, [first, last]: Span): Result {
  const shortest = Number(result.options.min_duration ?? 0.05);
  const notes = result.notes.flatMap((note) => {
    const onset = Math.max(note.onset, first);
    const duration = Math.min(endOf(note), last) - onset;
    if (duration > note.duration - EXACT_S) return note;
    return duration > shortest - EXACT_S ? { ...note, onset, duration } : [];
  });
  const frameAt = (time: number) => Math.ceil((time - EXACT_S) * FRAME_RATE);
  const pitch = result.pitch.slice().fill(0, 0, frameAt(first)).fill(0, frameAt(last));
  const clipped = (items: readonly Item[]) =>
    items
      .filter(({ start, end }) => start < last && end > first)
      .map((it) => ({ ...it, start: Math.max(it.start, first), end: Math.min(it.end, last) }));
  const layers = FORM_LAYERS.map((name) => [name, clipped(result.form[name])]);
  return { ...result, notes, pitch, form: Object.fromEntries(layers) as Form };
}

function phrasesWithNotes(result: Result): Passage[] {
  const phrases = phrasesOf(result).map(([start, end]) => ({ start, end, notes: [] as number[] }));
  for (const [index, { onset }] of result.notes.entries()) {
    // A phrase's times are rounded to the microsecond.
    phrases[firstThat(phrases, ({ start }) => start > onset + 1e-6) - 1]?.notes.push(index);
  }
  return phrases;
}

export function partOf({ result: whole, span }: Input): Part {
  const result = span ? cut(whole, span) : whole;
  const inWhole = (layer: "verses" | "lines", number: number) =>
    number + (span ? firstThat(whole.form[layer], ({ end }) => end > span[0]) : 0);
  return {
    result,
    melody: melodyOf(result),
    phrases: phrasesWithNotes(result),
    lines: linesOf(result).map((it) => ({
      ...it,
      verse: it.verse && inWhole("verses", it.verse),
      line: it.line && inWhole("lines", it.line),
    })),
    verses: result.form.verses.map((it, i) => ({ ...it, verse: inWhole("verses", i + 1) })),
  };
}

/** The gain that brings takes level, so that they can be heard in turn. */
function levellingDb(notes: readonly Note[]): number {
  const levels = notes.map((note) => note.loudness_db).sort((a, b) => a - b);
  const at = 0.9 * (levels.length - 1);
  const [below = 0, above = below] = levels.slice(Math.floor(at));
  const loud = below + (above - below) * (at % 1);
  return loud < 0 ? Math.min(LEVEL_DB - loud, MOST_GAIN_DB) : 0;
}

/** What is drawn and heard of it. */
export function takeOf({ name, span }: Input, { result, melody, phrases }: Part): Take {
  const [from, to] = extentOf(phrases.map(({ start, end }) => [start, end]));
  const [first, last] = excerptOf(result);
  const earliest = Math.max(from - MARGIN_S, first, span ? span[0] - BEYOND_SPAN_S : 0);
  const start = Math.floor(earliest * FRAME_RATE) / FRAME_RATE;
  const end = Math.min(to + MARGIN_S, last, span ? span[1] + BEYOND_SPAN_S : Infinity);
  const frames = result.pitch.subarray(toFrames(start), toFrames(end));
  return {
    name,
    span: [start, end],
    tonic: result.tonic,
    mode: result.mode,
    tuning_hz: result.tuning_hz,
    gain_db: levellingDb(melody),
    curve: Array.from(frames, (hz) => (hz > 0 ? toMidi(hz, 440) : 0)),
    notes: melody.map((note) => ({
      onset: note.onset,
      duration: note.duration,
      midi: note.midi,
      sung: note.sung,
      loudness_db: LEVEL_DB,
      confidence:
        note.edited || covers(result.checked, spanOf(note), SLACK_S) ? 1 : note.confidence,
      doubtful: isDoubtful(result, note),
    })),
    syllables: heldSyllables(result).map(({ first, last, text, endsWord }) => ({
      start: (melody[first] as Note).onset,
      end: endOf(melody[last] as Note),
      text,
      ends_word: endsWord,
    })),
  };
}
