// Runs the page's own code for tests/web/twin.py: one answer for each file that is named.

import { openAsBlob, readFileSync } from "node:fs";
import { digestOf } from "../../web/formats/digest.ts";
import { readResult, writeJson } from "../../web/formats/json.ts";
import { parseJson } from "../../web/formats/json-text.ts";
import { ResultError } from "../../web/formats/values.ts";
import { leftOut, phrasesOf } from "../../web/music/phrases.ts";
import { noteTexts } from "../../web/music/syllables.ts";
import { lessonTasks } from "./twin-lessons.ts";

const tasks: Record<string, (path: string) => unknown> = {
  ...lessonTasks,
  digest: async (path) => await digestOf(await openAsBlob(path)),
  phrases: (path) => {
    const { pitch, notes } = JSON.parse(readFileSync(path, "utf8"));
    const singing = { pitch: new Float32Array(pitch), notes };
    return { phrases: phrasesOf(singing), left_out: leftOut(singing) };
  },
  texts: (path) => {
    const { form, notes } = readResult(parseJson(readFileSync(path)));
    return [...noteTexts(form, notes)].map(([index, it]) => [index, it.text, it.endsWord]);
  },
  rewrite: (path) => {
    try {
      return { written: writeJson(readResult(parseJson(readFileSync(path)))).join("") };
    } catch (error) {
      if (error instanceof ResultError) return { refused: error.fault };
      if (error instanceof SyntaxError) return { refused: "damaged" };
      throw error;
    }
  },
};

const [task = "", ...paths] = process.argv.slice(2);
console.log(JSON.stringify(await Promise.all(paths.map((path) => tasks[task]?.(path)))));
