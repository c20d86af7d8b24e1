// What a key or a button can do. The toolbar, the keyboard and the help are made from these.

import { SLACK_S } from "../../music/notes.ts";
import type { Span } from "../../music/spans.ts";
import type { CommandName, Refusal } from "../../words/editor.ts";
import type { Workbench } from "../workbench.ts";

export interface Command {
  /** Such as "x", "Shift+ArrowUp" or "Ctrl+z". */
  readonly keys?: readonly string[];
  /** `isRepeat` is true while its key is held. Returns false if there was nothing to do. */
  readonly run: (isRepeat: boolean) => unknown;
  /** Whether it can be used now. Of two commands with one key, the first that can be is. */
  readonly can?: () => unknown;
  /** What to say if it cannot be used, and if it did nothing. */
  readonly needs?: Refusal;
  readonly fails?: Refusal;
  /** Where it would change the result. It does so only if some of that is in view. */
  readonly target?: () => readonly Span[];
  /** For a switch. */
  readonly isOn?: () => boolean;
  /** Whether holding its key repeats it. */
  readonly repeats?: boolean;
}

export type Commands = Partial<Record<CommandName, Command>>;

/** In play the position runs on, and going back must not land on the same place each time. */
export const justBefore = ({ player }: Workbench, seconds: number): number =>
  player.time - (player.playing ? seconds : SLACK_S);
