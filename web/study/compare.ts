// The page of `jondo compare`.

import type { Span } from "../music/spans.ts";
import { noteName } from "../music/spelling.ts";
import { pageData, pageTape } from "../page.ts";
import { h } from "../view/dom.ts";
import { usualNaming } from "../words/keys.ts";
import { clock, inEachLanguage } from "../words/language.ts";
import type { Both, Comparison, Difference, Phrase } from "./data.ts";
import { header, headings, legend, refill, row } from "./parts.ts";
import { Stage } from "./stage.ts";
import { percent, times, words } from "./words.ts";

const UNLIKE = 0.5; // as in pyhost/jondo/_cli/compare.py
const IN_TUNE_CENTS = 15;
const LEAD_S = 0.6; // heard before a difference
const OF_NOTES = ["changed", "missing", "added"] as const;

/** A row of the table: a phrase of A, or one that only B sings. */
interface Line {
  readonly spans: Both<Span | null>;
  readonly phrase?: Phrase;
}

const data = await pageData<Comparison>();
const voices = [
  { take: data.a, tape: pageTape("a") },
  { take: data.b, tape: pageTape("b") },
] as const;
const stage = new Stage(() => ["A", "B"]);
const table = h("table");
let chosen: Line | undefined;

function linesOf({ phrases, only_in_b }: Comparison): Line[] {
  const lines: Line[] = phrases.map((phrase) => {
    const { start, end, b_start, b_end } = phrase;
    const inB = b_start === null || b_end === null ? null : ([b_start, b_end] as const);
    return { spans: [[start, end], inB], phrase };
  });
  for (const span of only_in_b) {
    const next = lines.findIndex(({ spans }) => spans[1] && spans[1][0] > span[0]);
    lines.splice(next < 0 ? lines.length : next, 0, { spans: [null, span] });
  }
  return lines;
}

const lines = linesOf(data);

/** Every note is named in A's key, as it is drawn. */
function described({ kind, note, b_note, amount }: Difference): string {
  const name = (midi: number) => noteName(Math.round(midi), data.a, usualNaming());
  const midi = data.a.notes[note ?? -1]?.midi ?? 0;
  const size = amount ?? 0;
  if (kind === "changed") return words().changed(name(midi), name(midi + size));
  if (kind === "missing") return words().missing(name(midi));
  if (kind === "intonation") return `${name(midi)}: ${words().cents(size)}`;
  if (kind === "length") return words().length(name(midi), size);
  if (kind === "rest") return words().rest(size);
  const sung = (data.b.notes[b_note ?? -1]?.sung ?? 0) - data.transposition;
  return words().added(name(sung - 12 * Math.log2(data.a.tuning_hz / 440)));
}

function details({ differences }: Phrase): HTMLElement {
  const buttons = differences.map((difference) => {
    const text = `${clock(difference.time, 1)} ${described(difference)}`;
    const button = h("button", { type: "button", class: difference.kind }, text);
    button.onclick = () => {
      stage.goTo(1, difference.b_time - LEAD_S);
      stage.hear(1);
    };
    return button;
  });
  return h("tr", { class: "details" }, h("td", { colspan: 6 }, ...buttons));
}

function measures(phrase: Phrase): string[] {
  const { cents, pace, timing, differences } = phrase;
  if (cents === null || pace === null || timing === null) return ["", "", "", ""];
  const count = (kind: string) => differences.filter((each) => each.kind === kind).length;
  const counts = OF_NOTES.filter(count).map((kind) => words().counts[kind](count(kind)));
  return [
    `${percent(phrase.matched)} (${Math.round(phrase.matched * phrase.notes)}/${phrase.notes})`,
    counts.join(", ") || words().none,
    Math.abs(cents) < IN_TUNE_CENTS ? words().inTune : words().cents(cents),
    `${words().pace(pace)}; ${words().onsets(Math.round(1000 * timing))}`,
  ];
}

function fill(): void {
  const rows = lines.flatMap((line, index) => {
    const { spans, phrase } = line;
    const title = spans[0] ? times(spans[0]) : words().onlyInB;
    const cells = [
      h("button", { type: "button", id: `phrase-${index}` }, title),
      spans[1] ? times(spans[1]) : words().notSung,
      ...(phrase ? measures(phrase) : ["", "", "", ""]),
    ];
    const element = row(cells, line === chosen, () => {
      chosen = line;
      stage.focus(spans);
      fill();
    });
    return line === chosen && phrase?.differences.length ? [element, details(phrase)] : [element];
  });
  refill(table, headings(words().phraseColumns), h("tbody", {}, ...rows));
}

const ofNotes = data.phrases
  .flatMap((phrase) => phrase.differences)
  .filter(({ kind }) => OF_NOTES.some((each) => each === kind));
stage.show(voices, data, [
  new Set(ofNotes.map(({ note }) => note ?? -1)),
  new Set(ofNotes.map(({ b_note }) => b_note ?? -1)),
]);
stage.goTo(0, (data.anchors[0]?.[0] ?? 0) - LEAD_S);

const [heading, legends, summary] = [
  h("h1"),
  h("p", { class: "legend" }),
  h("p", { id: "summary" }),
];
document.body.append(header(heading, legends, summary), stage.element, h("main", {}, table));
inEachLanguage(() => {
  const { key, pace, unlike } = words();
  heading.textContent = words().comparison;
  legends.replaceChildren(legend(0, "A", voices[0]), legend(1, "B", voices[1]));
  summary.textContent = words().summary(
    key(data.transposition),
    pace(data.pace),
    percent(data.matched),
  );
  if (Math.max(data.matched, data.b_matched) < UNLIKE) summary.append(" ", h("strong", {}, unlike));
  fill();
});
