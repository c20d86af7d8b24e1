// What a pupil is told of one take, and that take over the master, in the view of `jondo compare`.

import "./verdict.css";
import { ICONS } from "../editor/panels/icons.ts";
import type { SungLine } from "../music/lines.ts";
import { clamp } from "../music/numbers.ts";
import { FURTHEST_KEY, Player } from "../player/player.ts";
import type { Tape } from "../player/tape.ts";
import type { Side } from "../study/data.ts";
import { Stage } from "../study/stage.ts";
import { h } from "../view/dom.ts";
import { singleTapButton } from "../view/double-tap.ts";
import { dateAndTime, language } from "../words/language.ts";
import { sayAdvice, sayVerdict } from "./judging/words.ts";
import { lineName } from "./lines.ts";
import type { Listening } from "./listening.ts";
import type { Mark } from "./marks.ts";
import { button, iconOf, whenChanged } from "./parts.ts";
import type { Marked } from "./progress.ts";
import type { KeptTake } from "./studio.ts";
import { words } from "./words.ts";

type Compared = Mark & { kind: "compared" };

export interface VerdictActions {
  close(): void;
  delete(take: KeptTake): void;
  move(take: KeptTake, line: SungLine): void;
}

/** The take's key, in the octave nearest to what was played: a low voice follows a high one so. */
function keyOf({ comparison: { transposition } }: Compared, played: number): number {
  const key = transposition - 12 * Math.round((transposition - played) / 12);
  return clamp(key, -FURTHEST_KEY, FURTHEST_KEY);
}

export class Verdict {
  readonly element = h("section", { id: "verdict", "aria-live": "polite" });
  readonly stage: Stage;
  /** Of a take that is not compared. */
  private player?: Player;
  private readonly whenMarkChanged = whenChanged();
  private readonly whenTextChanged = whenChanged();

  constructor(
    private readonly listening: Listening,
    private readonly master: Tape,
    private readonly actions: VerdictActions,
    signal: AbortSignal,
  ) {
    this.stage = new Stage({ signal, names: () => [words().master, words().sung] });
    this.stage.onPlay = () => listening.player.pause();
    signal.addEventListener("abort", () => this.player?.close());
  }

  pause(): void {
    this.stage.pause();
    this.player?.pause();
  }

  private hearAlone(mark: Mark): HTMLElement | "" {
    if (!("tape" in mark)) return "";
    const hear = () => {
      this.listening.player.pause();
      this.player ??= new Player(mark, () => {});
      if (this.player.playing) this.player.pause();
      else this.player.play();
    };
    return button("hear-take", hear, iconOf(ICONS.play), words().hearTake);
  }

  private stageTake(take: KeptTake, mark: Compared): void {
    const { comparison, advice, tape } = mark;
    const voices = [
      { take: comparison.a, tape: this.master, tapeStart: 0 },
      { take: comparison.b, tape, tapeStart: 0 },
    ] as const;
    const outlined = (side: Side) => new Set(advice.flatMap((it) => it.notes[side]));
    this.stage.show(voices, comparison, [outlined(0), outlined(1)]);
    this.stage.setKey(0, keyOf(mark, take.key));
    this.stage.showAll();
  }

  private advice(take: KeptTake, mark: Compared): HTMLElement[] {
    const { listening } = this;
    const items = mark.advice.map((advice) => {
      const hear = () => this.stage.hearBoth(advice.spans);
      const said = h("span", { dir: "auto" }, sayAdvice(advice));
      return h("li", {}, said, button("", hear, iconOf(ICONS.play), words().hearBoth));
    });
    const key = Math.round(keyOf(mark, take.key));
    const useKey = () => {
      listening.setKey(key);
      this.actions.close();
      listening.choose(listening.index);
      listening.play();
    };
    const offersKey = take.singer === undefined && key !== listening.key;
    return [
      h("p", { class: items.length ? "lead" : "lead good" }, sayVerdict(mark)),
      ...(items.length ? [h("ol", { id: "advice" }, ...items)] : []),
      this.footer(take, offersKey ? singleTapButton("use-key", useKey, words().useMyKey) : ""),
    ];
  }

  private footer(take: KeptTake, ...offers: (HTMLElement | "")[]): HTMLElement {
    const { actions } = this;
    return h(
      "div",
      { class: "actions" },
      ...offers,
      singleTapButton("delete-take", () => actions.delete(take), words().deleteTake),
      h("small", {}, dateAndTime(take.time)),
    );
  }

  private contents({ take, mark }: Marked): HTMLElement[] {
    if (mark.kind === "compared") return this.advice(take, mark);
    if (mark.kind === "waiting") return [h("p", {}, words().judging)];
    const other = mark.kind === "otherLine" ? mark.line : undefined;
    const problem = (text: string) =>
      h("p", { class: "problem", role: "alert", dir: "auto" }, text);
    if (!other) {
      return [
        problem(mark.kind === "failed" ? mark.say() : words()[mark.kind]),
        this.footer(take, this.hearAlone(mark)),
      ];
    }
    const name = [lineName(this.listening.result, other), other.text].filter(Boolean).join(" · ");
    const move = singleTapButton(
      "move-take",
      () => this.actions.move(take, other),
      words().moveTake,
    );
    return [problem(words().likeLine(name)), this.footer(take, this.hearAlone(mark), move)];
  }

  render(chosen: Marked | undefined): void {
    this.whenMarkChanged([chosen?.mark], () => {
      this.stage.pause();
      this.player?.close();
      this.player = undefined;
      if (chosen?.mark.kind === "compared") this.stageTake(chosen.take, chosen.mark);
    });
    this.whenTextChanged([chosen?.mark, language(), this.listening.key], () =>
      this.element.replaceChildren(...(chosen ? this.contents(chosen) : [])),
    );
  }
}
