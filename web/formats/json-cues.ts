// What a file records of its notes as they were saved, and each note's cue after a person has added
// or removed some. It follows saved_notes.py and cues.py in pyhost/jondo/_formats/json_file.

import { BREATH_S, FRAME_RATE } from "../music/curve.ts";
import { endOf, type Note } from "../music/notes.ts";
import { roundToEven } from "./rounding.ts";
import { LATEST_S, list, number, pairs, type Stored, text } from "./values.ts";

const MOST_STEPS = 5_000_000; // notes times removed notes: bounds the search's memory

export interface SavedNote {
  readonly cue: string;
  /** Files from before 0.3.0 have neither. */
  readonly duration?: number;
  readonly midi?: number;
}

/** For each note, the one that was saved at its onset. Null for a file of 0.1.0, with no times. */
export type SavedNotes = readonly (SavedNote | undefined)[] | null;

const milliseconds = (seconds: number): number => Math.floor(1000 * seconds + 0.5);

export const storedCues = (stored: Stored): string[] =>
  list(stored.onset_cues, "onset_cues").map((cue) => text(cue, "onset_cues"));

export function savedNotes(stored: Stored, notes: readonly Note[]): SavedNotes {
  const cues = storedCues(stored);
  const times = list(stored.onset_cue_times ?? [], "onset_cue_times").map((time) =>
    milliseconds(number(time, "onset_cue_times", 0, LATEST_S)),
  );
  const rows = pairs(stored.onset_cue_notes, "onset_cue_notes");
  if (!times.length || times.length !== cues.length) return null;
  const saved = cues.map((cue, i): SavedNote => {
    const row = rows.length === cues.length ? rows[i] : undefined;
    return { cue, duration: row?.[0], midi: row?.[1] };
  });
  const byTime = new Map(times.map((time, i) => [time, saved[i]]));
  return notes.map(({ onset }, i) => {
    // Programs may round a half up or down.
    const [down, up] = [milliseconds(onset - 1e-6), milliseconds(onset + 1e-6)];
    if (times[i] === down || times[i] === up) return saved[i]; // two tiny notes may share a time
    return byTime.get(down) ?? byTime.get(up);
  });
}

/** What the notes themselves say of each onset. */
function plainCues(notes: readonly Note[]): string[] {
  return notes.map((note, i) => {
    const before = notes[i - 1];
    if (!before || note.onset - before.onset - before.duration >= BREATH_S) return "phrase";
    return before.midi === note.midi ? "repeat" : "step";
  });
}

/**
 * For a file with no times for its cues, from which notes were removed. The cues to drop lie where
 * singing has no note, and leave the rest most like the plain ones.
 */
function aligned(cues: readonly string[], notes: readonly Note[], pitch: Float32Array): string[] {
  const plain = plainCues(notes);
  let removed = cues.length - notes.length;
  if (removed < 0 || removed * notes.length > MOST_STEPS) return plain;
  // For each note, and the end: the best score with so many cues dropped before it.
  let scores = new Float64Array(removed + 1).fill(-Infinity, 1);
  // For each of those scores, how many had been dropped before the last note.
  const origins: Uint32Array[] = [];
  for (let index = 0; index <= notes.length; index++) {
    const before = notes[index - 1];
    const gap = [before ? endOf(before) : 0, notes[index]?.onset ?? pitch.length / FRAME_RATE];
    const frames = pitch.subarray(...gap.map((time) => roundToEven(time * FRAME_RATE)));
    const sungS = frames.filter((hz) => hz > 0).length / FRAME_RATE;
    const reward = sungS ? sungS / (sungS + 0.1) : -cues.length;
    const origin = new Uint32Array(removed + 1);
    let [best, bestCount] = [-Infinity, 0];
    scores = scores.map((keeping, count) => {
      const dropping = best + reward;
      origin[count] = dropping > keeping ? bestCount : count;
      if (keeping > best) [best, bestCount] = [keeping, count];
      const agrees = (cues[index + count] ?? "") === (plain[index] ?? "");
      return Math.max(keeping, dropping) + Number(agrees);
    });
    origins.push(origin);
  }
  const kept: string[] = [];
  for (let index = notes.length; index > 0; index--) {
    removed = origins[index]?.[removed] ?? 0;
    kept.push(cues[index - 1 + removed] ?? "");
  }
  return kept.reverse();
}

export function readCues(
  stored: Stored,
  notes: readonly Note[],
  saved: SavedNotes,
  pitch: Float32Array,
): string[] {
  if (saved) return plainCues(notes).map((plain, i) => saved[i]?.cue ?? plain);
  const cues = storedCues(stored);
  return cues.length === notes.length ? cues : aligned(cues, notes, pitch);
}
