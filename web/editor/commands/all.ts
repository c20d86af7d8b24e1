// Runs commands, by name or by key, and says why if one cannot be run.

import { type CommandName, type Refusal, type Section, words } from "../../words/editor.ts";
import type { Workbench } from "../workbench.ts";
import type { Command, Commands } from "./command.ts";
import { curveCommands, noteCommands } from "./editing.ts";
import { formCommands, STAND_INS } from "./form.ts";
import { reviewCommands } from "./reviewing.ts";
import { selectionCommands } from "./selecting.ts";
import { transportCommands } from "./transport.ts";

export const isUsable = (command: Command): boolean => !command.can || Boolean(command.can());

export class Commander {
  /** In the order in which they may claim a key. */
  readonly sections: Record<Section, Commands>;
  private readonly all: Map<string, Command>;
  private held?: Command;

  constructor(
    private readonly bench: Workbench,
    settings: Commands,
    type: () => void,
    private readonly say: (text: string) => void,
  ) {
    this.sections = {
      form: formCommands(bench, type),
      selecting: selectionCommands(bench),
      notes: noteCommands(bench),
      curve: curveCommands(bench),
      reviewing: reviewCommands(bench),
      transport: transportCommands(bench),
      settings,
    };
    this.all = new Map(Object.values(this.sections).flatMap((each) => Object.entries(each)));
  }

  /** What the button of a command does now. */
  meaningOf(name: CommandName): CommandName {
    return (this.bench.part && STAND_INS[name]) || name;
  }

  named(name: CommandName): Command {
    const command = this.all.get(name);
    if (!command) throw new Error(`There is no command ${name}.`);
    return command;
  }

  forKey(key: string): Command | undefined {
    const bound = [...this.all.values()].filter((command) => command.keys?.includes(key));
    return bound.find(isUsable) ?? bound.find((command) => command.needs);
  }

  run(command: Command, isRepeat = false): void {
    // A repeat continues its first press, so that must have done something.
    if (isRepeat && (!command.repeats || command !== this.held)) return;
    const refusal = this.attempt(command, isRepeat);
    this.held = refusal ? undefined : command;
    if (refusal) this.say(words().refusals[refusal]);
    this.bench.refresh();
  }

  private attempt(command: Command, isRepeat: boolean): Refusal | undefined {
    if (!isUsable(command)) return command.needs;
    if (this.bench.bringIntoView(command.target?.() ?? [])) return "outOfView";
    return command.run(isRepeat) === false ? command.fails : undefined;
  }
}
