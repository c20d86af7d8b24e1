// The lanes under the stage: words, lines and verses.

import { type Form, type Item, LANES, type Lane, numbersOfLine, type Part } from "../music/form.ts";
import { firstThat } from "../music/numbers.ts";
import type { Scale } from "./scale.ts";
import { colour, type Surface } from "./surface.ts";

const PAD_PX = 4;
const MOST_SHIFT_PX = 16; // by which a word's text makes way for that of a short word before it
const LEAST_LABEL_PX = 5;
const FONTS: Record<Lane, string> = {
  words: "13px system-ui, sans-serif",
  lines: "12px system-ui, sans-serif",
  verses: "600 12px system-ui, sans-serif",
};

export interface LaneLook {
  readonly selected?: Part;
  readonly withKnobs: boolean;
  /** Stands in the lane of words while there are none. */
  readonly invitation: string;
  readonly verseName: (number: number) => string;
}

function labelOf(form: Form, lane: Lane, index: number, look: LaneLook): string {
  const text = form[lane][index]?.text ?? "";
  if (lane === "words") return text;
  if (lane === "lines") return `${numbersOfLine(form, index)[1]}  ${text}`;
  return [look.verseName(index + 1), text].filter(Boolean).join(" · ");
}

function drawPin(context: CanvasRenderingContext2D, x: number, top: number, height: number): void {
  context.fillStyle = colour("edited");
  context.fillRect(x, top, 2, height);
  context.fill(new Path2D(`M${x} ${top}h8l-8 7z`));
}

function drawLane(
  { context, width }: Surface,
  scale: Scale,
  form: Form,
  lane: Lane,
  [top, height]: readonly [number, number],
  look: LaneLook,
): void {
  const items = form[lane];
  const { start, end } = scale.timeline;
  const [first, after] = [
    firstThat(items, (item) => item.end > start),
    firstThat(items, (item) => item.start >= end),
  ];
  const edges = (item: Item) =>
    [Math.max(scale.x(item.start), -9), Math.min(scale.x(item.end), width + 9)] as const;
  for (const item of items.slice(first, after)) {
    const [left, right] = edges(item);
    context.fillStyle = colour(item.edited ? "checked" : lane === "words" ? "word" : "control");
    context.fillRect(left, top, Math.max(right - left - 1, 1), height);
    if (item.edited && lane === "words") drawPin(context, left, top, height);
  }
  // The next word's text must still start in its own box.
  const roomBefore = (next: Item) => {
    const [left, right] = edges(next);
    return left + Math.min(MOST_SHIFT_PX, (right - left) / 4);
  };
  context.font = FONTS[lane];
  context.fillStyle = colour(lane === "lines" ? "faint" : "text");
  for (let i = first, free = -Infinity; i < after; i++) {
    const [left, right] = edges(items[i] as Item);
    if (right - left < LEAST_LABEL_PX / (lane === "words" ? 2 : 1)) continue;
    const label = labelOf(form, lane, i, look);
    const x = Math.max(Math.max(left, 0) + PAD_PX, free);
    const next = items[i + 1];
    const limit = lane !== "words" ? right - 2 : next ? roomBefore(next) : width;
    const size = context.measureText(label).width;
    // Half a word is of no use, but half a line is.
    if (lane === "words" && 0.7 * size > limit - x && right - left < 4 * MOST_SHIFT_PX) continue;
    context.save();
    context.beginPath();
    context.rect(x, top, Math.max(limit - x, 0), height);
    context.clip();
    const most = lane === "words" ? Math.max(limit - x, 0.7 * size) : size;
    context.fillText(label, x, top + height / 2 + 1, most || undefined);
    context.restore();
    free = Math.min(x + size, limit) + PAD_PX;
  }
  const chosen = look.selected?.lane === lane ? items[look.selected.index] : undefined;
  if (!chosen) return;
  const [left, right] = edges(chosen);
  context.strokeStyle = context.fillStyle = colour("text");
  context.lineWidth = 1.5;
  context.strokeRect(left, top + 0.75, Math.max(right - left - 1, 1), height - 1.5);
  if (!look.withKnobs) return;
  for (const x of [left, right - 1]) context.fillRect(x - 2.5, top + height / 4, 5, height / 2);
}

export function drawLanes(surface: Surface, scale: Scale, form: Form, look: LaneLook): void {
  const each = surface.height / LANES.length;
  for (const [i, lane] of LANES.entries()) {
    drawLane(surface, scale, form, lane, [i * each + 1, each - 2], look);
  }
  if (form.words.length) return;
  const { context } = surface;
  context.font = `italic ${FONTS.lines}`;
  context.fillStyle = colour("faint");
  context.fillText(look.invitation, PAD_PX, each / 2 + 1, surface.width - 2 * PAD_PX);
}

export function drawLaneNames(
  { context, width, height }: Surface,
  names: Readonly<Record<Lane, string>>,
): void {
  context.textAlign = "right";
  context.font = "11px system-ui, sans-serif";
  context.fillStyle = colour("faint");
  for (const [i, lane] of LANES.entries()) {
    context.fillText(names[lane], width - 6, ((i + 0.5) * height) / LANES.length + 1, width - 6);
  }
}
