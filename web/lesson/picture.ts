// A stretch of a line as a drawing: its curve, its notes with their names, and its words. It is SVG,
// so that the screen and the printed page show the same, each in its own colours.

import "./picture.css";
import { FRAME_RATE, LEAP, toFrames } from "../music/curve.ts";
import type { SungLine } from "../music/lines.ts";
import { endOf, type Note, notesMostlyIn, toMidi } from "../music/notes.ts";
import { wrapped } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { className, noteName } from "../music/spelling.ts";
import { type NoteText, noteTexts } from "../music/syllables.ts";
import { svg } from "../view/dom.ts";
import type { PitchRange } from "../view/pitch-axis.ts";
import { usualNaming } from "../words/keys.ts";
import { movedKey } from "./lines.ts";

export const GUTTER = 38; // pixels, for the names of the pitches
export const LANE = 28; // pixels, for the words
const NAME = { size: 12, height: 13 }; // pixels, as in picture.css
const WORD_SIZE = 16;
const SPACE = 6; // pixels between words
const HYPHEN = 6;
const THICKEST = 14; // pixels, of a note

export interface Frame {
  readonly width: number; // pixels
  readonly height: number;
  readonly span: Span;
  readonly range: PitchRange;
}

/** A time in seconds and a MIDI number; or nothing, where no one sings. */
export type Point = readonly [time: number, midi: number] | null;

const textsByResult = new WeakMap<Result, Map<number, NoteText>>();
const ruler = document.createElement("canvas").getContext("2d");

function widthOf(text: string, size: number): number {
  if (!ruler) return text.length * size;
  ruler.font = `${size}px system-ui, sans-serif`;
  return ruler.measureText(text).width;
}

/** The text that starts on each of the line's notes, in their order. */
export function textsOf(result: Result, line: SungLine): (NoteText | undefined)[] {
  const texts = textsByResult.get(result) ?? noteTexts(result.form, result.notes);
  textsByResult.set(result, texts);
  return line.notes.map((index) => texts.get(index));
}

export const notesOf = ({ notes }: Result, line: SungLine): Note[] =>
  line.notes.map((index) => notes[index] as Note);

/** The line's pitches with `margin` semitones on each side, and `least` semitones in all. */
export function rangeOf(result: Result, line: SungLine, margin: number, least: number): PitchRange {
  const labels = notesOf(result, line).map((note) => note.midi);
  const [low, high] = [Math.min(...labels), Math.max(...labels)];
  const room = Math.max(margin, (least - high + low) / 2);
  return [low - room, high + room];
}

/** A point for each frame of the span, on the recording's tuning. */
export function curveIn({ pitch, tuning_hz }: Result, [start, end]: Span): Point[] {
  const first = Math.max(toFrames(start), 0);
  return Array.from(pitch.subarray(first, toFrames(end) + 1), (hz, i) =>
    hz > 0 ? [(first + i) / FRAME_RATE, toMidi(hz, tuning_hz)] : null,
  );
}

export class LinePicture {
  readonly element: SVGElement;
  /** It holds the curves, and cuts off what strays out of the range. */
  readonly plot: SVGElement;
  private readonly floor: number;

  /** Pitches lie where they were sung, and are named as they sound when moved by `key` semitones. */
  constructor(
    private readonly result: Result,
    private readonly line: SungLine,
    private readonly key: number,
    readonly frame: Frame,
  ) {
    const { width, height, span } = frame;
    this.floor = height - (line.text ? LANE : 0);
    const notes = notesMostlyIn(notesOf(result, line), span);
    const sung: Span = [Math.max(line.start, span[0]), Math.min(line.end, span[1])];
    const curve = svg("path", { class: "curve", d: this.path(curveIn(result, sung)) });
    this.plot = svg("svg", { width, height: this.floor }, curve);
    this.element = svg(
      "svg",
      { class: "picture", width, height, viewBox: `0 0 ${width} ${height}` },
      ...this.pitches(),
      ...notes.map((note) => this.bar(note)),
      this.plot,
      ...this.names(notes),
      ...this.syllables(new Set(notes)),
    );
  }

  x(time: number): number {
    const { width, span } = this.frame;
    return GUTTER + ((time - span[0]) / (span[1] - span[0])) * (width - GUTTER);
  }

  y(midi: number): number {
    const [low, high] = this.frame.range;
    return ((high - midi) / (high - low)) * this.floor;
  }

  timeAt(x: number): number {
    const { width, span } = this.frame;
    return span[0] + ((x - GUTTER) / (width - GUTTER)) * (span[1] - span[0]);
  }

