// Where each control stands. On a small screen, those in constant use stay at the foot, under the
// thumb, and the rest go into a sheet.

import { h } from "../../view/dom.ts";
import type { CommandName } from "../../words/editor.ts";
import type { Buttons } from "./buttons.ts";
import type { Readout } from "./readout.ts";
import type { Settings } from "./settings.ts";

/** The controls of the page that mounts the editor. */
export interface Extras {
  /** Those that change the notes. */
  readonly settings: HTMLElement;
  readonly buttons: HTMLElement;
  /** The button that leaves the editor, which is always in sight. */
  readonly exit: HTMLElement;
}

export interface Parts {
  readonly buttons: Buttons;
  readonly settings: Settings;
  readonly readout: Readout;
  readonly chart: HTMLElement;
  readonly language: HTMLElement;
  readonly extras?: Extras;
}

const SMALL_SCREEN = matchMedia("(max-width: 760px), (max-height: 480px)");

function grouper(buttons: Buttons) {
  return (...items: (CommandName | HTMLElement)[]) =>
    h(
      "div",
      { class: "group" },
      ...items.map((it) => (typeof it === "string" ? buttons.of(it) : it)),
    );
}

const bar = (...groups: HTMLElement[]) => h("div", { class: "bar" }, ...groups);

function wide({
  buttons,
  settings: { fields },
  readout,
  chart,
  language,
  extras,
}: Parts): HTMLElement[] {
  const group = grouper(buttons);
  return [
    h(
      "header",
      {},
      readout.about,
      readout.note,
      group(
        ...(extras ? [extras.exit] : []),
        "type",
        "open",
        "save",
        "saveCsv",
        "saveMidi",
        language,
        "help",
      ),
    ),
    bar(
      group("play", readout.time, "loop"),
      group(fields.speed, fields.balance),
      group(fields.tonic, fields.mode),
      ...(extras ? [extras.settings, extras.buttons] : []),
    ),
    bar(
      group("undo", "redo"),
      group("up", "down", "octaveUp", "octaveDown"),
      group("split", "merge", "remove", "add", "draw", "joinEdges"),
      group("unsung", "sung", "curveUp", "curveDown"),
      group("previousPhrase", "check", "nextPhrase", "nextDoubtful"),
    ),
    chart,
    h(
      "div",
      { class: "foot" },
      readout.footer,
      group(fields.names, "harmonics", "zoomOut", "zoomIn", "zoomAll"),
    ),
  ];
}

function small({
  buttons,
  settings: { fields },
  readout,
  chart,
  language,
  extras,
}: Parts): HTMLElement[] {
  const group = grouper(buttons);
  const sheet = h(
    "div",
    { id: "sheet" },
    group("octaveUp", "octaveDown", "add", "joinEdges", "type"),
    group("unsung", "sung", "curveUp", "curveDown"),
    group(fields.speed, fields.names),
    group(fields.balance),
    group(fields.tonic, fields.mode),
    group("harmonics", "zoomOut", "zoomIn", "zoomAll"),
    group("open", "saveCsv", "saveMidi", language, "help"),
    // The settings come last, where they stay when the sheet shrinks to them.
    ...(extras ? [extras.buttons, extras.settings] : []),
  );
  return [
    h("header", {}, readout.about, group("undo", "redo", "save", ...(extras ? [extras.exit] : []))),
    chart,
    h("div", { class: "foot" }, readout.note, readout.time),
    bar(
      group("up", "down", "split", "merge", "remove", "draw", "menu"),
      group("play", "loop", "previousPhrase", "check", "nextPhrase", "nextDoubtful"),
      sheet,
    ),
  ];
}

export function arrange(
  root: HTMLElement,
  parts: Parts,
  onChange: () => void,
  signal: AbortSignal,
): void {
  const lay = () => {
    root.classList.toggle("small", SMALL_SCREEN.matches);
    root.replaceChildren(...(SMALL_SCREEN.matches ? small : wide)(parts));
    onChange();
  };
  SMALL_SCREEN.addEventListener("change", lay, { signal });
  lay();
}
