// Commands that change the notes or the curve.

import { FRAME_RATE } from "../../music/curve.ts";
import { endOf, type Note, noteAt, notesIn, spanOf } from "../../music/notes.ts";
import { type Mending, markSung, markUnsung, shiftCurve } from "../edits/curve.ts";
import {
  draw,
  fill,
  merge,
  moveEdge,
  remove,
  type Side,
  split,
  transpose,
} from "../edits/notes.ts";
import type { Workbench } from "../workbench.ts";

import type { Command, Commands } from "./command.ts";

const FRAME_S = 1 / FRAME_RATE;

export function noteCommands(bench: Workbench): Commands {
  const onSelection = {
    can: () => bench.selected.length,
    needs: "selectNote",
    target: () => bench.selected.map(spanOf),
  } as const;
  const noteWith = (side: Side) => bench.selected.at(side === "start" ? 0 : -1);
  const spansOf = (note?: Note) => (note ? [spanOf(note)] : []);
  const transposing = (semitones: number, ...keys: string[]): Command => ({
    ...onSelection,
    keys,
    repeats: true,
    fails: "atLimit",
    run: (isRepeat) => bench.apply(transpose(bench.result, bench.selected, semitones), isRepeat),
  });
  const nudging = (side: Side, frames: number, key: string): Command => ({
    ...onSelection,
    keys: [key],
    repeats: true,
    fails: "atLimit",
    target: () => spansOf(noteWith(side)),
    run: (isRepeat) => {
      const note = noteWith(side);
      if (!note) return false;
      const time = (side === "start" ? note.onset : endOf(note)) + frames * FRAME_S;
      return bench.apply(moveEdge(bench.result, note, side, time, bench.movesNeighbour), isRepeat);
    },
  });
  const toSplit = () => {
    const here = noteAt(bench.result.notes, bench.player.time);
    return here && (!bench.selected.length || bench.selected.includes(here))
      ? here
      : bench.selected[0];
  };
  return {
    up: transposing(1, "ArrowUp"),
    down: transposing(-1, "ArrowDown"),
    octaveUp: transposing(12, "Shift+ArrowUp", "Ctrl+ArrowUp"),
    octaveDown: transposing(-12, "Shift+ArrowDown", "Ctrl+ArrowDown"),
    startEarlier: nudging("start", -1, "j"),
    startLater: nudging("start", 1, "k"),
    endEarlier: nudging("end", -1, "Shift+j"),
    endLater: nudging("end", 1, "Shift+k"),
    joinEdges: {
      keys: ["e"],
      isOn: () => bench.movesNeighbour,
      run: () => {
        bench.movesNeighbour = !bench.movesNeighbour;
      },
    },
    split: {
      keys: ["x"],
      can: toSplit,
      needs: "selectNote",
      fails: "tooShort",
      target: () => spansOf(toSplit()),
      run: () => {
        const note = toSplit();
        return note !== undefined && bench.apply(split(bench.result, note, bench.player.time));
      },
    },
    merge: {
      ...onSelection,
      keys: ["m"],
      fails: "noNeighbour",
      run: () => bench.apply(merge(bench.result, bench.selected)),
    },
    remove: {
      ...onSelection,
      keys: ["Delete", "Backspace"],
      run: () => bench.apply(remove(bench.result, bench.selected)),
    },
    add: {
      keys: ["a"],
      can: () => {
        const { result, stretch, timeline } = bench;
        const covered = stretch ? notesIn(result.notes, stretch) : [];
        return notesIn(covered, [timeline.start, timeline.end]).length === covered.length;
      },
      needs: "coversUnseen",
      fails: "noRoom",
      target: () => [bench.stretch ?? [bench.player.time, bench.player.time]],
      run: () => {
        const { result, stretch, player } = bench;
        const edit = stretch ? draw(result, stretch) : fill(result, player.time);
        if (edit && stretch) {
          bench.stretch = null;
          player.clearSelection();
        }
        return bench.apply(edit);
      },
    },
    draw: {
      keys: ["b"],
      isOn: () => bench.isDrawing,
      run: () => {
        bench.isDrawing = !bench.isDrawing;
      },
    },
    undo: {
      keys: ["Ctrl+z"],
      repeats: true,
      can: () => bench.canUndo,
      run: () => bench.travel("undo"),
    },
    redo: {
      keys: ["Ctrl+Shift+z", "Ctrl+y"],
      repeats: true,
      can: () => bench.history.canRedo,
      run: () => bench.travel("redo"),
    },
  };
}

export function curveCommands(bench: Workbench): Commands {
  const onSpans = {
    can: () => bench.stretch ?? bench.selected.length,
    needs: "selectStretch",
    fails: "noChange",
    target: () => bench.spans,
  } as const;
  const mending = (): Mending => ({
    result: bench.result,
    spans: bench.spans,
    marks: bench.marksMended,
    earlier: bench.history.earlierCurves(),
    beforeMend: bench.history.beforeMend(),
  });
  return {
    unsung: { ...onSpans, keys: ["u"], run: () => bench.mend(markUnsung(mending())) },
    sung: { ...onSpans, keys: ["Shift+u"], run: () => bench.mend(markSung(mending())) },
    curveUp: { ...onSpans, keys: ["Alt+ArrowUp"], run: () => bench.mend(shiftCurve(mending(), 1)) },
    curveDown: {
      ...onSpans,
      keys: ["Alt+ArrowDown"],
      run: () => bench.mend(shiftCurve(mending(), -1)),
    },
  };
}
