// Sharps or flats, as the key asks. The rule is that of plugin/music/spelling.cpp, which a page
// without the core cannot call; a test holds the two equal in every key.

import { wrapped } from "./numbers.ts";

export const MODES = ["phrygian", "major", "minor"] as const;
export type Mode = (typeof MODES)[number];
export type Naming = "letters" | "solfege";

/** Either part is null where it is unsure. */
export interface Key {
  readonly tonic: number | null; // a pitch class with C = 0
  readonly mode: Mode | null;
}

// A place on the line of fifths: F is -1, C is 0, G is 1, F sharp is 6.
const FLATTEST = -8; // F flat; double flats and sharps are written as naturals
const SHARPEST = 12; // B sharp
const MOST_FLATS = -6;
const STEPS = {
  letters: ["F", "C", "G", "D", "A", "E", "B"],
  solfege: ["Fa", "Do", "Sol", "Re", "La", "Mi", "Si"],
};
const SIGNS = ["♭", "", "♯"];
/** Semitones from the tonic to that of the major scale with the same notes. */
const TO_MAJOR = { phrygian: -4, major: 0, minor: 3 };

/** The one place from `first` to `first` + 11 that sounds as this pitch. */
const placeFrom = (first: number, midi: number): number => first + wrapped(7 * midi - first, 12);

function placeOf(midi: number, { tonic, mode }: Key): number {
  const signature = tonic === null ? 0 : placeFrom(MOST_FLATS, tonic + TO_MAJOR[mode ?? "minor"]);
  // With no signature, Phrygian and minor run from B flat to D sharp, and major from E flat.
  const place = placeFrom(signature - (tonic === null || mode === "major" ? 3 : 2), midi);
  if (place < FLATTEST) return place + 12;
  return place > SHARPEST ? place - 12 : place;
}

/** In semitones. */
const alteration = (place: number): number => Math.floor((place - FLATTEST) / 7) - 1;

/** Such as "B♭" or "Si♭". */
export function className(pitchClass: number, key: Key, naming: Naming): string {
  const place = placeOf(pitchClass, key);
  return `${STEPS[naming][wrapped(place + 1, 7)]}${SIGNS[alteration(place) + 1]}`;
}

/** Such as "B♭3". The octave is the letter's, so MIDI 60 may be "B♯3". */
export function noteName(midi: number, key: Key, naming: Naming): string {
  const natural = midi - alteration(placeOf(midi, key));
  return className(midi, key, naming) + (Math.floor(natural / 12) - 1);
}

/** Semitones above the tonic, from 0 to 11. */
export const degreeOf = (midi: number, { tonic }: Key): number | null =>
  tonic === null ? null : wrapped(midi - tonic, 12);
