// Lyrics as a person types them: a line for each sung line, and an empty line between verses.
// It follows pyhost/jondo/_formats/lyrics.py, with the limits of plugin/lyrics/text.h.

import { decodeText } from "./text.ts";

export const MOST_WORDS = 10_000;
export const MOST_BYTES = 100_000;
const MOST_FILE_BYTES = 4 * MOST_BYTES + 4; // as UTF-32

/** Verses, of lines, of words. None is empty. */
export type Lyrics = readonly (readonly (readonly string[])[])[];
export type LyricsFault = "tooLong" | "noLetters" | "notText" | "empty";

// biome-ignore lint/suspicious/noControlCharactersInRegex: Python ends a line at each of these
const LINE_END = /\r\n|[\n\r\v\f\x1c-\x1e\x85\u2028\u2029]/;

/** Without control characters, byte-order marks and the like. */
export const wordsOf = (line: string): string[] =>
  line
    .replaceAll("\ufeff", "")
    .normalize("NFC")
    .split(/\s+/)
    .map((word) => word.replace(/\p{C}/gu, ""))
    .filter(Boolean);

export function parseLyrics(text: string): Lyrics {
  const verses: string[][][] = [[]];
  for (const line of text.split(LINE_END).map(wordsOf)) {
    if (line.length) verses.at(-1)?.push(line);
    else verses.push([]);
  }
  return verses.filter((verse) => verse.length);
}

export const writeLyrics = (lyrics: Lyrics): string =>
  lyrics.map((verse) => verse.map((line) => line.join(" ")).join("\n")).join("\n\n");

/** Why the core would refuse them. */
export function faultOf(lyrics: Lyrics): LyricsFault | undefined {
  const text = writeLyrics(lyrics);
  if (!text) return "empty";
  if (lyrics.flat(2).length > MOST_WORDS || new TextEncoder().encode(text).length > MOST_BYTES) {
    return "tooLong";
  }
  return /\p{Script=Latin}/u.test(text) ? undefined : "noLetters";
}

export const isTextFile = (file: File): boolean => /\.txt$/i.test(file.name);

/** The NAME of NAME.lyrics.txt, in lower case. */
const ownerOf = ({ name }: File) => /^(.*)\.lyrics\.txt$/.exec(name.toLowerCase())?.[1];

/** As NAME.lyrics.txt or NAME.mp3.lyrics.txt, for the `title` NAME. */
export function isNamedFor(file: File, title: string): boolean {
  const owner = ownerOf(file);
  return [owner, owner?.replace(/\.[a-z]\w{1,3}$/, "")].includes(title.toLowerCase());
}

export const isNamedForAnother = (file: File, title: string): boolean =>
  ownerOf(file) !== undefined && !isNamedFor(file, title);

/** NAME.lyrics.txt if it is there, or else the lyrics of another name, or else any text. */
export function lyricsFile(files: readonly File[], title = ""): File | undefined {
  const texts = files.filter(isTextFile);
  return texts.find((file) => isNamedFor(file, title)) ?? texts.find(ownerOf) ?? texts[0];
}

export async function readLyricsFile(file: File): Promise<Lyrics | LyricsFault> {
  if (file.size > MOST_FILE_BYTES) return "tooLong";
  try {
    const text = decodeText(new Uint8Array(await file.arrayBuffer()));
    if (text.includes("\0")) return "notText";
    const lyrics = parseLyrics(text);
    return faultOf(lyrics) ?? lyrics;
  } catch {
    return "notText";
  }
}
