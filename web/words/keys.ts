// What a key is called.

import { className, type Key, type Naming } from "../music/spelling.ts";
import { keepPreference, preference } from "../view/storage.ts";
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

const STORED_AS = "jondo-naming";
let chosen = (["letters", "solfege"] as const).find((it) => it === preference(STORED_AS));

/** That of the language, until the user makes a choice. */
export const usualNaming = (): Naming => chosen ?? (language() === "es" ? "solfege" : "letters");

export function chooseNaming(naming: Naming): void {
  chosen = naming;
  keepPreference(STORED_AS, naming);
}

/** Such as "B♭ Phrygian", "Mi frigio" or "D, mode unsure". */
export function keyName(key: Key, naming: Naming = usualNaming()): string {
  const words = keyWords();
  if (key.tonic === null) {
    return key.mode ? `${words[key.mode]}, ${words.tonicUnsure}` : words.modeUnsure;
  }
  const tonic = className(key.tonic, key, naming);
  return key.mode ? `${tonic} ${words[key.mode]}` : `${tonic}, ${words.modeUnsure}`;
}
