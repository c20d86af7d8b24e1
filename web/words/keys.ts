// What a key is called.

import { className, type Key, type Naming } from "../music/spelling.ts";
import { language, wordsIn } from "./language.ts";

export const keyWords = wordsIn(
  {
    phrygian: "Phrygian",
    major: "major",
    minor: "minor",
    tonicUnsure: "tonic unsure",
    modeUnsure: "mode unsure",
  },
  {
    phrygian: "frigio",
    major: "mayor",
    minor: "menor",
    tonicUnsure: "tónica incierta",
    modeUnsure: "modo incierto",
  },
);

export const usualNaming = (): Naming => (language() === "es" ? "solfege" : "letters");

/** Such as "B♭ Phrygian", "Mi frigio" or "D, mode unsure". */
export function keyName(key: Key, naming: Naming = usualNaming()): string {
  const words = keyWords();
  if (key.tonic === null) {
    return key.mode ? `${words[key.mode]}, ${words.tonicUnsure}` : words.modeUnsure;
  }
  const tonic = className(key.tonic, key, naming);
  return key.mode ? `${tonic} ${words[key.mode]}` : `${tonic}, ${words.modeUnsure}`;
}
