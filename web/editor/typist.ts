// Words that are typed, pasted or opened from a file, on their way into the result.

import {
  faultOf,
  type Lyrics,
  type LyricsFault,
  MOST_BYTES,
  MOST_WORDS,
  readLyricsFile,
  writeLyrics,
} from "../formats/lyrics.ts";
import type { Part } from "../music/form.ts";
import { excerptOf, type Result } from "../music/result.ts";
import { words } from "../words/editor.ts";
import type { FormEdit } from "./edits/form/cells.ts";
import { lyricsOf, retype } from "./edits/form/typing.ts";
import type { Notices } from "./panels/notice.ts";
import type { Workbench } from "./workbench.ts";

export const explainLyrics = (fault: LyricsFault, name = ""): string =>
  words().lyricsFaults[fault](name ? `${name}: ` : "", MOST_WORDS, MOST_BYTES / 1000);

/** The edit, if there is one to make, or why the result could not hold that text. */
export function typed(
  bench: Workbench,
  result: Result,
  part: Part | undefined,
  lyrics: Lyrics,
): FormEdit | LyricsFault | null {
  if (faultOf(lyrics) === "tooLong") return "tooLong";
  const edit = retype(result, part, lyrics, bench.hearsWords);
  const fault = edit && faultOf(lyricsOf(edit.result.form));
  return fault && fault !== "empty" ? fault : edit;
}

/** As the words of the whole recording. If it `asks`, it replaces none unasked. */
export async function openLyrics(
  bench: Workbench,
  notices: Notices,
  file: File,
  asks: boolean,
): Promise<void> {
  const lyrics = await readLyricsFile(file);
  if (typeof lyrics === "string") {
    notices.post(() => explainLyrics(lyrics, file.name));
    return;
  }
  const take = () => {
    const edit = typed(bench, bench.result, undefined, lyrics);
    if (typeof edit === "string") notices.post(() => explainLyrics(edit, file.name));
    else if (!bench.reform(edit)) notices.say(words().sameWords(file.name));
    else notices.say(words().opened(file.name));
  };
  const present = writeLyrics(lyricsOf(bench.result.form));
  const offer = (text: () => string) => notices.post(text, [() => words().takeWords, take]);
  const [start, end] = excerptOf(bench.result);
  if (present === writeLyrics(lyrics)) take();
  else if (start > 0 || end < bench.result.duration) offer(() => words().onlyAPart(file.name));
  else if (asks && present) offer(() => words().otherWords(file.name));
  else take();
}
