// The list of recordings on the first screen.

import "./list.css";
import { words as lessonWords } from "../../lesson/words.ts";
import { h } from "../../view/dom.ts";
import { onSingleTap } from "../../view/double-tap.ts";
import { clock, dateAndTime, inEachLanguage } from "../../words/language.ts";
import { words } from "../words.ts";
import type { Entry } from "./database.ts";
import { DELETED_DAYS, type Recordings } from "./recordings.ts";

const isOf = ({ take }: Entry, master: Entry): boolean =>
  take !== undefined && take.recording === master.digest;

/** It follows the recordings and the language until `signal` aborts. */
export function recordingList(
  recordings: Recordings,
  open: (entry: Entry) => void,
  signal: AbortSignal,
): HTMLElement {
  const element = h("section", { id: "recordings" });
  const bin = h("details", { id: "deleted" });
  let entries: Entry[] = [];

  const button = (text: string, { name }: Entry, act: () => unknown) => {
    const made = h("button", { type: "button", "aria-label": `${text} ${name}` }, text);
    onSingleTap(made, act);
    return made;
  };
  const row = (entry: Entry) => {
    const sung = entries.filter((it) => !it.deleted && isOf(it, entry)).length;
    const facts = [
      entry.seconds !== undefined && clock(entry.seconds, 0),
      dateAndTime(entry.time),
      sung && lessonWords().takeCount(sung),
      !entry.held && words().notCopied,
      !recordings.isKept(entry) && words().onlyUntilClosed,
    ];
    const about = h(
      "p",
      {},
      h("b", { dir: "auto" }, entry.name),
      h("small", {}, facts.filter(Boolean).join(" · ")),
    );
    const forGood = () =>
      confirm(words().reallyDelete(entry.name)) && recordings.deleteForGood(entry);
    const buttons = entry.deleted
      ? [
          button(words().bringBack, entry, () => recordings.bringBack(entry)),
          button(words().deleteForGood, entry, forGood),
        ]
      : [
          button(words().open, entry, () => open(entry)),
          button(words().delete, entry, () => recordings.delete(entry)),
        ];
    return h("li", {}, about, h("div", {}, ...buttons));
  };
  const show = () => {
    const deleted = entries.filter((it) => it.deleted);
    const all = entries.filter((it) => !it.deleted);
    // A lesson's takes are found in that lesson, for as long as its recording is here.
    const kept = all.filter((take) => !all.some((it) => isOf(take, it)));
    const summary = h("summary", {}, words().deleted(deleted.length, DELETED_DAYS));
    const list = [
      h("h2", {}, words().recordings),
      h("ul", { id: "kept" }, ...kept.map(row)),
      h("p", {}, words().onlyInBrowser),
    ];
    bin.replaceChildren(summary, h("ul", {}, ...deleted.map(row)));
    element.replaceChildren(...(kept.length ? list : []), ...(deleted.length ? [bin] : []));
    element.hidden = !entries.length;
  };
  const read = async () => {
    if (signal.aborted) return;
    const before = JSON.stringify(entries);
    entries = await recordings.all();
    // A button must not be swapped for its like between a press and its release.
    if (JSON.stringify(entries) !== before) show();
  };
  recordings.onChange = read;
  addEventListener("focus", read, { signal }); // another tab may have changed it
  inEachLanguage(show, signal);
  void read();
  return element;
}
