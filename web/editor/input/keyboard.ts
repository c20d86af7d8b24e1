// Shortcuts. They are letters, arrows and signs that a Spanish keyboard has too.

import type { Commander } from "../commands/all.ts";
import type { Workbench } from "../workbench.ts";

/** As a command names it. A sign needs Shift on some keyboards and not on others, so has none. */
function nameOf(event: KeyboardEvent): string {
  const key =
    event.key === " " ? "Space" : event.key.length === 1 ? event.key.toLowerCase() : event.key;
  return [
    event.ctrlKey || event.metaKey ? "Ctrl+" : "",
    event.altKey ? "Alt+" : "",
    event.shiftKey && /^[a-z]/i.test(key) ? "Shift+" : "",
    key,
  ].join("");
}

/** Whether the focused control has its own use for the key. */
export function belongsTo({ target, key, ctrlKey, metaKey }: KeyboardEvent): boolean {
  // A dialog that has closed keeps the focus until the next frame.
  if (!(target instanceof Element) || target.closest("dialog:not([open])")) return false;
  if (target.matches("button, a, summary")) return /^( |Enter)$/.test(key);
  // A letter picks an entry of a menu.
  if (target.matches("select")) return !ctrlKey && !metaKey;
  if (target.matches("input[type=range]")) return /^(Arrow|Page|Home|End)/.test(key);
  return target.matches("input, textarea");
}

/** After the mouse has used a control, Space and the arrows should go back to the notes. */
export function returnFocus(root: HTMLElement, stage: HTMLElement): void {
  let pointed: Element | null = null;
  const focus = () => stage.focus({ preventScroll: true });
  const onClick = ({ detail, target }: MouseEvent) => {
    if (detail && (target as Element).closest("button")) focus();
  };
  // First, since a button may open the help, which takes the focus.
  root.addEventListener("click", onClick, { capture: true });
  root.addEventListener("pointerdown", ({ target }) => {
    pointed = (target as Element).closest("select, input");
  });
  root.addEventListener("focusout", ({ target }) => {
    if (target === pointed) pointed = null;
  });
  root.addEventListener("keydown", ({ key, target }) => {
    // Someone who types in a menu goes on typing there, until Esc.
    pointed = null;
    if (key === "Escape" && target instanceof HTMLSelectElement) focus();
  });
  root.addEventListener("change", ({ target }) => target === pointed && focus());
}

export function attachKeyboard(
  root: HTMLElement,
  bench: Workbench,
  commander: Commander,
  signal: AbortSignal,
): void {
  const onKey = (event: KeyboardEvent) => {
    if (!root.isConnected || belongsTo(event) || document.querySelector("dialog[open]")) return;
    const command = commander.forKey(nameOf(event));
    if (!command) return;
    event.preventDefault();
    bench.hoveredTime = null;
    commander.run(command, event.repeat);
  };
  document.addEventListener("keydown", onKey, { signal });
}
