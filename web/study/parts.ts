// What both pages are made of, around the stage.

import "../view/base.css";
import "./study.css";
import { h } from "../view/dom.ts";
import { keyName } from "../words/keys.ts";
import { languageSwitch } from "../words/language.ts";
import type { Side } from "./data.ts";
import type { Voice } from "./duet.ts";
import { words } from "./words.ts";

export function header(...lines: HTMLElement[]): HTMLElement {
  return h("header", {}, h("div", {}, ...lines), languageSwitch());
}

/** A take's name in its colour, with its key. */
export function legend(side: Side, label: string, { take, tape }: Voice): HTMLElement {
  const about = [take.tonic === null ? "" : keyName(take), tape ? "" : words().notesOnly];
  const small = h("small", {}, about.filter(Boolean).join(" · "));
  return h("span", { class: side ? "b" : "a" }, h("b", {}, label), " ", take.name, " ", small);
}

export function headings(titles: readonly string[]): HTMLElement {
  return h("thead", {}, h("tr", {}, ...titles.map((title) => h("th", { scope: "col" }, title))));
}

/** A row that is chosen by a click anywhere on it, or by a button in it. */
export function row(cells: (Node | string)[], isChosen: boolean, choose: () => void): HTMLElement {
  const element = h("tr", { "aria-current": isChosen && "true" });
  element.append(...cells.map((cell) => h("td", {}, cell)));
  element.onclick = choose;
  return element;
}

/** Puts new rows in a table, and keeps the keyboard on the button that had it. */
export function refill(table: HTMLElement, ...parts: HTMLElement[]): void {
  const id = table.contains(document.activeElement) ? document.activeElement?.id : undefined;
  table.replaceChildren(...parts);
  if (id) document.getElementById(id)?.focus({ preventScroll: true });
}
