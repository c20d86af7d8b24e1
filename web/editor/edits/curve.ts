// Edits of the curve. The notes over it follow, and count as edited if `marks`: where a core will
// decode them again, they must stay free to change.

import { framesOf } from "../../music/curve.ts";
import { measured, sungMidi } from "../../music/measure.ts";
import { type Note, notesIn, spanOf } from "../../music/notes.ts";
import type { Result } from "../../music/result.ts";
import type { Span } from "../../music/spans.ts";
import { byHand, type Edit, exchanged, MIDI_RANGE, remnants, withGiven } from "./edit.ts";

const LOWEST_HZ = 25;
const HIGHEST_HZ = 6000;

/** `change` gives a frame's pitch from the old one; `follow`, what becomes of the notes. */
function mend(
  result: Result,
  spans: readonly Span[],
  marks: boolean,
  change: (hz: number, frame: number) => number,
  follow: (mended: Result, notes: Note[]) => Note[],
): Edit | null {
  const pitch = result.pitch.slice();
  for (const span of spans) {
    const frames = framesOf(pitch, span);
    const first = frames.byteOffset / frames.BYTES_PER_ELEMENT;
    frames.set(framesOf(result.pitch, span).map((hz, i) => change(hz, first + i)));
  }
  const mended = withGiven({ ...result, pitch }, "pitch");
  const over = [...new Set(spans.flatMap((span) => notesIn(result.notes, span)))];
  const notes = follow(mended, over).map((note) => (marks ? byHand(note) : note));
  const isSame = pitch.every((hz, frame) => hz === result.pitch[frame]);
  if (isSame && notes.length === over.length) return null;
  const place: Span = [spans[0]?.[0] ?? 0, spans.at(-1)?.[1] ?? 0];
  return { result: exchanged(mended, over, notes), selected: notes, place };
}

/** Takes away the curve and the notes. */
export function markUnsung(result: Result, spans: readonly Span[], marks: boolean): Edit | null {
  const edit = mend(
    result,
    spans,
    marks,
    () => 0,
    (mended, notes) => remnants(mended, notes, spans),
  );
  return edit && { ...edit, selected: [] };
}

/** Where there is no curve, brings back that of `original`, or what the vocal filter took away. */
export function markSung(
  result: Result,
  spans: readonly Span[],
  marks: boolean,
  original: Float32Array,
): Edit | null {
  const { melody } = result.curves;
  return mend(
    result,
    spans,
    marks,
    (hz, frame) => hz || original[frame] || Math.max(melody?.[frame] ?? 0, 0),
    (mended, notes) => notes.map((note) => measured(note, mended)),
  );
}

/** A note goes with its curve, unless it is at the new pitch already. */
export function shiftCurve(
  result: Result,
  spans: readonly Span[],
  marks: boolean,
  octaves: 1 | -1,
): Edit | null {
  const factor = 2 ** octaves;
  const fits = (hz: number) => !hz || (hz * factor >= LOWEST_HZ && hz * factor <= HIGHEST_HZ);
  if (!spans.every((span) => framesOf(result.pitch, span).every(fits))) return null;
  const followed = (mended: Result, note: Note) => {
    const sung = sungMidi(mended, spanOf(note)) ?? note.midi;
    const moved = note.midi + 12 * octaves;
    const isNearer = Math.abs(sung - moved) < Math.abs(sung - note.midi);
    const goes = isNearer && moved >= MIDI_RANGE[0] && moved <= MIDI_RANGE[1];
    return measured({ ...note, midi: goes ? moved : note.midi }, mended);
  };
  return mend(
    result,
    spans,
    marks,
    (hz) => hz * factor,
    (mended, notes) => notes.map((note) => followed(mended, note)),
  );
}
