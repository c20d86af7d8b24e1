// The menus and the slider: speed, balance, names and key.

import { clamp } from "../../music/numbers.ts";
import { className, type Key, MODES } from "../../music/spelling.ts";
import { h, setText } from "../../view/dom.ts";
import { words } from "../../words/editor.ts";
import { chooseNaming, keyWords, usualNaming } from "../../words/keys.ts";
import { inEachLanguage } from "../../words/language.ts";
import type { Commands } from "../commands/command.ts";
import { withKey } from "../edits/key.ts";
import type { Workbench } from "../workbench.ts";

export const SPEEDS = [1, 0.75, 0.5, 0.35, 0.25];
const PITCH_CLASSES = Array.from({ length: 12 }, (_, i) => i);

const menu = (id: string, values: readonly (string | number)[]) =>
  h("select", { id }, ...values.map((value) => h("option", { value })));

function label(menu: HTMLSelectElement, texts: readonly string[]): void {
  for (const [i, option] of [...menu.options].entries()) setText(option, texts[i] ?? "");
}

/** Moves a menu or a slider as its user would, so that it stays the one source of its value. */
function nudge(control: HTMLSelectElement | HTMLInputElement, steps: number): void {
  if (control.disabled) return;
  if (control instanceof HTMLInputElement) control.stepUp(steps);
  else control.selectedIndex = clamp(control.selectedIndex + steps, 0, control.length - 1);
  control.dispatchEvent(new Event("input"));
}

export class Settings {
  /** Each with its caption. */
  readonly fields: Record<"speed" | "balance" | "names" | "tonic" | "mode", HTMLElement>;
  readonly commands: Commands;
  private readonly tonic = menu("tonic", ["", ...PITCH_CLASSES]);
  private readonly mode = menu("mode", ["", ...MODES]);

  constructor(
    private readonly bench: Workbench,
    hasRecording: boolean,
    signal: AbortSignal,
  ) {
    const { tonic, mode } = this;
    const [speed, line, names] = [
      menu("speed", SPEEDS),
      menu("line", ["notes", "curve"]),
      menu("names", ["letters", "solfege"]),
    ];
    const balance = h("input", {
      id: "balance",
      type: "range",
      step: 5,
      value: hasRecording ? 35 : 100,
      disabled: !hasRecording,
    });
    const chooseKey = (choice: Partial<Key>) =>
      bench.apply({ result: withKey(bench.result, choice), selected: bench.selected });
    const actions = new Map<HTMLElement, () => void>([
      [speed, () => bench.player.setSpeed(Number(speed.value))],
      [balance, () => bench.player.setBalance(balance.valueAsNumber / 100)],
      [line, () => bench.player.setLine(line.value === "curve" ? "curve" : "notes")],
      [
        names,
        () => {
          chooseNaming(names.value === "solfege" ? "solfege" : "letters");
          bench.refresh();
        },
      ],
      [tonic, () => chooseKey({ tonic: PITCH_CLASSES[tonic.selectedIndex - 1] ?? null })],
      [mode, () => chooseKey({ mode: MODES[mode.selectedIndex - 1] ?? null })],
    ]);
    for (const [control, act] of actions) control.addEventListener("input", act);
    actions.get(balance)?.();

    const caption = (control: HTMLElement, text: () => string) => {
      const element = h("label", { for: control.id });
      inEachLanguage(() => setText(element, text()), signal);
      return h("div", { class: "field" }, element, control);
    };
    this.fields = {
      speed: caption(speed, () => words().speed),
      balance: caption(balance, () => words().recording),
      names: caption(names, () => words().commands.names[0]),
      tonic: caption(tonic, () => words().tonic),
      mode: caption(mode, () => words().mode),
    };
    this.fields.balance.append(line);
    label(
      speed,
      SPEEDS.map((each) => `${100 * each}%`),
    );
    label(names, ["C D E", "Do Re Mi"]);
    inEachLanguage(() => {
      balance.setAttribute("aria-label", words().balance);
      line.setAttribute("aria-label", words().tone);
      label(line, [words().lines.notes, words().lines.curve]);
      label(mode, [words().unsure, ...MODES.map((each) => keyWords()[each])]);
      names.value = usualNaming();
      bench.refresh();
    }, signal);

    this.commands = {
      slower: { keys: ["s"], run: () => nudge(speed, 1) },
      faster: { keys: ["f"], run: () => nudge(speed, -1) },
      moreRecording: { keys: ["r"], repeats: true, run: () => nudge(balance, -2) },
      moreTone: { keys: ["n"], repeats: true, run: () => nudge(balance, 2) },
      line: { keys: ["v"], run: () => nudge(line, line.selectedIndex ? -1 : 1) },
      names: { keys: ["d"], run: () => nudge(names, names.selectedIndex ? -1 : 1) },
    };
  }

  render(): void {
    const { result, naming } = this.bench;
    const tonics = PITCH_CLASSES.map((tonic) =>
      className(tonic, { tonic, mode: result.mode }, naming),
    );
    label(this.tonic, [words().unsure, ...tonics]);
    for (const part of ["tonic", "mode"] as const) {
      const value = String(result[part] ?? "");
      if (this[part].value !== value) this[part].value = value;
    }
  }
}
