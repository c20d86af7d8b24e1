// A comparison on the screen: the page of `jondo compare`, and two recordings in the app.

import type { Span } from "../music/spans.ts";
import { noteName } from "../music/spelling.ts";
import { h, refill } from "../view/dom.ts";
import { usualNaming } from "../words/keys.ts";
import { clock, inEachLanguage } from "../words/language.ts";
import {
  type Both,
  type ComparedLine,
  type Comparison,
  type Difference,
  type Line,
  SIDES,
  type Verse,
} from "./data.ts";
import type { Voice } from "./duet.ts";
import type { Marked } from "./overlay.ts";
import { type Cell, header, headings, legend, revealChosen, row, screen } from "./parts.ts";
import { Stage } from "./stage.ts";
import { percent, times, words } from "./words.ts";

const UNLIKE = 0.5; // as in pyhost/jondo/_cli/comparison_report.py
const IN_TUNE_CENTS = 15;
const OF_NOTES = ["changed", "missing", "added"] as const;
const COLUMNS = ["name", "words", "where", "measure", "measure", "measure", "measure"];
const NO_MEASURES = ["", "", "", ""];

/** A row of the table: a line of A, or one that only B sings. */
interface Row {
  readonly spans: Both<Span | null>;
  readonly line: Line;
  readonly compared?: ComparedLine;
}

function rowsOf({ lines, lines_only_in_b }: Comparison): Row[] {
  const rows: Row[] = lines.map((line) => {
    const { start, end, b_start, b_end } = line;
    const inB = b_start === null || b_end === null ? null : ([b_start, b_end] as const);
    return { spans: [[start, end], inB], line, compared: line };
  });
  for (const line of lines_only_in_b) {
    const next = rows.findIndex(({ spans }) => spans[1] && spans[1][0] > line.start);
    rows.splice(next < 0 ? rows.length : next, 0, { spans: [null, [line.start, line.end]], line });
  }
  return rows;
}

