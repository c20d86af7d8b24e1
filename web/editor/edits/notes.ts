// Edits of notes.

import { BREATH_S, FRAME_RATE, toFrames } from "../../music/curve.ts";
import { measured, sungMidi } from "../../music/measure.ts";
import {
  endOf,
  firstNoteAfter,
  joined,
  type Note,
  notesIn,
  SLACK_S,
  spanOf,
  toMidi,
} from "../../music/notes.ts";
import { clamp } from "../../music/numbers.ts";
import type { Result } from "../../music/result.ts";
import type { Span } from "../../music/spans.ts";
import {
  byHand,
  corrected,
  type Edit,
  hasChosenLabel,
  indexOf,
  isLongEnough,
  MIDI_RANGE,
  newNote,
  reachOf,
  remnants,
  SHORTEST_NOTE_S,
  stretched,
} from "./edit.ts";

export type Side = "start" | "end";

const CONTEXT_S = 0.4; // what is heard on each side of an edge or a gap
const NEW_NOTE_S = 0.25; // where there is no curve to go by
const KEEPS_LABEL = 0.65; // semitones: over a half, so that a note between two does not flip
const SCOOP_S = 0.1; // a step this near an edge is the way into the note, or out of it
const MIDDLE_C = 60;

const onFrame = (seconds: number): number => toFrames(seconds) / FRAME_RATE;
const label = (midi: number): number => clamp(Math.round(midi), ...MIDI_RANGE);

const around = (result: Result, [start, end]: Span): Span => [
  Math.max(start - CONTEXT_S, 0),
  Math.min(end + CONTEXT_S, result.duration),
];

export function transpose(result: Result, notes: readonly Note[], semitones: number): Edit | null {
  const fits = (note: Note) => label(note.midi + semitones) === note.midi + semitones;
  if (!notes.length || !semitones || !notes.every(fits)) return null;
  const moved = notes.map((note) =>
    measured({ ...byHand(note), midi: note.midi + semitones, hasFoundLabel: false }, result),
  );
  return { result: corrected(result, notes, moved), selected: moved, place: reachOf(moved) };
}

/** If `withNeighbour`, a note that is joined to that edge gives way, or follows. */
export function moveEdge(
  result: Result,
  note: Note,
  side: Side,
  time: number,
  withNeighbour: boolean,
): Edit | null {
  const index = indexOf(result, note);
  // The edge is the end of `left`, the start of `right`, or both.
  const left = result.notes[side === "end" ? index : index - 1];
  const right = result.notes[side === "end" ? index + 1 : index];
  const both = withNeighbour && left && right && joined(left, right);
  const [movesLeft, movesRight] = [both || side === "end", both || side === "start"];
  const now = side === "end" ? endOf(note) : note.onset;
  const earliest = left ? (movesLeft ? left.onset + SHORTEST_NOTE_S : endOf(left)) : 0;
  const latest = right
    ? movesRight
      ? endOf(right) - SHORTEST_NOTE_S
      : right.onset
    : result.duration;
  const edge = clamp(onFrame(time), Math.min(earliest, now), Math.max(latest, now));
  if (Math.abs(edge - now) < 1e-6) return null;

  const moved = new Map<Note, Note>();
  if (left && movesLeft) moved.set(left, byHand(stretched(result, left, [left.onset, edge])));
  if (right && movesRight) moved.set(right, byHand(stretched(result, right, [edge, endOf(right)])));
  return {
    result: corrected(result, [...moved.keys()], [...moved.values()]),
    selected: [moved.get(note) ?? note],
    place: around(result, [edge, edge]),
  };
}

/** Where the curve is best told as two levels; the middle, if it does not change. */
function likeliestCut({ pitch, tuning_hz }: Result, note: Note): number {
  const first = toFrames(note.onset);
  const own = toMidi(note.hz, tuning_hz);
  const frames = [...pitch.subarray(first, toFrames(endOf(note)))];
  const offsets = frames.map((hz) => (hz > 0 ? clamp(toMidi(hz, tuning_hz) - own, -2, 2) : 0));
  const margin = Math.max(Math.min(SCOOP_S, note.duration / 3), SHORTEST_NOTE_S);
  const total = offsets.reduce((sum, offset) => sum + offset, 0);
  let [best, bestScore, before] = [onFrame(note.onset + note.duration / 2), 0, 0];
  for (const [i, offset] of offsets.entries()) {
    const [time, after] = [(first + i) / FRAME_RATE, offsets.length - i];
    if (time - note.onset >= margin && endOf(note) - time >= margin) {
      const step = Math.abs(before / i - (total - before) / after);
      const score = step * step * i * after;
      if (step > 0.5 && score > bestScore) [best, bestScore] = [time, score];
    }
    before += offset;
  }
  return best;
}

