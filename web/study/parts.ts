// What both pages are made of, around the stage.

import "../view/base.css";
import "./stage.css";
import "./study.css";
import { h } from "../view/dom.ts";
import { keyName } from "../words/keys.ts";
import { languageSwitch } from "../words/language.ts";
import type { Side } from "./data.ts";
import type { Voice } from "./duet.ts";
import type { Stage } from "./stage.ts";
import { words } from "./words.ts";

export function header(
  lines: HTMLElement[],
  buttons: HTMLElement[] = [],
  signal?: AbortSignal,
): HTMLElement {
  return h(
    "header",
    {},
    h("div", { class: "actions" }, ...buttons, languageSwitch(signal)),
    ...lines,
  );
}

/** A whole screen. The keyboard stays on the button that was clicked, where Space still plays. */
export function screen(top: HTMLElement, stage: Stage, table: HTMLElement): HTMLElement {
  stage.loop.id = "loop";
  for (const part of [stage.element, table]) part.toggleAttribute("data-space-plays", true);
  return h("div", { class: "study" }, top, stage.element, h("main", {}, table));
}

/** A take's name in its colour, with its key. */
export function legend(side: Side, label: string, { take, tape }: Voice): HTMLElement {
  const about = [take.tonic === null ? "" : keyName(take), tape ? "" : words().notesOnly];
  const small = h("small", {}, about.filter(Boolean).join(" · "));
  return h("span", { class: side ? "b" : "a" }, h("b", {}, label), " ", take.name, " ", small);
}

/** Each has the class of its column, by which the style sheet lays it out or hides it. */
export function headings(columns: readonly string[], titles: readonly string[]): HTMLElement {
  const cells = titles.map((title, at) => h("th", { scope: "col", class: columns[at] }, title));
  return h("thead", {}, h("tr", {}, ...cells));
}

export type Cell = Node | string | (Node | string)[];

/** A row that is chosen by a click anywhere on it, or by a button in it. */
export function row(
  columns: readonly string[],
  titles: readonly string[],
  cells: Cell[],
  isChosen: boolean,
  choose: () => void,
): HTMLElement {
  const element = h("tr", { "aria-current": isChosen && "true" });
  element.append(
    ...cells.map((cell, at) =>
      h("td", { class: columns[at], "data-title": titles[at] }, ...[cell].flat()),
    ),
  );
  element.onclick = choose;
  return element;
}

/** Scrolls to the chosen row and what is listed under it. If both do not fit, the row is first. */
export function revealChosen(table: HTMLElement): void {
  for (const part of [".details", "[aria-current]"]) {
    table.querySelector(part)?.scrollIntoView({ block: "nearest" });
  }
}
