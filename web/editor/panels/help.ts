// The list of keys and gestures.

import { h } from "../../view/dom.ts";
import { type CommandName, type Section, words } from "../../words/editor.ts";
import type { Commands } from "../commands/command.ts";

const IS_APPLE = /Mac|iPhone|iPad/.test(navigator.userAgent);
const SIGNS = {
  ArrowUp: "↑",
  ArrowDown: "↓",
  ArrowLeft: "←",
  ArrowRight: "→",
  "-": "−",
  ...(IS_APPLE && { Ctrl: "⌘", Alt: "⌥", Delete: "⌫" }),
};

/** "Shift+ArrowUp" as it is printed on the keys: ["Shift", "↑"]. */
export function keyCaps(key: string): string[] {
  const names: Record<string, string> = { ...words().keyNames, ...SIGNS };
  return key
    .split(/\+(?=.)/)
    .map((part) => names[part] ?? (part.length > 1 ? part : part.toUpperCase()));
}

function keyList(commands: Commands): HTMLElement {
  const rows = Object.entries(commands).flatMap(([name, { keys }]) => {
    if (!keys?.[0]) return [];
    const caps = keyCaps(keys[0]).map((cap) => h("kbd", {}, cap));
    return [h("dt", {}, ...caps), h("dd", {}, words().commands[name as CommandName][1])];
  });
  return h("dl", {}, ...rows);
}

export function showHelp(
  parent: HTMLElement,
  sections: Record<Section, Commands>,
  touchFirst: boolean,
): void {
  const section = (name: Section | "mouse" | "touch", ...content: HTMLElement[]) =>
    h("section", {}, h("h3", {}, words().sections[name]), ...content);
  const gestures = (["mouse", "touch"] as const).map((name) =>
    section(name, h("ul", {}, ...words()[name].map((line) => h("li", {}, line)))),
  );
  const remarks: Partial<Record<Section, string>> = {
    selecting: words().arrowsNote,
    form: words().partsNote,
  };
  // In the order of the words, which is not that in which the commands claim their keys.
  const keys = (Object.keys(words().sections) as Section[])
    .filter((name) => name in sections)
    .map((name) => {
      const remark = remarks[name] ? [h("p", {}, remarks[name])] : [];
      return section(name, ...remark, keyList(sections[name]));
    });
  const close = h("button", { type: "button" }, words().close);
  const dialog = h(
    "dialog",
    { id: "manual", "aria-labelledby": "manual-title" },
    h("header", {}, h("h2", { id: "manual-title" }, words().commands.help[1]), close),
    h("div", {}, ...(touchFirst ? gestures.reverse() : gestures), ...keys),
  );
  dialog.addEventListener(
    "click",
    ({ target }) => (target === close || target === dialog) && dialog.close(),
  );
  dialog.addEventListener("close", () => dialog.remove());
  parent.append(dialog);
  dialog.showModal();
}
