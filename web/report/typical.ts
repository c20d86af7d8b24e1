// A group's typical melody with its spread, and under it a row for each of its verses.

import { clamp, wrapped } from "../music/numbers.ts";
import type { Span } from "../music/spans.ts";
import { percent } from "../study/words.ts";
import { h } from "../view/dom.ts";
import { signed } from "../words/language.ts";
import type { Departure, Report, Row, Typical } from "./data.ts";
import { degreeName, Picture, wholeNumbers } from "./drawing.ts";
import { type Listening, ofNotes, ofVerse } from "./listening.ts";
import { words } from "./words.ts";

const KINDS = { s: "same", c: "changed", a: "added" };
const AROUND_S = 1; // heard before and after a departure

function picture(typical: Typical, kind: string, named: readonly number[]): Picture {
  const [onset = 0, duration = 0] = typical.notes.at(-1) ?? [];
  const drawn = new Picture(kind, [-1, onset + duration + 1], typical.range);
  const degrees = wholeNumbers(typical.range).filter((it) => named.includes(wrapped(it, 12)));
  drawn.degrees(degrees, typical.has_tonic ? degreeName : signed);
  drawn.uprights("edge", typical.lines);
  return drawn;
}

const barsOf = ({ notes, tonic }: Typical) =>
  notes.map(([onset, duration, pitch]) => [onset, onset + duration, pitch - tonic] as const);

function head(title: string, typical: Typical, listening: Listening): HTMLElement {
  const drawn = picture(typical, "typical", [0, 3, 5, 7, 10]);
  const { notes, spread, tonic, lines, range } = typical;
  const boxes = notes.map(([onset, duration], index) => {
    const [low = 0, high = 0] = spread[index] ?? [];
    const [foot, top, end] = [low - tonic - 0.25, high - tonic + 0.25, onset + duration];
    return [
      [onset, foot],
      [onset, top],
      [end, top],
      [end, foot],
    ] as const;
  });
  drawn.draw("area", boxes);
  drawn.bars("same", barsOf(typical));
  for (const [at, start] of lines.entries()) drawn.label("line", String(at + 1), start, range[1]);
  const follow = drawn.playhead();
  const whole = ofNotes(title, notes);
  const button = listening.button(words().typical, () => whole, follow);
  drawn.onClick((x) => listening.play({ ...whole, span: [x, whole.span[1]] }, button, follow));
  return h("div", { class: "row" }, h("div", {}, button), drawn.element);
}

function row(report: Report, typical: Typical, own: Row, listening: Listening): HTMLElement {
  const drawn = picture(typical, "take", [0, 5]);
  const [low, high] = typical.range;
  const placed = (report.verses[own.verse]?.notes ?? []).flatMap(([onset, duration, pitch], at) => {
    const [from = null, to = null] = own.places[at] ?? [];
    const y = clamp(pitch - own.tonic, low, high);
    return from === null || to === null ? [] : [{ onset, duration, from, to, y, at }];
  });
  drawn.bars("ghost", barsOf(typical));
  for (const [letter, kind] of Object.entries(KINDS)) {
    const some = placed.filter(({ at }) => own.kinds[at] === letter);
    drawn.bars(
      kind,
      some.map(({ from, to, y }) => [from, to, y]),
    );
  }
  for (const [place, seconds] of own.detours) {
    drawn.label("detour", words().detour(seconds), place, high);
  }
  const move = drawn.playhead();
  const follow = (time: number | null) => {
    if (time === null) return move(null);
    const note = placed.findLast(({ onset }) => onset <= time) ?? placed[0];
    const share = note ? clamp((time - note.onset) / note.duration, 0, 1) : 0;
    move(note ? note.from + share * (note.to - note.from) : null);
  };
  const button = listening.button(own.label, () => ofVerse(report, own.verse), follow);
  drawn.onClick((x) => {
    const from = (placed.find(({ to }) => to > x) ?? placed.at(-1))?.onset ?? 0;
    listening.play(ofVerse(report, own.verse, [from - 0.1, Infinity]), button, follow);
  });
  const departure = (it: Departure) => {
    const around = ([from, to]: Span): Span => [from - AROUND_S, to + AROUND_S];
    // What a verse lacks can be heard only in the typical melody.
    return it.kind === "missing"
      ? listening.button(words().departure(it), () =>
          ofNotes(words().typical, typical.notes, [it.typical_start, it.typical_end]),
        )
      : listening.button(
          words().departure(it),
          () => ofVerse(report, own.verse, around([it.start, it.end])),
          follow,
        );
  };
  const about = [
    words().alike(percent(own.matched)),
    report.verses[own.verse]?.corrected ? words().corrected : "",
  ];
  return h(
    "div",
    { class: "row" },
    h("div", {}, button, h("small", {}, about.filter(Boolean).join(" · "))),
    drawn.element,
    h("div", { class: "departures" }, ...own.departures.map(departure)),
  );
}

export function typicalView(
  report: Report,
  name: string,
  typical: Typical,
  listening: Listening,
): HTMLElement[] {
  const { rows } = typical;
  const takes = rows.map((each) => row(report, typical, each, listening));
  if (rows.length < 2) return [h("p", {}, words().alone), h("div", { class: "rows" }, ...takes)];
  const title = [words().typical, name].filter(Boolean).join(" · ");
  return [
    ...(typical.is_mixed ? [h("p", {}, h("strong", {}, words().unlike))] : []),
    h("div", { class: "rows" }, head(title, typical, listening), ...takes),
  ];
}
