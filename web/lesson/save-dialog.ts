// Asks whose work goes into a lesson's file, since a teacher must not send one pupil's to another.

import "./save-dialog.css";
import { MOST_NAME_LENGTH } from "../formats/lesson.ts";
import { h } from "../view/dom.ts";
import { onSingleTap } from "../view/double-tap.ts";
import { keepPreference, preference } from "../view/storage.ts";
import { button } from "./parts.ts";
import type { KeptTake } from "./studio.ts";
import { words } from "./words.ts";

const OWN_NAME = "jondo-singer";

export interface Sending {
  /** Each has its singer. */
  readonly takes: readonly KeptTake[];
  /** The user's name, if they have ever given it. */
  readonly author: string;
  /** The other people whose remarks go along. */
  readonly others: readonly string[];
}

/** `authors` are the other people with remarks. With nothing to choose, it sends at once. */
export function askWhatToSend(
  parent: HTMLElement,
  takes: readonly KeptTake[],
  authors: readonly string[],
  send: (sending: Sending) => void,
): void {
  const singers = [...new Set([...takes.map((take) => take.singer), ...authors])];
  if (!singers.length) {
    send({ takes, author: preference(OWN_NAME) ?? "", others: [] });
    return;
  }
  if (parent.querySelector("dialog[open]")) return;
  const ticks = new Map(
    singers.map((it) => [it, h("input", { type: "checkbox", checked: it === undefined })]),
  );
  const rows = [...ticks].map(([singer, tick]) => {
    const { length } = takes.filter((take) => take.singer === singer);
    const text = singer === undefined ? words().ownTakes(length) : words().workOf(singer, length);
    return h("label", {}, tick, h("span", { dir: "auto" }, text));
  });
  const name = h("input", {
    id: "singer",
    maxlength: MOST_NAME_LENGTH,
    dir: "auto",
    autocomplete: "name",
  });
  name.value = preference(OWN_NAME) ?? "";
  const save = h("button", { id: "send", type: "button", class: "primary" }, words().save);
  const dialog: HTMLDialogElement = h(
    "dialog",
    { id: "sending", "aria-label": words().saveLesson },
    h("h2", {}, words().saveLesson),
    h("p", {}, words().saveAdvice),
    ...rows,
    ticks.has(undefined) ? h("label", { class: "name" }, words().yourName, name) : "",
    h(
      "div",
      {},
      button("", () => dialog.close(), words().cancel),
      save,
    ),
  );
  onSingleTap(save, () => {
    const own = name.value.trim();
    // Two pupils with no name would be one to their teacher.
    name.setCustomValidity(ticks.get(undefined)?.checked && !own ? words().nameNeeded : "");
    if (!name.reportValidity()) return;
    keepPreference(OWN_NAME, own);
    dialog.close();
    const ticked = takes.filter((take) => ticks.get(take.singer)?.checked);
    send({
      takes: ticked.map((take) => ({ ...take, singer: take.singer ?? own })),
      author: own,
      others: singers.flatMap((it) => (it !== undefined && ticks.get(it)?.checked ? [it] : [])),
    });
  });
  name.oninput = () => name.setCustomValidity("");
  name.onkeydown = (event) => {
    if (event.key !== "Enter") return;
    event.preventDefault(); // or it would press the button that gets the focus back
    save.click();
  };
  dialog.onclose = () => dialog.remove();
  parent.appendChild(dialog).showModal();
}
