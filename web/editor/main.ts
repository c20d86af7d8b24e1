// The page that `--format html` writes: see pyhost/jondo/_render/editor_page.py.

import { readResult } from "../formats/json.ts";
import { printAsHandout } from "../lesson/handout.ts";
import { fromBase64, pageData, pageTape } from "../page.ts";
import { isTextForField } from "../view/dom.ts";
import type { PitchRange } from "../view/pitch-axis.ts";
import type { Level } from "../view/spectrogram.ts";
import { mountEditor } from "./mount.ts";

interface Data {
  readonly title: string;
  readonly heading: string;
  readonly json: string;
  readonly range: PitchRange;
  /** With each tile as a JPEG in base64. */
  readonly levels: readonly (Omit<Level, "tiles"> & { tiles: string[] })[];
}

const tile = (jpeg: string) => () =>
  createImageBitmap(new Blob([fromBase64(jpeg)], { type: "image/jpeg" }));

/** The page knows the way from its own folder to the recording. A JSON saved elsewhere needs all. */
function locate(recording: { path: string; relative_path: string | null } | null): void {
  if (location.protocol !== "file:" || !recording?.relative_path) return;
  try {
    const way = recording.relative_path.split("/").map(encodeURIComponent).join("/");
    const { host, pathname } = new URL(way, location.href);
    const path = decodeURIComponent(pathname).replace(/^\/(?=[A-Z]:)/i, ""); // a drive of Windows
    recording.path = host ? `//${host}${path}` : path;
  } catch {
    // A name that is not UTF-8: jondo will look for the recording beside the JSON.
  }
}

const { title, heading, json, range, levels } = await pageData<Data>();
const stored = JSON.parse(json);
locate(stored.recording);
const editor = await mountEditor(document.body, {
  title,
  heading,
  result: readResult(stored),
  tape: pageTape("recording"),
  spectrogram: {
    range,
    levels: levels.map((level) => ({ ...level, tiles: level.tiles.map(tile) })),
  },
});
editor.show();
printAsHandout(() => ({ title: heading, result: editor.result }));

document.addEventListener("dragover", (event) => event.preventDefault());
document.addEventListener("drop", (event) => {
  if (isTextForField(event)) return;
  event.preventDefault();
  void editor.open([...(event.dataTransfer?.files ?? [])]);
});
