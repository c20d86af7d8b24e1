// The page of `jondo search`.

import { pageData, pageTape } from "../page.ts";
import { h, refill } from "../view/dom.ts";
import { decimal, inEachLanguage } from "../words/language.ts";
import type { Hit, Search } from "./data.ts";
import type { Voice } from "./duet.ts";
import { header, headings, legend, revealChosen, row, screen } from "./parts.ts";
import { Stage } from "./stage.ts";
import { times, words } from "./words.ts";

const COLUMNS = ["name", "recording", "where", "words", "measure", "measure", "measure"];

const data = await pageData<Search>();
const query: Voice = { take: data.query, tape: pageTape("query") };
const stage = new Stage({ roles: () => [words().query, words().hit] });
const [heading, legends, summary] = [
  h("h1"),
  h("p", { class: "legend" }),
  h("p", { id: "summary" }),
];
const table = h("table", { class: !data.hits.some((hit) => hit.words) && "wordless" });
let chosen: { readonly index: number; readonly voice: Voice } | undefined;

function choose(index: number): void {
  const hit = data.hits[index];
  if (!hit) return;
  chosen = { index, voice: { take: hit.take, tape: pageTape(String(index)) } };
  stage.show([query, chosen.voice], hit);
  stage.focus([null, [hit.start, hit.end]]);
}

function placeOf({ verse, line, last_line, start, end }: Hit): string {
  const lines = line && last_line && last_line > line ? words().lines(line, last_line) : null;
  const parts = [verse && words().verse(verse), lines ?? (line && words().line(line))];
  return [...parts, times([start, end])].filter(Boolean).join(" · ");
}

function fill(): void {
  heading.textContent = words().search;
  const { length } = data.hits;
  summary.textContent = length ? `${words().hits(length)} ${words().distances}` : words().noHits;
  legends.replaceChildren(legend(0, "A", query), chosen ? legend(1, "B", chosen.voice) : "");
  const rows = data.hits.map((hit, index) => {
    const label = words().hear(hit.take.name);
    const cells = [
      h("button", { type: "button", id: `hit-${index}`, "aria-label": label }, `▶ ${index + 1}`),
      hit.take.name,
      placeOf(hit),
      hit.words,
      decimal(hit.distance, 2),
      words().key(hit.transposition),
      words().pace(hit.pace),
    ];
    return row(COLUMNS, words().hitColumns, cells, index === chosen?.index, () => {
      choose(index);
      stage.hear(1);
      fill();
      revealChosen(table);
    });
  });
  refill(table, headings(COLUMNS, words().hitColumns), h("tbody", {}, ...rows));
}

document.body.append(screen(header([heading, legends, summary]), stage, table));
stage.element.hidden = table.hidden = !data.hits.length;
choose(0);
inEachLanguage(fill);
