// A MIDI file's lyric events and markers, as pyhost/jondo/_formats/midi/texts.py writes them.

import { type Note, spanOf } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import { indexAt, noteTexts } from "../music/syllables.ts";

export type TimedText = readonly [seconds: number, text: string];

const [LINE_END, VERSE_END] = ["\r", "\n"];

const table = (from: string, to: string) => [...from].map((it, i) => [it, to[i] ?? ""] as const);

/** What Unicode does not take apart into Latin-1. */
const NEAREST = new Map([
  ...table("‘’‚‛ʼ“”„‐‑‒–—―ıłŁđĐ", `'''''"""------ilLdD`),
  ["œ", "oe"],
  ["Œ", "OE"],
]);
/** In a lyric, players take these for commands, and hide what stands in brackets. */
const NO_COMMANDS = new Map(table("[]{}\\", "()()|"));

const translated = (text: string, by: ReadonlyMap<string, string>): string =>
  [...text].map((letter) => by.get(letter) ?? letter).join("");

/** The standard names no encoding, and readers assume this one. "ş" becomes "s". */
export function inLatin1(text: string): string {
  const printable = text.normalize("NFC").replace(/\p{Cc}/gu, "?");
  return translated(printable, NEAREST).replace(/[^ -\xff]/gu, (letter) =>
    letter
      .normalize("NFKD")
      .replace(/[\u0300-\u036f]/g, "")
      .replace(/[^ -\xff]/gu, "?"),
  );
}

export const markers = ({ form }: Result): TimedText[] =>
  form.verses.map(({ start, text }, i) => [
    start,
    inLatin1(`Verse ${i + 1}${text && ": "}${text}`),
  ]);

/** One on each note that starts a syllable. A space ends a word. */
export function lyrics({ form, notes }: Result): TimedText[] {
  const sung = [...noteTexts(form, notes)].map(([i, it]) => ({ ...it, note: notes[i] as Note }));
  return sung.map(({ note, text, endsWord }, i) => {
    const next = sung[i + 1]?.note;
    const ends = (layer: "verses" | "lines") =>
      !next || indexAt(form[layer], ...spanOf(next)) !== indexAt(form[layer], ...spanOf(note));
    const ending = ends("verses") ? LINE_END + VERSE_END : ends("lines") ? LINE_END : "";
    return [note.onset, translated(inLatin1(text), NO_COMMANDS) + (endsWord ? ` ${ending}` : "")];
  });
}