  path(points: readonly Point[]): string {
    const steps = points.map((point, i) => {
      if (!point) return "";
      const isJoined = Math.abs(point[1] - (points[i - 1]?.[1] ?? Infinity)) < LEAP;
      return `${isJoined ? "L" : "M"}${this.x(point[0]).toFixed(1)} ${this.y(point[1]).toFixed(1)}`;
    });
    return steps.join("");
  }

  /** A rule for the tonic and for each pitch of the line, with as many names as fit. */
  private pitches(): SVGElement[] {
    const { result, key, frame } = this;
    const isTonic = (midi: number) => wrapped(midi, 12) === result.tonic;
    const tonics: number[] = [];
    for (let midi = Math.ceil(frame.range[0] + 0.5); midi < frame.range[1] - 0.5; midi++) {
      if (isTonic(midi)) tonics.push(midi);
    }
    const named: number[] = [];
    const all = new Set([...tonics, ...notesOf(result, this.line).map((note) => note.midi)]);
    return [...all].map((midi) => {
      const y = Math.round(this.y(midi));
      const rule = svg("path", { d: `M${GUTTER} ${y}H${frame.width}` });
      const row = svg("g", { class: isTonic(midi) ? "pitch tonic" : "pitch" }, rule);
      if (named.some((other) => Math.abs(other - y) < NAME.height - 2)) return row;
      named.push(y);
      const name = noteName(midi + key, movedKey(result, key), usualNaming());
      row.append(svg("text", { x: GUTTER - 4, y }, name));
      return row;
    });
  }

  private get thickness(): number {
    return Math.min(0.8 * (this.y(0) - this.y(1)), THICKEST);
  }

  private bar(note: Note): SVGElement {
    const [x, height] = [this.x(note.onset), this.thickness];
    const width = Math.max(this.x(endOf(note)) - x - 1, 1);
    return svg("rect", {
      class: "held",
      x,
      y: this.y(note.midi) - height / 2,
      width,
      height,
      rx: 2,
    });
  }

  /** Above each note, or else under it. Where names would collide, the longer note has its own. */
  private names(notes: readonly Note[]): SVGElement[] {
    const placed: { x: number; y: number; half: number }[] = [];
    const reach = Math.max(this.thickness / 2, 0.5 * (this.y(0) - this.y(1))) + NAME.height / 2 + 1;
    return [...notes]
      .sort((a, b) => b.duration - a.duration)
      .flatMap((note) => {
        const name = className(
          note.midi + this.key,
          movedKey(this.result, this.key),
          usualNaming(),
        );
        const [x, half] = [this.x(note.onset + note.duration / 2), widthOf(name, NAME.size) / 2];
        const isFree = (y: number) =>
          placed.every(
            (it) => Math.abs(it.x - x) > it.half + half + 1 || Math.abs(it.y - y) >= NAME.height,
          );
        const y = [this.y(note.midi) - reach, this.y(note.midi) + reach].find(isFree);
        if (y === undefined) return [];
        placed.push({ x, y, half });
        return [svg("text", { class: "name", x, y }, name)];
      });
  }

  /** As in a score, with hyphens. A line whose words have no times has its text at its start. */
  private syllables(shown: ReadonlySet<Note>): SVGElement[] {
    const { result, line, frame } = this;
    const texts = textsOf(result, line);
    const whole = texts.some(Boolean) ? texts : [{ text: line.text, endsWord: true }];
    const all = notesOf(result, line).flatMap((note, i) => {
      const text = whole[i];
      if (!text?.text || !shown.has(note)) return [];
      const width = widthOf(text.text, WORD_SIZE);
      return [{ ...text, x: this.x(note.onset), width, room: width + (text.endsWord ? SPACE : 0) }];
    });
    // Crowded syllables make way to the right, and then back from the picture's edge.
    let free = GUTTER;
    for (const each of all) {
      each.x = Math.max(each.x, free);
      free = each.x + each.room;
    }
    free = frame.width;
    for (const each of [...all].reverse()) {
      each.x = Math.min(each.x, free - each.room);
      free = each.x;
    }

    const y = this.floor + LANE / 2;
    return all.flatMap(({ text, x, width, endsWord }, i) => {
      const gap = (all[i + 1]?.x ?? frame.width) - x - width;
      const length = Math.min(HYPHEN, gap / 2);
      const d = `M${x + width + (gap - length) / 2} ${y + 1}h${length}`;
      const hyphen = svg("path", { class: "hyphen", d });
      const syllable = svg("text", { class: "syllable", x, y }, text);
      return endsWord || gap < HYPHEN / 2 ? [syllable] : [syllable, hyphen];
    });
  }
}
