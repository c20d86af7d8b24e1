// Recurring figures and cadences, each with its counts and its places.

import { h } from "../view/dom.ts";
import { clock, signed } from "../words/language.ts";
import type { Pattern, Report } from "./data.ts";
import { degreeName, Picture } from "./drawing.ts";
import { TONIC } from "./intonation.ts";
import { type Listening, ofNotes, ofVerse } from "./listening.ts";
import { words } from "./words.ts";

const AROUND_S = 0.25;
const GROUPS_NAMED = 5;

function picture({ notes, degrees }: Pattern): Picture {
  const pitches = notes.map(([, , pitch]) => pitch);
  const [low, high] = [Math.min(...pitches), Math.max(...pitches)];
  const margin = Math.max(0.7, (7 - high + low) / 2);
  const [onset = 0, duration = 0] = notes.at(-1) ?? [];
  const drawn = new Picture("figure", [0, onset + duration], [low - margin, high + margin]);
  drawn.degrees([...new Set(pitches.map(Math.round))], degrees.length ? degreeName : signed);
  drawn.bars(
    "same",
    notes.map(([from, length, pitch]) => [from, from + 0.94 * length, pitch]),
  );
  return drawn;
}

function counts({ groups }: Report, pattern: Pattern): string {
  const ranked = pattern.counts.toSorted((a, b) => b[1] - a[1]);
  const named = ranked.slice(0, GROUPS_NAMED).map(([index, count]) => {
    const { name = null, verses = 0 } = groups[index] ?? {};
    return `${name ?? words().noValue} ${count}/${verses}`;
  });
  const more = ranked.length - named.length;
  return [...named, ...(more ? [words().moreGroups(more)] : [])].join(" · ");
}

export function patternView(report: Report, pattern: Pattern, listening: Listening): HTMLElement {
  const name = pattern.degrees.join(" ") || words().kinds[pattern.kind];
  const drawn = picture(pattern);
  const follow = drawn.playhead();
  const notes = pattern.notes.map(([at, length, pitch]) => [at, length, TONIC + pitch] as const);
  const button = listening.button(name, () => ofNotes(name, notes), follow);
  drawn.onClick(() => button.click());
  const places = pattern.places.map(([verse, start, end]) =>
    listening.button(`${report.verses[verse]?.title} ${clock(start, 1)}`, () =>
      ofVerse(report, verse, [start - AROUND_S, end + AROUND_S]),
    ),
  );
  const summary = h("summary", {}, words().places(places.length, pattern.count));
  return h(
    "article",
    { class: "pattern" },
    button,
    drawn.element,
    h("div", {}, words().inVerses(pattern.verses, pattern.expected)),
    h("p", {}, words().score(pattern.score, pattern.is_hint)),
    h("p", {}, counts(report, pattern)),
    h("details", {}, summary, ...places),
  );
}
