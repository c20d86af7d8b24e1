// The strips beside the stage: the phrases above it, and the whole recording below.

import { firstThat } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { drawCrowd } from "./melody.ts";
import type { PitchRange } from "./pitch-axis.ts";
import type { Scale } from "./scale.ts";
import { colour, type Surface } from "./surface.ts";

/** How much of a phrase's bar, from its left or that of the strip, is its tick box. */
export const TICK_BOX_PX = 30;

export function drawPhrases(
  { context, width, height }: Surface,
  scale: Scale,
  phrases: readonly Span[],
  isChecked: (phrase: Span) => boolean,
): void {
  const first = firstThat(phrases, ([, end]) => end > scale.timeline.start);
  const middle = height / 2;
  for (const [i, phrase] of phrases.slice(first).entries()) {
    const [left, right] = [Math.max(scale.x(phrase[0]), 0), Math.min(scale.x(phrase[1]), width)];
    if (left > width) return;
    const checked = isChecked(phrase);
    context.fillStyle = colour(checked ? "checked" : "control");
    context.fillRect(left, 0, Math.max(right - left, 1), height);
    if (right - left < TICK_BOX_PX) continue;
    context.fillStyle = context.strokeStyle = colour(checked ? "edited" : "faint");
    context.lineWidth = 1.5;
    context.strokeRect(left + 8, middle - 6, 12, 12);
    if (checked) context.stroke(new Path2D(`M${left + 10.5} ${middle}l2.5 3l4.5-6`));
    if (right - left > 2 * TICK_BOX_PX)
      context.fillText(`${first + i + 1}`, left + TICK_BOX_PX, middle + 1);
  }
}

export function drawOverview(
  { context, width, height }: Surface,
  result: Result,
  [low, high]: PitchRange,
): void {
  const x = (time: number) => (time * width) / result.duration;
  const { verses } = result.form;
  context.fillStyle = colour("control");
  for (const { start, end } of verses) context.fillRect(x(start), 0, x(end - start) - 1, height);
  context.fillStyle = colour("checked");
  for (const [start, end] of result.checked) context.fillRect(x(start), 0, x(end - start), height);
  context.fillStyle = colour("note");
  drawCrowd(context, result.notes, x, (midi) => (height * (high - midi)) / (high - low));
  context.fillStyle = colour("text");
  for (const [i, { start, end }] of verses.entries()) {
    const label = String(i + 1);
    const fits = x(end - start) > context.measureText(label).width + 6;
    if (fits) context.fillText(label, x(start) + 3, height - 7);
  }
}