/** Every note is named in A's key, as it is drawn. */
function described(data: Comparison, { kind, note, b_note, amount }: Difference): string {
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

/** The word, with the syllable marked in it. A synalepha lies across two. */
function marked(word: string, syllable: string, from: number): (Node | string)[] {
  const at = word.indexOf(syllable, from);
  if (!syllable || at < 0) return [word || syllable];
  return [word.slice(0, at), h("b", {}, syllable), word.slice(at + syllable.length)];
}

function details(
  data: Comparison,
  stage: Stage,
  { differences, text }: ComparedLine,
  [inA, inB]: Row["spans"],
): HTMLElement {
  const buttons = differences.map((difference) => {
    const { kind, time, word, syllable, syllable_at, b_word, b_syllable, b_syllable_at } =
      difference;
    const sung = text
      ? marked(word, syllable, syllable_at)
      : marked(b_word, b_syllable, b_syllable_at);
    const button = h(
      "button",
      { type: "button", class: kind },
      `${clock(time, 1)} `,
      h("span", { class: text ? "a" : "b" }, ...sung),
      `${sung.some(Boolean) ? " · " : ""}${described(data, difference)}`,
    );
    button.onclick = () => {
      const { b_time } = difference;
      const [start, end] = inB ?? [b_time, b_time];
      const reach = [Math.min(start, b_time), Math.max(end, b_time)] as const;
      if (!stage.holds(1, b_time)) stage.focus([inA, reach]);
      stage.leadUpTo(1, b_time);
      stage.hear(1);
    };
    return button;
  });
  return h("tr", { class: "details" }, h("td", { colspan: COLUMNS.length }, ...buttons));
}

function measures({ cents, pace, timing, differences, matched, notes }: ComparedLine): string[] {
  if (cents === null || pace === null || timing === null) return NO_MEASURES;
  const count = (kind: string) => differences.filter((each) => each.kind === kind).length;
  const counts = OF_NOTES.filter(count).map((kind) => words().counts[kind](count(kind)));
  return [
    `${percent(matched)} (${Math.round(matched * notes)}/${notes})`,
    counts.join(", ") || words().none,
    Math.abs(cents) < IN_TUNE_CENTS ? words().inTune : words().cents(cents),
    `${words().pace(pace)}; ${words().onsets(Math.round(1000 * timing))}`,
  ];
}

/** A's above B's. */
function ofBoth(texts: Both<string>): HTMLElement[] {
  return SIDES.filter((side) => texts[side]).map((side) =>
    h("div", { class: side ? "b" : "a", "data-take": side ? "B" : "A" }, texts[side]),
  );
}

function cells({ spans, line, compared }: Row, index: number): Cell[] {
  const own = line.line ? words().line(line.line) : words().noLine;
  const absent = compared?.notes ? words().notSung : words().noNotes;
  return [
    h("button", { type: "button", id: `line-${index}` }, compared ? own : words().onlyInB),
    ofBoth(compared ? [line.text, compared.b_text] : ["", line.text]),
    ofBoth([spans[0] ? times(spans[0]) : "", spans[1] ? times(spans[1]) : absent]),
    ...(compared ? measures(compared) : NO_MEASURES),
  ];
}

function verseRow({ verse, text, matched }: Verse, choose: () => void): HTMLElement {
  const button = h("button", { type: "button", id: `verse-${verse}` }, words().verse(verse));
  const about = [text, words().alike(percent(matched))].filter(Boolean).join(" · ");
  const element = h("tr", { class: "verse" }, h("th", { colspan: COLUMNS.length }, button, about));
  element.onclick = choose;
  return element;
}

/** Returns how to fill the table again. */
function tableFiller(table: HTMLElement, data: Comparison, stage: Stage): () => void {
  const rows = rowsOf(data);
  let chosen: Row | undefined;
  const choose = (spans: Row["spans"], each?: Row) => () => {
    chosen = each;
    stage.focus(spans);
    fill();
    revealChosen(table);
  };
  function fill(): void {
    const titles = words().lineColumns;
    const toCome = new Map(data.verses.map((verse) => [verse.verse, verse]));
    const body = h("tbody");
    rows.forEach((each, index) => {
      const verse = toCome.get(each.compared?.verse ?? 0);
      if (verse && toCome.delete(verse.verse)) {
        body.append(verseRow(verse, choose([[verse.start, verse.end], null])));
      }
      body.append(
        row(COLUMNS, titles, cells(each, index), each === chosen, choose(each.spans, each)),
      );
      if (each === chosen && each.compared?.differences.length) {
        body.append(details(data, stage, each.compared, each.spans));
      }
    });
    refill(table, headings(COLUMNS, titles), body);
  }
  return fill;
}

/** The notes that are changed, missing or added. */
export function markedNotes({ lines }: Comparison): Marked {
  const ofNotes = lines
    .flatMap((line) => line.differences)
    .filter(({ kind }) => OF_NOTES.some((each) => each === kind));
  return [
    new Set(ofNotes.flatMap(({ note }) => note ?? [])),
    new Set(ofNotes.flatMap(({ b_note }) => b_note ?? [])),
  ];
}

/** Adds the view to `parent` until `signal` is aborted. Returns its header, for more to be said. */
export function mountComparison(
  parent: HTMLElement,
  data: Comparison,
  tapes: Both<Omit<Voice, "take">>,
  signal?: AbortSignal,
  extraButtons: HTMLElement[] = [],
): HTMLElement {
  const voices = [
    { ...tapes[0], take: data.a },
    { ...tapes[1], take: data.b },
  ] as const;
  const stage = new Stage({ signal });
  stage.show(voices, data, markedNotes(data));
  stage.openAt(data.anchors[0]?.[0] ?? 0);

  const hasWords = [...data.lines, ...data.lines_only_in_b].some(({ text }) => text);
  const table = h("table", { class: !hasWords && !data.b.syllables.length && "wordless" });
  const fill = tableFiller(table, data, stage);
  const [heading, legends, summary] = [
    h("h1"),
    h("p", { class: "legend" }),
    h("p", { id: "summary" }),
  ];
  const top = header([heading, legends, summary], extraButtons, signal);
  const view = parent.appendChild(screen(top, stage, table));
  signal?.addEventListener("abort", () => view.remove());
  inEachLanguage(() => {
    const { key, pace, unlike } = words();
    heading.textContent = words().comparison;
    legends.replaceChildren(legend(0, "A", voices[0]), legend(1, "B", voices[1]));
    summary.textContent = words().summary(
      key(data.transposition),
      pace(data.pace),
      percent(data.matched),
    );
    if (Math.max(data.matched, data.b_matched) < UNLIKE)
      summary.append(" ", h("strong", {}, unlike));
    fill();
  }, signal);
  return top;
}
