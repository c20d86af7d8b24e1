// Going through a result: its phrases, which of them are checked, and which notes are in doubt.

import { type Note, SLACK_S, spanOf } from "../music/notes.ts";
import { firstThat } from "../music/numbers.ts";
import type { Result } from "../music/result.ts";
import { covers, extentOf, outside, type Span, united } from "../music/spans.ts";
import type { Look } from "../view/melody.ts";
import type { Edit } from "./edits/edit.ts";

/** More likely wrong than right: about a fifth of the notes of real cante. */
const DOUBTFUL_UNDER = 0.5;
/** An edit may make a phrase a little longer, and it is still checked. */
const GROWTH_S = 0.15;

/** The phrase that holds a time; in a rest, the nearer one. */
export function phraseNear(phrases: readonly Span[], time: number): Span | undefined {
  const index = firstThat(phrases, ([, end]) => end > time);
  const [before, after] = [phrases[index - 1], phrases[index]];
  return before && (!after || time - before[1] < after[0] - time) ? before : after;
}

export const isChecked = ({ checked }: Pick<Result, "checked">, phrase: Span): boolean =>
  covers(checked, phrase, Math.min(GROWTH_S, (phrase[1] - phrase[0]) / 4));

export function isDoubtful({ checked }: Result, note: Note): boolean {
  return (
    note.confidence < DOUBTFUL_UNDER && !note.edited && !covers(checked, spanOf(note), SLACK_S)
  );
}

/** Checks the phrases, or unchecks them if all are checked. */
export function toggleCheck(
  result: Result,
  phrases: readonly Span[],
  selected: readonly Note[],
): Edit {
  const wide = phrases.map(([start, end]): Span => [start - GROWTH_S, end + GROWTH_S]);
  const checked = phrases.every((phrase) => isChecked(result, phrase))
    ? outside(result.checked, united(wide))
    : united([...result.checked, ...phrases]);
  return { result: { ...result, checked }, selected, place: extentOf(phrases), isSilent: true };
}

export function lookOf(result: Result, note: Note): Look {
  if (note.edited) return "edited";
  return isDoubtful(result, note) ? "doubtful" : "note";
}
