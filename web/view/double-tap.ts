// A button that puts other buttons in its place must not pass a double tap on to them.

import { h } from "./dom.ts";

const DOUBLE_TAP_MS = 500; // the longest that systems usually allow between the two

/** For a moment, catches whatever lands where a click did. */
function catchSecondTap({ clientX, clientY, detail }: MouseEvent): void {
  if (!detail) return; // it came from a key
  const shield = h("div", { class: "shield", "aria-hidden": "true" });
  Object.assign(shield.style, { left: `${clientX}px`, top: `${clientY}px` });
  shield.onmousedown = (event) => event.preventDefault(); // or the focus would be lost
  document.body.append(shield);
  setTimeout(() => shield.remove(), DOUBLE_TAP_MS);
}

/** A button that `onSingleTap` guards. */
export function singleTapButton(id: string, act: () => unknown, ...content: (Node | string)[]) {
  const button = h("button", { id: id || undefined, type: "button" }, ...content);
  onSingleTap(button, act);
  return button;
}

/** Calls `act` on a click, and keeps the second of a double tap from whatever comes there. */
export function onSingleTap(button: HTMLElement, act: () => unknown): void {
  button.addEventListener("click", (event) => {
    catchSecondTap(event);
    act();
  });
}
