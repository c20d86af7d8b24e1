// The notes and the curve on the stage. The work is bounded by the pixels, however much is in view.

import { FRAME_RATE, framesOf } from "../music/curve.ts";
import { type Note, spanOf, toMidi } from "../music/notes.ts";
import { clamp } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import { type Naming, noteName } from "../music/spelling.ts";
import { signed } from "../words/language.ts";
import { RULER_PX, type Scale } from "./scale.ts";
import { colour } from "./surface.ts";

/** Each is also the name of a colour. */
export type Look = "note" | "doubtful" | "edited";

type Context = CanvasRenderingContext2D;

const OUTLINED_PX = 4;
const LABEL_PX = 18; // the narrowest note that is named
const LABEL_HEIGHT_PX = 32;
const HANDLE_PX = 7;

/** Notes thinner than a pixel, as one bar for each column: from its lowest to its highest. */
export function drawCrowd(
  context: Context,
  notes: readonly Note[],
  x: (time: number) => number,
  y: (midi: number) => number,
): void {
  let [column, low, high, right] = [-Infinity, 0, 0, 0];
  const flush = () => {
    const top = y(high + 0.5);
    context.fillRect(
      column,
      top,
      Math.max(Math.floor(right) - column, 1),
      Math.max(y(low - 0.5) - top, 2),
    );
  };
  for (const note of notes) {
    const left = Math.floor(x(note.onset));
    if (left !== column) {
      flush();
      [column, low, high] = [left, note.midi, note.midi];
    }
    low = Math.min(low, note.midi);
    high = Math.max(high, note.midi);
    right = x(note.onset + note.duration);
  }
  flush();
}

export function drawNotes(
  context: Context,
  scale: Scale,
  notes: readonly Note[],
  lookOf: (note: Note) => Look,
): void {
  if (notes.length > scale.width) {
    context.fillStyle = colour("note");
    drawCrowd(context, notes, scale.x.bind(scale), scale.y.bind(scale));
    return;
  }
  context.lineWidth = 1;
  for (const note of notes) {
    const [x, y, width, height] = scale.box(note);
    const look = lookOf(note);
    context.fillStyle = colour(look);
    // A doubtful note is hollow and dashed, so that it does not rest on its colour alone.
    context.globalAlpha = width <= OUTLINED_PX ? 0.85 : look === "doubtful" ? 0.16 : 0.5;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
    if (width <= OUTLINED_PX) continue;
    context.strokeStyle = colour(look);
    context.setLineDash(look === "doubtful" ? [3, 2] : []);
    context.strokeRect(
      Math.round(x) + 0.5,
      Math.round(y) + 0.5,
      Math.round(width) - 1,
      Math.round(height) - 1,
    );
  }
  context.setLineDash([]);
}

/** With `handles`, a knob for a finger outside each edge. */
export function drawSelection(
  context: Context,
  scale: Scale,
  notes: readonly Note[],
  handles: boolean,
): void {
  context.fillStyle = context.strokeStyle = colour("text");
  if (notes.length > scale.width / OUTLINED_PX) {
    drawCrowd(context, notes, scale.x.bind(scale), scale.y.bind(scale));
    return;
  }
  context.lineWidth = 2;
  for (const note of notes) {
    const [x, y, width, height] = scale.box(note);
    context.globalAlpha = 0.25;
    context.fillRect(x, y, width, height);
    context.globalAlpha = 1;
    context.strokeRect(x, y, width, height);
    if (!handles) continue;
    context.beginPath();
    for (const centre of [x - HANDLE_PX, x + width + HANDLE_PX]) {
      context.arc(centre, y + height / 2, HANDLE_PX, 0, 2 * Math.PI);
    }
    context.fill();
  }
}

export function drawCurve(context: Context, scale: Scale, { pitch, tuning_hz }: Result): void {
  const { timeline } = scale;
  const y = (hz: number) => scale.y(toMidi(hz, tuning_hz));
  const first = Math.floor(timeline.start * FRAME_RATE);
  const last = Math.min(Math.ceil(timeline.end * FRAME_RATE) + 1, pitch.length);
  const framesInPixel = (timeline.span * FRAME_RATE) / scale.width;
  context.fillStyle = context.strokeStyle = colour("curve");
  if (framesInPixel <= 3) {
    context.lineWidth = framesInPixel > 1.5 ? 1 : 1.5;
    context.beginPath();
    for (let frame = first; frame < last; frame++) {
      const hz = pitch[frame];
      if (!hz) continue;
      if (frame > first && pitch[frame - 1]) context.lineTo(scale.x(frame / FRAME_RATE), y(hz));
      else context.moveTo(scale.x(frame / FRAME_RATE), y(hz));
    }
    context.stroke();
    return;
  }
  // Far out, a bar from the lowest to the highest pitch in each pixel costs much less.
  context.globalAlpha = 0.45;
  for (let x = 0; x < scale.width; x++) {
    const from = Math.floor(first + x * framesInPixel);
    const to = Math.min(Math.ceil(from + framesInPixel) + 1, last);
    let [low, high] = [Infinity, 0];
    for (let frame = from; frame < to; frame++) {
      const hz = pitch[frame] ?? 0;
      if (hz > high) high = hz;
      if (hz > 0 && hz < low) low = hz;
    }
    if (high) context.fillRect(x, Math.floor(y(high)), 1, Math.ceil(y(low) - y(high) + 0.1));
  }
  context.globalAlpha = 1;
}

/** Each note's name and cents, above its curve, where they fit. Those of `chosen` always do. */
export function drawLabels(
  context: Context,
  scale: Scale,
  result: Result,
  notes: readonly Note[],
  chosen: Note | undefined,
  naming: Naming,
  lookOf: (note: Note) => Look,
): void {
  context.textAlign = "center";
  context.lineWidth = 3;
  context.strokeStyle = colour("stage");
  const write = (text: string, name: string, x: number, y: number) => {
    context.fillStyle = colour(name);
    context.strokeText(text, x, y);
    context.fillText(text, x, y);
  };
  const wide = notes.filter(
    (note) => note.duration > (LABEL_PX / scale.width) * scale.timeline.span,
  );
  const placed: { x: number; y: number; half: number }[] = [];
  for (const note of chosen ? [chosen, ...wide] : wide) {
    const [left, , width] = scale.box(note);
    const [name, cents] = [noteName(note.midi, result, naming), signed(note.cents)];
    const half = Math.max(context.measureText(name).width, context.measureText(cents).width) / 2;
    const peakHz = framesOf(result.pitch, spanOf(note)).reduce((a, b) => Math.max(a, b), 1);
    const peak = clamp(toMidi(peakHz, result.tuning_hz), note.midi + 0.5, note.midi + 1.5);
    const x = (Math.max(left, 0) + Math.min(left + width, scale.width)) / 2;
    const fitsAbove = scale.y(peak) >= RULER_PX + LABEL_HEIGHT_PX;
    const y = fitsAbove ? scale.y(peak) : scale.y(note.midi - 0.5) + LABEL_HEIGHT_PX;
    if (placed.some((it) => Math.abs(it.x - x) < it.half + half + 2 && Math.abs(it.y - y) < 26))
      continue;
    placed.push({ x, y, half });
    write(name, lookOf(note), x, y - 23);
    write(cents, "faint", x, y - 10);
  }
}
