// Where the singing dwells, in cents from the tonic.

import { wrapped } from "../music/numbers.ts";
import { h } from "../view/dom.ts";
import type { Intonation } from "./data.ts";
import { degreeName, Picture, wholeNumbers } from "./drawing.ts";
import { type Listening, ofNotes } from "./listening.ts";
import { words } from "./words.ts";

const MAIN = [0, 3, 5, 7, 10]; // the degrees that are named on a phone
export const TONIC = 64; // MIDI: what has no key of its own is played on E

export function intonationView(name: string, found: Intonation, listening: Listening): HTMLElement {
  const { first, step, heights, peaks } = found;
  const last = first + step * (heights.length - 1);
  const drawn = new Picture("intonation", [first, last], [0, 1.35]);
  const degrees = wholeNumbers([first / 100, last / 100]);
  drawn.uprights(
    "rule",
    degrees.map((it) => 100 * it),
  );
  for (const it of degrees) {
    drawn.label(
      MAIN.includes(wrapped(it, 12)) ? "foot" : "foot lesser",
      degreeName(it),
      100 * it,
      0,
    );
  }
  const points = heights.map((height, at) => [first + at * step, height] as const);
  drawn.draw("area", [[[first, 0], ...points, [last, 0]]]);
  drawn.draw("curve", [points]);
  const sound = (cents: number) =>
    ofNotes(words().fromTonic(Math.round(cents)), [
      [0, 0.8, TONIC],
      [0.8, 1.2, TONIC + cents / 100],
    ]);
  drawn.onClick((cents) => listening.play(sound(cents), drawn.element));
  for (const cents of peaks.filter((it) => it > first && it < last)) {
    const button = listening.button(String(cents), () => sound(cents));
    button.ariaLabel = words().fromTonic(cents);
    drawn.put(button, cents, heights[Math.round((cents - first) / step)] ?? 0);
  }
  return h("div", { class: "row whole" }, h("div", {}, name), drawn.element);
}
