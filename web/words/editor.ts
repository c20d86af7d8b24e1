import { english } from "./editor-english.ts";
import { spanish } from "./editor-spanish.ts";
import { wordsIn } from "./language.ts";

export const words = wordsIn(english, spanish);

export type CommandName = keyof typeof english.commands;
export type Refusal = keyof typeof english.refusals;
export type Section = Exclude<keyof typeof english.sections, "mouse" | "touch">;
