// Bundles each page's modules into one script and one style sheet. Those that Python writes into
// its pages are committed, so that installing jondo needs no Node.
//
//   node build.js                 writes them
//   node build.js --check         fails if they are not those of the sources
//   node build.js ENTRY FOLDER    bundles another entry point

import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { buildSync } from "esbuild";

/** @type {Record<string, string>} */
const PAGES = {
  editor: "editor/main.ts",
  compare: "study/compare.ts",
  search: "study/search.ts",
  report: "report/main.ts",
};

const WEB = fileURLToPath(new URL(".", import.meta.url));
const BUILT = join(WEB, "../pyhost/jondo/_render/page/built");
const BANNER = "/* Built from web/ by `npm run build`. */";

/**
 * @param {Record<string, string>} entryPoints by name, as paths from web/
 * @param {import("esbuild").BuildOptions} [settings]
 * @returns {Map<string, string>} the text of each NAME.js and NAME.css
 */
export function bundle(entryPoints, settings = {}) {
  const { outputFiles } = buildSync({
    absWorkingDir: WEB,
    entryPoints,
    bundle: true,
    minify: true,
    lineLimit: 400,
    format: "esm",
    target: ["chrome111", "firefox115", "safari16.4"],
    loader: { ".wasm": "binary" },
    banner: { js: BANNER, css: BANNER },
    outdir: "out",
    ...settings,
    write: false,
  });
  return new Map(outputFiles?.map((file) => [basename(file.path), file.text]));
}

/**
 * @param {Map<string, string>} files
 * @param {string} folder
 */
function write(files, folder) {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of files) writeFileSync(join(folder, name), text);
}

function check() {
  const files = bundle(PAGES);
  const stale = [...new Set([...files.keys(), ...readdirSync(BUILT)])].filter((name) => {
    const path = join(BUILT, name);
    return !existsSync(path) || readFileSync(path, "utf8") !== files.get(name);
  });
  if (!stale.length) return;
  console.error(`Out of date in ${BUILT}: ${stale.join(", ")}. Run \`npm run build\` in web/.`);
  process.exitCode = 1;
}

const [, program, entry, folder] = process.argv;
if (program && resolve(program) === fileURLToPath(import.meta.url)) {
  if (entry === "--check") check();
  else if (entry && folder) write(bundle({ [basename(entry, ".ts")]: entry }), folder);
  else write(bundle(PAGES), BUILT);
}
