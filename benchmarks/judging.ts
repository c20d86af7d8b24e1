// Runs the lesson's own judging under Node, for judging.py: node SCRIPT CORE_FOLDER < CASES

import { readFileSync } from "node:fs";
import { readResult } from "../web/formats/json.ts";
import { parseJson } from "../web/formats/json-text.ts";
import { judge } from "../web/lesson/judging/judge.ts";
import { linesOf, type SungLine } from "../web/music/lines.ts";
import { spanOf, type Timed } from "../web/music/notes.ts";
import type { CoreCompare } from "../web/study/comparison.ts";

interface Case {
  readonly master: string;
  readonly line: number;
  readonly take: string;
  readonly key: number;
  readonly speed: number;
}

// The least of a browser that the words and the core's loader ask for.
const browser = {
  navigator: { languages: ["en"] },
  document: { documentElement: {} },
  self: { location: { href: "" } },
};
for (const [name, value] of Object.entries(browser)) {
  Object.defineProperty(globalThis, name, { value });
}
const { setLanguage } = await import("../web/words/language.ts");
const { sayAdvice, sayVerdict } = await import("../web/lesson/judging/words.ts");

const folder = process.argv[2];
const createCore = new Function(`${readFileSync(`${folder}/core.js`)}; return createCore`)();
const module = await WebAssembly.compile(readFileSync(`${folder}/core.wasm`));
const core = await createCore({
  instantiateWasm: (imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void) =>
    WebAssembly.instantiate(module, imports).then(done),
});
const compare: CoreCompare = async (a, b) => core.compare(a, b);

const read = (path: string) => readResult(parseJson(readFileSync(path)));
const inBoth = (say: () => string) =>
  (["en", "es"] as const).map((language) => {
    setLanguage(language);
    return say();
  });

async function answer({ line, key, speed, ...files }: Case): Promise<object> {
  const [master, take] = [read(files.master), read(files.take)];
  const sung = linesOf(master).find((it) => it.line === line) as SungLine;
  const began = process.cpuUsage();
  const found = await judge(master, sung, take, { key, speed }, compare);
  const cpu_s = process.cpuUsage(began).user / 1e6;
  if (found.kind === "otherLine") return { kind: found.kind, line: found.line?.line, cpu_s };
  if (found.kind !== "compared") return { kind: found.kind, cpu_s };
  const advice = found.advice.map((each) => ({
    ...each,
    outlined: each.notes[0].map((index) => spanOf(found.comparison.a.notes[index] as Timed)),
    said: inBoth(() => sayAdvice(each)),
  }));
  const said = inBoth(() => sayVerdict(found));
  return { kind: found.kind, score: found.score, unclear: found.unclear, advice, said, cpu_s };
}

const answers = [];
for (const each of JSON.parse(readFileSync(0, "utf8"))) answers.push(await answer(each));
console.log(JSON.stringify(answers));