/** At `time` if that lies inside the note, or else where its curve steps. */
export function split(result: Result, note: Note, time: number): Edit | null {
  const fits = (at: number) => isLongEnough([note.onset, at]) && isLongEnough([at, endOf(note)]);
  const cut = fits(onFrame(time)) ? onFrame(time) : likeliestCut(result, note);
  if (!fits(cut)) return null;
  const labelOf = (span: Span) => {
    const sung = sungMidi(result, span) ?? note.midi;
    const keeps = hasChosenLabel(note) || Math.abs(sung - note.midi) < KEEPS_LABEL;
    return keeps ? note.midi : label(sung);
  };
  const [early, late]: [Span, Span] = [
    [note.onset, cut],
    [cut, endOf(note)],
  ];
  const first = byHand(stretched(result, { ...note, midi: labelOf(early) }, early));
  const { hasFoundLabel } = first;
  const second = { ...newNote(result, late, labelOf(late), first), hasFoundLabel };
  return {
    result: corrected(result, [note], [first, second]),
    selected: [second],
    place: spanOf(note),
  };
}

/** The label that the notes hold for longest. */
function mainLabel(notes: readonly Note[]): number {
  const seconds = new Map<number, number>();
  for (const { midi, duration } of notes) seconds.set(midi, (seconds.get(midi) ?? 0) + duration);
  return [...seconds].reduce((best, each) => (each[1] > best[1] + 1e-6 ? each : best))[0];
}

/** Each run of neighbours becomes one note. A lone note takes in the next of its phrase. */
export function merge(result: Result, notes: readonly Note[]): Edit | null {
  const runs: Note[][] = [];
  for (const note of notes) {
    const run = runs.at(-1);
    if (run && run.at(-1) === result.notes[indexOf(result, note) - 1]) run.push(note);
    else runs.push([note]);
  }
  const lone = notes.length === 1 ? notes[0] : undefined;
  const next = lone && result.notes[indexOf(result, lone) + 1];
  if (lone && next && next.onset - endOf(lone) < BREATH_S - SLACK_S) runs[0]?.push(next);

  const merging = runs.filter((run) => run.length > 1);
  const merged = merging.map((run) => {
    const midi = mainLabel(run);
    const hasFoundLabel = !run.some((note) => note.midi === midi && hasChosenLabel(note));
    return {
      ...newNote(result, reachOf(run) ?? [0, 0], midi),
      cue: run[0]?.cue ?? "",
      hasFoundLabel,
    };
  });
  if (!merged.length) return null;
  return {
    result: corrected(result, merging.flat(), merged),
    selected: merged,
    place: reachOf(merged),
  };
}

export function remove(result: Result, notes: readonly Note[]): Edit | null {
  const reach = reachOf(notes);
  return reach
    ? { result: corrected(result, notes, []), selected: [], place: around(result, reach) }
    : null;
}

/** A note over a span, in place of what is there. With no `midi`, the curve gives the label. */
function put(result: Result, span: Span, midi?: number): Edit | null {
  if (!isLongEnough(span)) return null;
  const under = result.notes.filter(
    (note) => note.onset < span[1] - 1e-6 && endOf(note) > span[0] + 1e-6,
  );
  const kept = remnants(result, under, [span]).map(byHand);
  const before =
    kept.find((note) => note.onset < span[0]) ??
    result.notes[firstNoteAfter(result.notes, span[0] + 1e-6) - 1];
  const nearest = before ?? notesIn(result.notes, [span[0], Infinity])[0];
  const found = sungMidi(result, span) ?? nearest?.midi ?? MIDDLE_C;
  const note = {
    ...newNote(result, span, label(midi ?? found), before),
    hasFoundLabel: midi === undefined,
  };
  return { result: corrected(result, under, [...kept, note]), selected: [note], place: span };
}

export function draw(result: Result, [from, to]: Span, midi?: number): Edit | null {
  const edge = (time: number) => clamp(onFrame(time), 0, result.duration);
  return put(result, [edge(Math.min(from, to)), edge(Math.max(from, to))], midi);
}

/** A note in the rest at `time`, as long as the singing that has no note there. */
export function fill(result: Result, time: number, midi?: number): Edit | null {
  const index = firstNoteAfter(result.notes, time + 1e-6);
  const [before, after] = [result.notes[index - 1], result.notes[index]];
  const [earliest, latest] = [before ? endOf(before) : 0, after?.onset ?? result.duration];
  if (latest <= time) return null;
  let [first, last] = [toFrames(time), toFrames(time)];
  while (result.pitch[last]) last++;
  while (last > first && result.pitch[first - 1]) first--;
  const sung: Span = [Math.max(first / FRAME_RATE, earliest), Math.min(last / FRAME_RATE, latest)];
  if (isLongEnough(sung)) return put(result, sung);
  const start = Math.max(onFrame(time), earliest);
  return put(result, [start, Math.min(start + NEW_NOTE_S, latest)], midi);
}
