// A take's words in a row under its notes, as in a score: with hyphens and melisma lines.

import type { Span } from "../music/spans.ts";
import type { Syllable } from "./data.ts";

const SPACE = 5; // pixels between words
const HYPHEN = 5;
const ROOM = 11; // that a hyphen or a melisma line needs
const MOST_PUSHED = 60; // pixels: words that crowding would move further give way to an ellipsis
const UNSEEN = 200; // pixels before the view, from which a word may still reach into it

/** `x` gives the pixel of a time, and the last argument the pixels that are in view. */
export function drawSyllables(
  context: CanvasRenderingContext2D,
  syllables: readonly Syllable[],
  x: (time: number) => number,
  y: number,
  [left, right]: Span,
): void {
  context.font = "13px system-ui, sans-serif";
  let free = -Infinity;
  let isLeftOut = false;
  for (const [index, { start, end, text, ends_word }] of syllables.entries()) {
    const next = syllables[index + 1];
    const following = next ? x(next.start) : Infinity;
    if (following < left - UNSEEN) continue;
    const at = Math.max(x(start), free);
    if (at > right) return;
    if (syllables[index - 1]?.ends_word ?? true) {
      const isFar = at - x(start) > MOST_PUSHED;
      if (isFar && !isLeftOut) {
        context.fillText("…", at, y);
        free = at + context.measureText("…").width + SPACE;
      }
      isLeftOut = isFar;
    }
    if (isLeftOut) continue;
    context.fillText(text, at, y);
    const after = at + context.measureText(text).width;
    const room = (ends_word ? Math.min(x(end), following - SPACE) : following) - after;
    if (room > ROOM && ends_word) context.fillRect(after + 2, y + 5, room - 2, 1);
    else if (room > ROOM) context.fillRect(after + (room - HYPHEN) / 2, y + 1, HYPHEN, 1);
    free = after + (ends_word ? SPACE : 0);
  }
}
