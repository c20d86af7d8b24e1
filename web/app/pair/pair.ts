// Two recordings that were dropped together, compared.

import type { Result } from "../../music/result.ts";
import type { Tape } from "../../player/tape.ts";
import { compareResults, MOST_NOTES } from "../../study/comparison.ts";
import { mountComparison } from "../../study/comparison-view.ts";
import { h } from "../../view/dom.ts";
import { singleTapButton } from "../../view/double-tap.ts";
import { inEachLanguage } from "../../words/language.ts";
import { Core } from "../core/client.ts";
import type { CheckedSound } from "../dropped.ts";
import { Models } from "../models.ts";
import { explain, Problem } from "../problem.ts";
import type { Say } from "../screens.ts";
import { titleOf } from "../session.ts";
import { Transcription } from "../transcription.ts";
import { words } from "../words.ts";
import { pairWords } from "./words.ts";
import { Work } from "./work.ts";

export interface PairActions {
  progress(share: number): void;
  leave(): void;
  /** One of the two alone. `along` are its JSON and its lyrics, if they were dropped too. */
  open(file: File, along: readonly File[]): void;
  opened(file: File, digest: string, seconds: number): void;
}

interface Heard {
  readonly file: File;
  readonly along: readonly File[];
  readonly digest: string;
  readonly result: Result;
  readonly tape: Tape;
  readonly warnings: readonly Say[];
}

/** With a worker of its own, which is freed afterwards. */
async function withCore<Value>(
  signal: AbortSignal,
  use: (core: Core) => Promise<Value>,
): Promise<Value> {
  signal.throwIfAborted();
  const life = new AbortController();
  signal.addEventListener("abort", () => life.abort(), { signal: life.signal });
  try {
    return await use(await Core.start(life.signal));
  } finally {
    life.abort();
  }
}

/** Throws a Problem that names this file. */
async function hear(
  { file, open }: CheckedSound,
  work: Work,
  progress: (share: number) => void,
  signal: AbortSignal,
): Promise<Heard> {
  const heard = await withCore(signal, async (core) => {
    const [sound, models] = await Promise.all([open(), Models.builtInto(core)]);
    const transcription = await Transcription.of(file, sound, core, progress, signal);
    const [result, along] = await work.appliedTo(transcription.first(models.chosen), transcription);
    const { digest, tape, warnings } = transcription;
    return { file, along, digest, result, tape, warnings };
  }).catch((error) => {
    throw new Problem(explain(error, file.name));
  });
  const { length } = heard.result.notes;
  if (!length) throw new Problem(() => pairWords().noSinging(file.name));
  if (length > MOST_NOTES) {
    throw new Problem(() => pairWords().tooManyNotes(file.name, length, MOST_NOTES));
  }
  return heard;
}

function buttonsFor(
  both: readonly Heard[],
  actions: PairActions,
  signal: AbortSignal,
): HTMLElement[] {
  const button = (id: string, label: Say, act: () => void, title?: Say) => {
    const element = singleTapButton(id, act);
    inEachLanguage(() => {
      element.textContent = label();
      if (title) element.title = title();
    }, signal);
    return element;
  };
  const alone = both.map(({ file, along }, side) =>
    button(
      side ? "open-b" : "open-a",
      () => pairWords().open(side ? "B" : "A"),
      () => actions.open(file, along),
      () => pairWords().openAlone(file.name),
    ),
  );
  return [
    ...alone,
    button(
      "another",
      () => words().another,
      () => actions.leave(),
    ),
  ];
}

/**
 * The first by name is A, and `others` are the files that came along. Returns how to show a
 * message there, or throws a Problem.
 */
export async function showPair(
  root: HTMLElement,
  sounds: readonly [CheckedSound, CheckedSound],
  others: readonly File[],
  actions: PairActions,
  signal: AbortSignal,
): Promise<(say: Say) => void> {
  const isInOrder =
    sounds[0].file.name.localeCompare(sounds[1].file.name, "en", { numeric: true }) <= 0;
  const [first, second] = isInOrder ? sounds : [sounds[1], sounds[0]];
  const work = await Work.on([first.file, second.file], others);
  // One after the other, so that a phone needs the memory of only one analysis.
  const a = await hear(first, work, (share) => actions.progress(share / 2), signal);
  const b = await hear(second, work, (share) => actions.progress((1 + share) / 2), signal);

  const areNamesakes = titleOf(a.file) === titleOf(b.file);
  const inputOf = ({ file, result }: Heard) => ({
    name: areNamesakes ? file.name : titleOf(file),
    result,
  });
  const comparison = await withCore(signal, (core) =>
    compareResults(inputOf(a), inputOf(b), (...takes) => core.call("compare", ...takes)),
  );
  signal.throwIfAborted();

  root.replaceChildren();
  document.title = `${comparison.a.name} / ${comparison.b.name}`;
  const tapes = [
    { tape: a.tape, tapeStart: 0 },
    { tape: b.tape, tapeStart: 0 },
  ] as const;
  const header = mountComparison(
    root,
    comparison,
    tapes,
    signal,
    buttonsFor([a, b], actions, signal),
  );
  const tell = (say: Say) => {
    const line = header.appendChild(h("p", { class: "remark", role: "status" }));
    inEachLanguage(() => line.replaceChildren(say()), signal);
  };
  for (const say of [...a.warnings, ...b.warnings, ...work.remarks()]) tell(say);
  for (const { file, digest, result, tape } of [a, b]) {
    tape.onError = () => tell(() => words().unreadable(file.name));
    actions.opened(file, digest, result.duration);
  }
  return tell;
}
