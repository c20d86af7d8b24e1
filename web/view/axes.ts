// The ruler of time, and the names of the pitches.

import { wrapped } from "../music/numbers.ts";
import { type Key, type Naming, noteName } from "../music/spelling.ts";
import { clock } from "../words/language.ts";
import { RULER_PX, type Scale } from "./scale.ts";
import { colour, type Surface } from "./surface.ts";

const TICKS_S = [0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 30, 60, 120, 300, 600, 1800, 3600, 7200];
const LINE_PX = 12; // of a name
/** In semitones above the tonic. */
const SCALES = {
  phrygian: [0, 1, 3, 5, 7, 8, 10],
  major: [0, 2, 4, 5, 7, 9, 11],
  minor: [0, 2, 3, 5, 7, 8, 10],
};

export function drawRuler(context: CanvasRenderingContext2D, scale: Scale): void {
  const { timeline, width } = scale;
  const step = TICKS_S.find((size) => (size / timeline.span) * width >= 80) ?? 14400;
  context.fillStyle = colour("control");
  context.fillRect(0, 0, width, RULER_PX);
  context.fillStyle = colour("faint");
  context.textAlign = "left";
  for (let n = Math.floor(timeline.start / step); n * step < timeline.end; n++) {
    const x = Math.round(scale.x(n * step));
    context.fillRect(x, RULER_PX - 8, 1, 8);
    context.fillText(clock(n * step, step < 0.1 ? 2 : step < 1 ? 1 : 0), x + 5, RULER_PX / 2 + 1);
  }
}

/** The pitches in view, the tonic first and then those of the mode. With no key, C major's. */
function rows({ axis }: Scale, key: Key): { midi: number; rank: number }[] {
  const steps = SCALES[key.tonic === null ? "major" : (key.mode ?? "phrygian")];
  const all = [];
  for (let midi = Math.ceil(axis.low + 0.5); midi <= axis.high - 0.5; midi++) {
    const degree = wrapped(midi - (key.tonic ?? 0), 12);
    all.push({ midi, rank: degree === 0 ? 0 : steps.includes(degree) ? 1 : 2 });
  }
  return all.sort((a, b) => a.rank - b.rank);
}

export function drawPitchLines(context: CanvasRenderingContext2D, scale: Scale, key: Key): void {
  for (const { midi, rank } of rows(scale, key)) {
    if (rank > (scale.semitone >= 7 ? 1 : 0)) return;
    context.fillStyle = rank === 0 ? "#ffffff38" : "#ffffff12";
    context.fillRect(0, Math.round(scale.y(midi)), scale.width, 1);
  }
}

/** As many names as there is room for. The tonic's is framed. */
export function drawPitchNames(
  { context, width }: Surface,
  scale: Scale,
  key: Key,
  naming: Naming,
): void {
  const named: number[] = [];
  context.textAlign = "right";
  for (const { midi, rank } of rows(scale, key)) {
    const y = scale.y(midi);
    if (named.some((other) => Math.abs(other - y) < LINE_PX)) continue;
    named.push(y);
    if (rank === 0 && key.tonic !== null) {
      context.fillStyle = colour("edge");
      context.fillRect(0, y - 8, width - 2, 16);
    }
    context.globalAlpha = rank === 2 ? 0.7 : 1;
    context.fillStyle = colour(rank === 0 ? "text" : "faint");
    context.fillText(noteName(midi, key, naming), width - 6, y + 1);
  }
  context.globalAlpha = 1;
}
