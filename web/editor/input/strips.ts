// Pointers on the strips above and below the stage.

import { clamp } from "../../music/numbers.ts";
import { TICK_BOX_PX } from "../../view/strips.ts";
import { phraseNear, toggleCheck } from "../review.ts";
import type { Workbench } from "../workbench.ts";
import { pointOf } from "./drags.ts";

export function attachPhrases(strip: HTMLElement, bench: Workbench): void {
  strip.addEventListener("click", (event) => {
    const { scale } = bench;
    const { x } = pointOf(strip, event);
    const phrase = phraseNear(bench.phrases, scale.timeAt(x));
    if (!phrase) return;
    const [left, right] = [Math.max(scale.x(phrase[0]), 0), scale.x(phrase[1])];
    if (x < left || x > right) return;
    if (x < left + TICK_BOX_PX && right >= left + TICK_BOX_PX) {
      bench.apply(toggleCheck(bench.result, [phrase], bench.selected));
    } else {
      bench.selectStretch(phrase);
      bench.player.seek(phrase[0]);
    }
  });
}

/** The overview is the scroll bar. */
export function attachOverview(strip: HTMLElement, { timeline }: Workbench): void {
  const timeOf = (event: PointerEvent) =>
    clamp(pointOf(strip, event).x / strip.clientWidth, 0, 1) * timeline.duration;
  let grip = 0; // s, from the start of the view to the pointer
  strip.addEventListener("pointerdown", (event) => {
    if (event.button !== 0) return;
    strip.setPointerCapture(event.pointerId);
    grip = timeline.shows(timeOf(event)) ? timeOf(event) - timeline.start : timeline.span / 2;
    timeline.moveTo(timeOf(event) - grip);
  });
  strip.addEventListener("pointermove", (event) => {
    if (strip.hasPointerCapture(event.pointerId)) timeline.moveTo(timeOf(event) - grip);
  });
}
