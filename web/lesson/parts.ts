// Controls whose words follow the language.

import { icon } from "../editor/panels/icons.ts";
import { h } from "../view/dom.ts";
import { inEachLanguage } from "../words/language.ts";

/** For a control that shows no words. */
export function named<Made extends HTMLElement>(
  made: Made,
  say: () => string,
  signal: AbortSignal,
) {
  inEachLanguage(() => {
    made.title = say();
    made.setAttribute("aria-label", say());
  }, signal);
  return made;
}

export function button(id: string, act: () => unknown, ...content: (Node | string)[]) {
  const made = h("button", { id: id || undefined, type: "button" }, ...content);
  made.onclick = act;
  return made;
}

export const iconOf = (path: string | undefined): SVGElement => icon(path ?? "");

/** Runs `draw` only if one of the sources is another than the last time. */
export function whenChanged(): (sources: unknown[], draw: () => void) => void {
  let last: unknown[] = [];
  return (sources, draw) => {
    if (sources.length === last.length && sources.every((it, i) => it === last[i])) return;
    last = sources;
    draw();
  };
}
