// Play, loop, speed and key.

import { ICONS, PAUSE } from "../editor/panels/icons.ts";
import { SPEEDS } from "../editor/panels/settings.ts";
import { className } from "../music/spelling.ts";
import { FURTHEST_KEY } from "../player/player.ts";
import { h, setAttribute, setText } from "../view/dom.ts";
import { words as editorWords } from "../words/editor.ts";
import { usualNaming } from "../words/keys.ts";
import { clock, language, signed, worded } from "../words/language.ts";
import { movedKey } from "./lines.ts";
import type { Listening } from "./listening.ts";
import { button, iconOf, named, whenChanged } from "./parts.ts";
import { words } from "./words.ts";

/** The highest first, as on the picture. */
const KEYS = Array.from({ length: 2 * FURTHEST_KEY + 1 }, (_, i) => FURTHEST_KEY - i);

export class Transport {
  readonly element: HTMLElement;
  private readonly sign = iconOf(ICONS.play);
  private readonly label = h("span");
  private readonly loop: HTMLElement;
  private readonly time = h("span", { id: "time" });
  private readonly position: HTMLInputElement;
  private readonly key = h(
    "select",
    { id: "pupil-key" },
    ...KEYS.map((value) => h("option", { value })),
  );
  private readonly whenChanged = whenChanged();

  constructor(
    private readonly listening: Listening,
    signal: AbortSignal,
  ) {
    const { key } = this;
    const text = (say: () => string) => worded(h("span"), say, signal);
    const play = button("play", () => listening.toggle(), this.sign, this.label);
    play.classList.add("primary");
    const loopName = text(() => editorWords().commands.loop[0]);
    this.loop = button("loop", () => listening.toggleLoop(), iconOf(ICONS.loop), loopName);

    const max = listening.result.duration;
    const position = h("input", { id: "position", type: "range", min: 0, max, step: "any" });
    this.position = named(position, () => words().position, signal);
    position.oninput = () => listening.seek(position.valueAsNumber);

    const speeds = SPEEDS.map((value) => h("option", { value }, `${100 * value}%`));
    const speed = h("select", { id: "speed" }, ...speeds);
    speed.oninput = () => listening.setSpeed(Number(speed.value));
    key.oninput = () => listening.setKey(Number(key.value));
    this.element = h(
      "div",
      { id: "transport" },
      h("div", { class: "playing" }, play, this.loop, position, this.time),
      h(
        "div",
        { class: "settings" },
        h(
          "label",
          {},
          text(() => editorWords().speed),
          speed,
        ),
        h(
          "label",
          {},
          text(() => words().key),
          key,
        ),
      ),
    );
  }

  private nameKeys(): void {
    const { result, key } = this.listening;
    for (const option of this.key.options) {
      const semitones = Number(option.value);
      const moved = movedKey(result, semitones);
      const tonic =
        moved.tonic === null ? "" : ` · ${className(moved.tonic, moved, usualNaming())}`;
      setText(option, (semitones ? signed(semitones) : words().asRecorded) + tonic);
    }
    this.key.value = String(key);
    this.key.title = words().keyHelp;
  }

  render(): void {
    const { player, result, key } = this.listening;
    const { time, playing } = player;
    this.whenChanged([result, key, usualNaming(), language()], () => this.nameKeys());
    setText(this.label, playing ? editorWords().pause : editorWords().commands.play[0]);
    setAttribute(this.sign.firstChild as Element, "d", playing ? PAUSE : (ICONS.play ?? ""));
    setAttribute(this.loop, "aria-pressed", player.looping);
    setText(this.time, `${clock(Math.floor(time), 0)} / ${clock(result.duration, 0)}`);
    this.position.valueAsNumber = time;
  }
}
