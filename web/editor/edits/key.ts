// The user's word on the key. It is kept among the options, as `--tonic` and `--mode` are.

import type { Result } from "../../music/result.ts";
import type { Key } from "../../music/spelling.ts";

const TONIC_OPTIONS = ["C", "C#", "D", "D#", "E", "F", "F#", "G", "G#", "A", "A#", "B"];

export function withKey(result: Result, choice: Partial<Key>): Result {
  const options = { ...result.options };
  if ("tonic" in choice) options.tonic = TONIC_OPTIONS[choice.tonic ?? -1] ?? "auto";
  if ("mode" in choice) options.mode = choice.mode ?? "auto";
  return { ...result, ...choice, options };
}

/** The parts of the key that the user chose. */
export function chosenKey({ tonic, mode, options }: Result): Partial<Key> {
  const isChosen = (part: string) => (options[part] ?? "auto") !== "auto";
  return { ...(isChosen("tonic") ? { tonic } : {}), ...(isChosen("mode") ? { mode } : {}) };
}
