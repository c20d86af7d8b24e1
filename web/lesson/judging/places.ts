// Where in a line something happens, as a pupil can find it: at its words, or else by the melody.

import { endOf, indicesIn, type Note } from "../../music/notes.ts";
import type { Result } from "../../music/result.ts";
import type { Span } from "../../music/spans.ts";
import { type Sung, sungOnNotes } from "../../study/sung-words.ts";

export type Landmark = "start" | "end" | "lastNote" | "highest" | "lowest" | "longest";

export type Place =
  /** One word, and its syllable where only that is meant. */
  | { readonly by: "word"; readonly text: string; readonly syllable?: string }
  | { readonly by: "words"; readonly text: string; readonly last: string }
  | { readonly by: "landmark"; readonly landmark: Landmark }
  | { readonly by: "time"; readonly seconds: number }; // from the line's first note

const EDGE_S = 0.5; // so near to either end of the line is at that end
const STANDS_OUT = 1.5; // times as long as any other note
const MOST_NOTES = 2; // of a place that is named after one of them

const bare = (text: string): string => text.replace(/^[^\p{L}\p{N}]+|[^\p{L}\p{N}\p{M}]+$/gu, "");

/** Nothing for a word of one syllable, or for two words that are sung as one. */
const syllableOf = ({ word, syllable }: Sung): string | undefined =>
  word.includes(" ") || bare(syllable) === bare(word) ? undefined : bare(syllable);

function byWords(sung: readonly Sung[]): Place | undefined {
  const [first, last] = [sung[0], sung.at(-1)];
  if (!first || !last) return undefined;
  if (sung.every(({ word }) => word === first.word)) {
    const isOne = sung.every(({ at }) => at === first.at);
    return { by: "word", text: bare(first.word), syllable: isOne ? syllableOf(first) : undefined };
  }
  const [from = "", to = ""] = [first.word.split(" ")[0], last.word.split(" ").at(-1)];
  if (from === to) return { by: "word", text: bare(from) };
  return { by: "words", text: bare(from), last: bare(to) };
}

function landmarkOf(line: readonly Note[], own: readonly Note[]): Landmark | undefined {
  const [first, last] = [own[0], own.at(-1)];
  if (!first || !last) return undefined;
  const others = line.filter((note) => !own.includes(note));
  const beatsAll = (test: (note: Note, other: Note) => boolean) =>
    own.length <= MOST_NOTES && own.some((note) => others.every((other) => test(note, other)));
  if (first === line.at(-1)) return "lastNote";
  if (first.onset - (line[0] as Note).onset < EDGE_S) return "start";
  if (beatsAll((note, other) => note.midi > other.midi)) return "highest";
  if (beatsAll((note, other) => note.duration > STANDS_OUT * other.duration)) return "longest";
  if (endOf(line.at(-1) as Note) - endOf(last) < EDGE_S) return "end";
  return beatsAll((note, other) => note.midi < other.midi) ? "lowest" : undefined;
}

/** Of a span of the master, in a line with the notes `indices`. */
export function placeOf(master: Result, indices: readonly number[], span: Span): Place {
  const noteAt = (index: number) => master.notes[index] as Note;
  const shared = (index: number) =>
    Math.min(endOf(noteAt(index)), span[1]) - Math.max(noteAt(index).onset, span[0]);
  const [from, to] = indicesIn(master.notes, span);
  const touched = indices.filter((index) => index >= from && index < to);
  // A span's ends may graze the notes beside it.
  const most = Math.max(...touched.map(shared));
  const own = touched.filter((it) => shared(it) >= Math.min(most, noteAt(it).duration / 2));

  const sung = sungOnNotes(master);
  const words = byWords(
    own.flatMap((index) => (bare(sung[index]?.word ?? "") && sung[index]) || []),
  );
  if (words) return words;
  const line = indices.map(noteAt);
  const landmark = landmarkOf(line, own.map(noteAt));
  if (landmark) return { by: "landmark", landmark };
  return { by: "time", seconds: span[0] - (line[0]?.onset ?? 0) };
}
