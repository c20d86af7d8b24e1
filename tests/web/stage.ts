// Run by test_stage.py in a page of `jondo compare`: a bare stage in place of the page's own view.

import { pageData, pageTape } from "../../web/page.ts";
import { markedNotes } from "../../web/study/comparison-view.ts";
import type { Comparison } from "../../web/study/data.ts";
import { Stage } from "../../web/study/stage.ts";
import { h } from "../../web/view/dom.ts";

const data = await pageData<Comparison>();
const life = new AbortController();
const stage = new Stage({ signal: life.signal, names: () => ["Maestro", "Tú"] });
const plays = { count: 0 };
stage.onPlay = () => plays.count++;
const voices = [
  { take: data.a, tape: pageTape("a") },
  { take: data.b, tape: pageTape("b") },
] as const;
stage.show(voices, data, markedNotes(data));
document.body.replaceChildren(
  h("div", { id: "box", style: "height: 300px" }, stage.element),
  h("textarea"),
  h("input", { id: "field" }),
  h("button", { id: "other" }, "Other"),
  h("dialog", {}, h("button", {}, "Close")),
);
Object.assign(window, { stage, life, plays });
