// A draft's undo and redo, as the differences from each step to the next. They are plain JSON.

import { FORM_LAYERS, type Form, type Item } from "../../music/form.ts";
import type { Note } from "../../music/notes.ts";
import type { Result } from "../../music/result.ts";
import type { Edit } from "../edits/edit.ts";
import type { Steps } from "../history.ts";

/** Where a list differs, how many items go from there, and those that take their place. */
type Splice<Item> = readonly [at: number, gone: number, added: readonly Item[]];
type Place = Pick<Edit, "place" | "isSilent">;

interface Difference {
  readonly notes: Splice<Note>;
  readonly pitch?: Splice<number>;
  /** For each of `FORM_LAYERS`. */
  readonly form?: readonly Splice<Item>[];
  readonly rest: Partial<Result>;
}

export interface StoredSteps {
  readonly present: Place;
  /** Both lead away from the present. */
  readonly past: readonly (Difference & Place)[];
  readonly future: readonly (Difference & Place)[];
}

// A draft is written up to three times a second, and this keeps that to some milliseconds.
const MOST_STEPS = 200;
const MOST_NOTES = 4000;
// So many take about as much room as a note.
const FRAMES_PER_NOTE = 20;
const ITEMS_PER_NOTE = 4;

const placeOf = ({ place, isSilent }: Place): Place => ({ place, isSilent });

function spliceOf<Item>(from: ArrayLike<Item>, to: ArrayLike<Item>): Splice<Item> {
  const shorter = Math.min(from.length, to.length);
  let [head, tail] = [0, 0];
  while (head < shorter && from[head] === to[head]) head++;
  while (head + tail < shorter && from[from.length - 1 - tail] === to[to.length - 1 - tail]) tail++;
  const added = Array.from({ length: to.length - head - tail }, (_, i) => to[head + i] as Item);
  return [head, from.length - head - tail, added];
}

const spliced = <Each>(from: readonly Each[], [at, gone, added]: Splice<Each>): Each[] => [
  ...from.slice(0, at),
  ...added,
  ...from.slice(at + gone),
];

/** By the result that it leads to. An hour's curve takes milliseconds to compare. */
const known = new WeakMap<Result, { from: Result; difference: Difference }>();

function differenceOf(from: Result, to: Result): Difference {
  const last = known.get(to);
  if (last?.from === from) return last.difference;
  const { notes, pitch, form, ...rest } = to;
  const changed = Object.entries(rest).filter(([key, it]) => it !== from[key as keyof Result]);
  const difference = {
    notes: spliceOf(from.notes, notes),
    pitch: pitch === from.pitch ? undefined : spliceOf(from.pitch, pitch),
    form:
      form === from.form ? undefined : FORM_LAYERS.map((it) => spliceOf(from.form[it], form[it])),
    rest: Object.fromEntries(changed),
  };
  known.set(to, { from, difference });
  return difference;
}

function applied(from: Result, difference: Difference): Result {
  const notes = spliced(from.notes, difference.notes);
  const layers = FORM_LAYERS.map((name, i) => {
    const splice = difference.form?.[i];
    return [name, splice && spliced(from.form[name], splice)];
  });
  const form = difference.form ? (Object.fromEntries(layers) as Form) : from.form;
  const pitch = difference.pitch ? from.pitch.slice() : from.pitch;
  if (difference.pitch) pitch.set(difference.pitch[2], difference.pitch[0]);
  return { ...from, ...difference.rest, notes, pitch, form };
}

/** The steps as they are; or if the present is `start`, as they were with the most work done. */
export function lastWork(steps: Steps, start: Result): Steps | undefined {
  if (steps.present.result !== start) return steps;
  const all = [...steps.past, steps.present, ...[...steps.future].reverse()];
  const at = all.findLastIndex(({ result }) => result !== start);
  const present = all[at];
  return present && { past: all.slice(0, at), present, future: [] };
}

/** As far as they fit, and up to `start` or to the result of another analysis. */
export function storeSteps({ past, present, future }: Steps, start: Result): StoredSteps {
  const walk = (edits: readonly Edit[]) => {
    const stored: (Difference & Place)[] = [];
    let [from, room] = [present.result, MOST_NOTES];
    for (const edit of edits.slice(-MOST_STEPS).reverse()) {
      if (edit.result === start || edit.result.curves !== from.curves) break;
      const difference = differenceOf(from, edit.result);
      room -= difference.notes[2].length + (difference.pitch?.[2].length ?? 0) / FRAMES_PER_NOTE;
      for (const [, , added] of difference.form ?? []) room -= added.length / ITEMS_PER_NOTE;
      if (room < 0) break;
      stored.push({ ...difference, ...placeOf(edit) });
      from = edit.result;
    }
    return stored;
  };
  return { present: placeOf(present), past: walk(past), future: walk(future) };
}

export function restoreSteps(result: Result, stored?: StoredSteps): Steps {
  const walk = (differences: StoredSteps["past"] = []) => {
    let from = result;
    const edits = differences.map((difference): Edit => {
      from = applied(from, difference);
      return { result: from, selected: [], ...placeOf(difference) };
    });
    return edits.reverse();
  };
  const present = { result, selected: [], ...stored?.present };
  return { past: walk(stored?.past), present, future: walk(stored?.future) };
}
