// The page of `jondo study`.

import "../view/base.css";
import "./report.css";
import { pageData } from "../page.ts";
import { h } from "../view/dom.ts";
import { inEachLanguage, languageSwitch } from "../words/language.ts";
import type { Group, Report } from "./data.ts";
import { intonationView } from "./intonation.ts";
import { Listening, ofNotes, ofVerse } from "./listening.ts";
import { methods } from "./methods.ts";
import { patternView } from "./patterns.ts";
import { treeView } from "./tree.ts";
import { typicalView } from "./typical.ts";
import { words } from "./words.ts";

const SHORT_TREE = 60; // leaves: a longer tree starts closed
const MOST_CURVES = 12; // of groups' intonation, one under another
const GOLDEN_ANGLE = 137.5; // degrees of hue, which keep neighbouring groups apart

const report = await pageData<Report>();
const { groups, verses } = report;
const listening = new Listening();
const largest = groups.filter((it) => it.typical).toSorted((a, b) => b.verses - a.verses);
/** Which folds are open, so that they stay so in the other language. */
const open = new Set([`group-${groups.indexOf(largest[0] as Group)}`]);
const hasGroupTree = report.group_tree.leaves.length > 2;
if (report.verse_tree.leaves.length <= SHORT_TREE || !hasGroupTree) open.add("verse-tree");

const nameOf = ({ name }: Group): string => name ?? (report.by ? words().noValue : words().all);

/** Its content is made when it is first opened, since there may be a thousand rows. */
function fold(id: string, summary: (Node | string)[], content: () => HTMLElement[]): HTMLElement {
  const element = h("details", { id, open: open.has(id) }, h("summary", {}, ...summary));
  const fill = () => {
    open[element.open ? "add" : "delete"](id);
    if (element.open && element.children.length === 1) element.append(...content());
  };
  element.ontoggle = fill;
  fill();
  return element;
}

function dot(group: number): HTMLElement {
  const element = h("i", { class: "dot" });
  if (groups[group]?.name !== null)
    element.style.background = `hsl(${group * GOLDEN_ANGLE} 70% 62%)`;
  return element;
}

function verseLeaf(index: number): HTMLElement {
  const { short: title = "", group = 0 } = verses[index] ?? {};
  const name = groups[group]?.name;
  const label = name && !title.includes(name) ? `${name} · ${title}` : title;
  const button = listening.button(label, () => ofVerse(report, index));
  button.title = label;
  return h("span", {}, dot(group), button);
}

function groupLeaf(index: number): HTMLElement {
  const group = groups[index] as Group;
  const title = `${words().typical} · ${nameOf(group)}`;
  const button = listening.button(nameOf(group), () => ofNotes(title, group.typical?.notes ?? []));
  const link = h("a", { href: `#group-${index}` }, words().verses(group.verses));
  link.onclick = () => document.getElementById(`group-${index}`)?.setAttribute("open", "");
  return h("span", {}, dot(index), button, link);
}

function trees(): HTMLElement[] {
  const { verse_tree, group_tree } = report;
  const ofVerses = words().verseTree(verse_tree.leaves.length, verses.length);
  return [
    h("p", {}, words().aboutTree(hasGroupTree)),
    ...(hasGroupTree ? [treeView(group_tree, groupLeaf)] : []),
    fold("verse-tree", [ofVerses], () => [treeView(verse_tree, verseLeaf)]),
  ];
}

function melodies(): HTMLElement[] {
  const key = Object.entries(words().key).map(([kind, text]) => h("span", { class: kind }, text));
  const folds = largest.map((group) => {
    const [index, name, { typical, intonation }] = [groups.indexOf(group), nameOf(group), group];
    const summary = [dot(index), h("b", {}, name), ` ${words().verses(group.verses)}`];
    return fold(`group-${index}`, summary, () => [
      ...(typical ? typicalView(report, group.name ?? "", typical, listening) : []),
      ...(intonation
        ? [h("div", { class: "rows" }, intonationView(words().intonation, intonation, listening))]
        : []),
    ]);
  });
  return [h("p", {}, words().aboutMelodies), h("p", { class: "key" }, ...key), ...folds];
}

function intonations(): HTMLElement[] {
  if (!report.intonation) return [h("p", {}, words().noTonic)];
  const shown = report.by ? largest.slice(0, MOST_CURVES) : [];
  const rows = groups.flatMap((group) =>
    group.intonation && shown.includes(group)
      ? [intonationView(`${nameOf(group)} (${group.verses})`, group.intonation, listening)]
      : [],
  );
  const all = intonationView(words().all, report.intonation, listening);
  return [h("p", {}, words().aboutIntonation), h("div", { class: "rows" }, all, ...rows)];
}

function patterns(): HTMLElement[] {
  const kinds = (["figure", "cadence"] as const).flatMap((kind) => {
    const own = report.patterns.filter((it) => it.kind === kind);
    const cards = own.map((it) => patternView(report, it, listening));
    const body = own.length
      ? h("div", { class: "cards" }, ...cards)
      : h("p", {}, words().noneFound);
    return [h("h3", {}, words().plurals[kind]), body];
  });
  return [h("p", {}, words().aboutPatterns), ...kinds];
}

function files(): HTMLElement[] {
  const links = report.files.map((name) => h("a", { href: `./${encodeURIComponent(name)}` }, name));
  const lists = [
    [words().leftOut, report.left_out],
    [words().unmatched, report.unmatched],
    [words().unsure, report.methods.unsure],
  ] as const;
  return [
    ...lists.flatMap(([title, items], at) => {
      const list = () => [h("ul", {}, ...items.map((it) => h("li", {}, it)))];
      return items.length ? [fold(`list-${at}`, [`${title} (${items.length})`], list)] : [];
    }),
    fold("file-list", [words().aboutFiles], () => [h("p", { class: "files" }, ...links)]),
  ];
}

const SECTIONS = {
  tree: trees,
  melodies,
  intonation: intonations,
  patterns,
  files,
  methods: () => [h("p", { id: "methods-text" }, methods(report))],
};

const [summary, nav, main] = [h("p", { id: "summary" }), h("nav"), h("main")];
const heading = h("div", {}, h("h1", {}, report.title), summary);
document.body.append(h("header", {}, heading, languageSwitch()), nav, main, listening.bar);
inEachLanguage(() => {
  listening.stop();
  const tapes = [...document.querySelectorAll<HTMLElement>("script.sound")];
  const heard = new Set(tapes.map((it) => it.dataset.name)).size;
  const grouping = report.by ? words().grouping(groups.length, report.by) : "";
  summary.textContent = words().summary(verses.length, report.methods.recordings, grouping, heard);
  const ids = Object.keys(SECTIONS) as (keyof typeof SECTIONS)[];
  nav.replaceChildren(...ids.map((id) => h("a", { href: `#${id}` }, words()[id])));
  main.replaceChildren(
    ...ids.map((id) => h("section", { id }, h("h2", {}, words()[id]), ...SECTIONS[id]())),
  );
});
