// The pitches at which two results are compared. It follows pyhost/jondo/_formats/as_corrected.py
// and pyhost/jondo/_study/like_with_like.py. All are MIDI numbers, with A4 at 440 Hz.

import { roundToEven } from "../formats/rounding.ts";
import { type Note, toMidi } from "../music/notes.ts";
import { firstThat, wrapped } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";

const NEAR = 0.5; // semitones: so near its label, a pitch is that note's intonation
const AROUND = 7; // notes on each side, which show where the singer's tuning has drifted
const EXACT = 0.005; // semitones: what a file's rounding leaves

/** A note with its label on the result's tuning, and the pitch at which it counts. */
export interface Pitched extends Note {
  readonly written: number;
  readonly sung: number;
}

export type Melody = readonly Pitched[];

const hasAnalysis = ({ curves }: Result): boolean => Object.keys(curves).length > 0;

/** How far these notes lie from their labels around a time, in semitones. */
function driftAt(notes: Melody, time: number): number {
  const medianAround = (middle: number): number => {
    const period = Math.max(2 * notes.length - 2, 1); // they are mirrored at both ends
    const misses = Array.from({ length: 2 * AROUND + 1 }, (_, i) => {
      const at = wrapped(middle + i - AROUND, period);
      const { sung, written } = notes[Math.min(at, period - at)] as Pitched;
      return sung - written;
    });
    return misses.sort((a, b) => a - b)[AROUND] as number;
  };
  const next = firstThat(notes, ({ onset }) => onset > time);
  const [before, after] = [notes[next - 1], notes[next]];
  if (!before || !after) return notes.length ? medianAround(before ? next - 1 : next) : 0;
  const share = (time - before.onset) / (after.onset - before.onset);
  return (1 - share) * medianAround(next - 1) + share * medianAround(next);
}

/** As sung, but at its label for a note that a person has moved off the curve. */
export function melodyOf(result: Result): Melody {
  const sharp = toMidi(result.tuning_hz, 440) - 69;
  const notes = result.notes.map((note) => ({
    ...note,
    written: note.midi + sharp,
    sung: toMidi(note.hz, 440),
  }));
  // The notes of a Tony session do not say which of them were touched.
  const isSession = result.given.includes("pitch") && !hasAnalysis(result);
  const isOff = (note: Pitched) =>
    (note.edited || isSession) && Math.abs(note.sung - note.written) > NEAR;
  const onCurve = notes.filter((note) => !isOff(note));
  return notes.map((note) => {
    if (!isOff(note)) return note;
    const meant = note.written + driftAt(onCurve, note.onset);
    return Math.abs(note.sung - meant) > NEAR ? { ...note, sung: meant } : note;
  });
}

function isInSemitones(melody: Melody): boolean {
  const steps = melody.map(({ sung }) => sung - (melody[0]?.sung ?? 0));
  return steps.every((step) => Math.abs(step - Math.round(step)) < EXACT);
}

/** The labels of a take that was sung, if the other has only labels. Otherwise none. */
export function labelsAgainst(other: Melody, result: Result, melody: Melody): number[] {
  if (!isInSemitones(other) || isInSemitones(melody)) return [];
  // A file of fractional pitches has no labels but their rounding, which says less than they do.
  const misses = melody.map(({ sung, written }) => sung - written);
  const isRounded = Math.max(...misses) - Math.min(...misses) <= 1 + EXACT;
  const hasCurve =
    hasAnalysis(result) || result.pitch.some(Boolean) || !result.given.includes("notes");
  return isRounded && !hasCurve ? [] : melody.map(({ written }) => written);
}

/** B's melody. Where a person gave the very sound of A's note another label, that far from it. */
export function relabelledFrom(a: Melody, b: Melody): Melody {
  const place = ({ onset }: Note) => onset.toFixed(3);
  const inA = new Map(a.map((note) => [place(note), note]));
  return b.map((note) => {
    const own = inA.get(place(note));
    if (!own || !(own.edited || note.edited)) return note;
    const isSameSound = Math.abs(toMidi(note.hz, 440) - toMidi(own.hz, 440)) < EXACT;
    const step = roundToEven(note.written - own.written);
    return isSameSound && step ? { ...note, sung: own.sung + step } : note;
  });
}
