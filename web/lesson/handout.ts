// What the browser prints in place of the screen: a row for each line, on white.

import "./handout.css";
import type { Extent } from "../music/form.ts";
import type { SungLine } from "../music/lines.ts";
import { endOf } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { className } from "../music/spelling.ts";
import { h } from "../view/dom.ts";
import { keyName, usualNaming } from "../words/keys.ts";
import { clock } from "../words/language.ts";
import { byLine, movedKey, numberOf, sungLines, verseName } from "./lines.ts";
import { GUTTER, LANE, LinePicture, notesOf, rangeOf, textsOf } from "./picture.ts";
import { words } from "./words.ts";

const WIDTH = 760; // pixels, which the page's width scales
const SEMITONE = 11; // pixels
const MARGIN = 2.8; // semitones, for the names of the highest and the lowest note
const LONGEST_S = 12; // a longer line is cut into parts, or its ornaments could not be read
const SHORTEST_S = 4; // across the page
const LEAD_S = 0.1;

export interface Handout {
  readonly title: string;
  readonly result: Result;
  readonly key?: number; // semitones from the recording
  readonly remarks?: readonly (Extent & { readonly text: string; readonly author?: string })[];
}

/** Parts of about one length, each cut where a note starts. */
function partsOf(result: Result, line: SungLine): Span[] {
  const notes = notesOf(result, line);
  const onsets = notes.map((note) => note.onset);
  const start = Math.min(line.start, ...onsets);
  const end = Math.max(line.end, ...notes.map(endOf));
  const count = Math.ceil((end - start) / LONGEST_S);
  const cuts = Array.from({ length: count - 1 }, (_, i) => {
    const even = start + ((i + 1) * (end - start)) / count;
    return onsets.reduce((a, b) => (Math.abs(b - even) < Math.abs(a - even) ? b : a));
  });
  const edges = [...new Set([start, ...cuts, end])];
  return edges.slice(1).map((edge, i) => [edges[i] as number, edge]);
}

function pictures(result: Result, line: SungLine, key: number): SVGElement[] {
  const range = rangeOf(result, line, MARGIN, 0);
  const height = Math.round(SEMITONE * (range[1] - range[0])) + (line.text ? LANE : 0);
  const parts = partsOf(result, line);
  const across = Math.max(SHORTEST_S, ...parts.map(([start, end]) => end - start + 2 * LEAD_S));
  return parts.map(([start, end]) => {
    const notes = line.notes.filter((index) => {
      const onset = result.notes[index]?.onset ?? 0;
      return onset >= start && onset < end;
    });
    const frame = {
      width: WIDTH,
      height,
      range,
      span: [start - LEAD_S, start - LEAD_S + across] as const,
    };
    return new LinePicture(result, { ...line, start, end, notes }, key, frame).element;
  });
}

/** Every note by name, under its syllable, since a picture has no room for those of a quick turn. */
function spelled(result: Result, line: SungLine, key: number): HTMLElement {
  const texts = textsOf(result, line);
  const parts = notesOf(result, line).flatMap((note, i) => {
    const name = `${className(note.midi + key, movedKey(result, key), usualNaming())} `;
    const text = texts[i];
    return text ? [h("b", {}, `${text.text}:\u00a0`), name] : [name];
  });
  const element = h("p", { class: "spelled" }, ...parts);
  element.style.marginLeft = `${(100 * GUTTER) / WIDTH}%`;
  return element;
}

function handoutOf({ title, result, key = 0, remarks = [] }: Handout): HTMLElement {
  const lines = sungLines(result);
  const remarksOf = byLine(lines, remarks);
  const rows = lines.map((line, index) => {
    const number = numberOf(result, line);
    const isFirst = line.verse !== lines[index - 1]?.verse;
    const name = number ? `${number}. ${line.text}` : line.text || words().outsideLines;
    return h(
      "section",
      {},
      isFirst && line.verse ? h("h2", { dir: "auto" }, verseName(result, line.verse)) : "",
      h(
        "h3",
        {},
        h("span", { dir: "auto" }, name),
        h("small", {}, clock(Math.floor(line.start), 0)),
      ),
      ...pictures(result, line, key),
      spelled(result, line, key),
      ...(remarksOf[index] ?? []).map(({ text, author }) =>
        h("blockquote", { dir: "auto" }, author ? `${author}: ${text}` : text),
      ),
    );
  });
  const about = [
    result.tonic !== null && keyName(movedKey(result, key)),
    key && words().moved(key),
  ];
  const facts = h("p", {}, lines.length ? about.filter(Boolean).join(" · ") : words().noSinging);
  return h("article", { id: "handout" }, h("h1", { dir: "auto" }, title), facts, ...rows);
}

/** Until `signal` aborts, printing gives the handout, from the browser's own menu too. */
export function printAsHandout(contents: () => Handout, signal?: AbortSignal): void {
  const { classList } = document.documentElement;
  const remove = () => {
    document.getElementById("handout")?.remove();
    classList.remove("has-handout");
  };
  // It stays afterwards, unseen, since a phone may say that printing is over before it has begun.
  const make = () => {
    remove();
    document.body.append(handoutOf(contents()));
    classList.add("has-handout");
  };
  const printing = matchMedia("print");
  addEventListener("beforeprint", make, { signal });
  printing.addEventListener("change", () => printing.matches && make(), { signal });
  signal?.addEventListener("abort", remove);
}
