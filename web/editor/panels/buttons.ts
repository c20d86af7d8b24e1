// A button for a command, which follows its state and the language.

import { h, setAttribute, setText } from "../../view/dom.ts";
import { type CommandName, words } from "../../words/editor.ts";
import { type Commander, isUsable } from "../commands/all.ts";
import type { Workbench } from "../workbench.ts";
import { keyCaps } from "./help.ts";
import { ICONS, icon, PAUSE } from "./icons.ts";

/** On a wide screen, these show no name beside their icon. */
const TERSE: readonly CommandName[] = [
  ...(["undo", "redo", "up", "down", "octaveUp", "octaveDown", "joinEdges"] as const),
  ...(["curveUp", "curveDown", "previousPhrase", "nextPhrase", "zoomIn", "zoomOut"] as const),
];

export class Buttons {
  private readonly made = new Map<CommandName, HTMLButtonElement>();

  constructor(
    private readonly bench: Workbench,
    private readonly commander: Commander,
  ) {}

  of(name: CommandName): HTMLButtonElement {
    const button = this.made.get(name) ?? this.make(name);
    this.made.set(name, button);
    return button;
  }

  private make(name: CommandName): HTMLButtonElement {
    const path = ICONS[name];
    const id = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
    const button = h("button", { id, type: "button" }, ...(path ? [icon(path)] : []), h("span"));
    button.classList.toggle("terse", TERSE.includes(name));
    button.classList.toggle("primary", name === "play");
    if (name === "nextDoubtful") button.append(h("b"));
    const { commander } = this;
    button.addEventListener("click", () =>
      commander.run(commander.named(commander.meaningOf(name))),
    );
    return button;
  }

  render(): void {
    const { player, doubtful, history } = this.bench;
    for (const [name, button] of this.made) {
      const meaning = this.commander.meaningOf(name);
      const command = this.commander.named(meaning);
      const [[label], [, line]] = [words().commands[name], words().commands[meaning]];
      const text = name === "play" && player.playing ? words().pause : label;
      const key = command.keys?.[0];
      setText(button.querySelector("span") ?? button, text);
      setAttribute(button, "aria-label", text);
      setAttribute(button, "title", key ? `${line} (${keyCaps(key).join("+")})` : line);
      // Not `disabled`: the button keeps the focus, and a press says what it needs.
      setAttribute(button, "aria-disabled", !isUsable(command));
      if (command.isOn) setAttribute(button, "aria-pressed", command.isOn());
    }
    const [shape, count] = [
      this.of("play").querySelector("path"),
      this.of("nextDoubtful").querySelector("b"),
    ];
    if (shape) setAttribute(shape, "d", player.playing ? PAUSE : (ICONS.play ?? ""));
    if (count) setText(count, String(doubtful.length));
    this.of("save").classList.toggle("primary", history.unsaved);
  }
}
