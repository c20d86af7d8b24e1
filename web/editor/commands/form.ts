// Commands for words, lines and verses. While one is selected, they take the keys of the notes.

import { FRAME_RATE } from "../../music/curve.ts";
import { indexNear, LANES, type Lane, type Part, timesOf } from "../../music/form.ts";
import { SLACK_S } from "../../music/notes.ts";
import type { CommandName } from "../../words/editor.ts";
import type { FormEdit } from "../edits/form/cells.ts";
import { movePartEdge, unpin } from "../edits/form/moves.ts";
import { addPart, joinPart, removePart, splitPart } from "../edits/form/structure.ts";
import type { Side } from "../edits/notes.ts";
import type { Workbench } from "../workbench.ts";
import type { Command, Commands } from "./command.ts";

/** The buttons of the notes serve for these too. */
export const STAND_INS: Partial<Record<CommandName, CommandName>> = {
  split: "splitPart",
  merge: "joinPart",
  remove: "removePart",
  add: "addPart",
};

export function formCommands(bench: Workbench, type: () => void): Commands {
  const { player } = bench;
  const visit = (part: Part) => {
    const item = bench.result.form[part.lane][part.index];
    if (!item) return false;
    bench.selectPart(part);
    if (player.time < item.start || player.time >= item.end) player.seek(item.start);
    if (part.lane === "words") bench.timeline.revealSpan(...timesOf(item));
    else bench.timeline.reveal(player.time);
    return true;
  };
  const visitNearest = (lane: Lane | undefined) => {
    const item = bench.item;
    const isInside = !item || (player.time >= item.start && player.time < item.end);
    const time = (isInside ? player.time : item.start) + SLACK_S;
    return lane !== undefined && visit({ lane, index: indexNear(bench.result.form[lane], time) });
  };
  const onPart = (keys: string[], run: (part: Part, isRepeat: boolean) => unknown): Command => ({
    keys,
    can: () => bench.part,
    run: (isRepeat) => bench.part !== undefined && run(bench.part, isRepeat),
  });
  const editing = (keys: string[], edit: (part: Part) => FormEdit | null): Command => ({
    ...onPart(keys, (part, isRepeat) => bench.reform(edit(part), isRepeat)),
    target: () => (bench.item ? [timesOf(bench.item)] : []),
  });
  const stepping = (key: string, step: number): Command => ({
    ...onPart([key], ({ lane, index }) => visit({ lane, index: index + step })),
    repeats: true,
  });
  const climbing = (key: string, step: number) =>
    onPart([key], ({ lane }) => visitNearest(LANES[LANES.indexOf(lane) + step]));
  const nudging = (key: string, side: Side, frames: number): Command => ({
    ...editing([key], (part) =>
      movePartEdge(bench.result, part, side, (bench.item?.[side] ?? 0) + frames / FRAME_RATE),
    ),
    repeats: true,
    fails: "atLimit",
  });
  return {
    type: { keys: ["w"], can: () => bench.result.duration, run: type },
    selectPart: { keys: ["t"], fails: "noLines", run: () => LANES.some(visitNearest) },
    previousPart: stepping("ArrowLeft", -1),
    nextPart: stepping("ArrowRight", 1),
    laneUp: climbing("ArrowUp", -1),
    laneDown: climbing("ArrowDown", 1),
    hearPart: onPart(["Enter"], () => bench.item && player.audition(timesOf(bench.item))),
    partEarlier: nudging("j", "start", -1),
    partLater: nudging("k", "start", 1),
    partEndEarlier: nudging("Shift+j", "end", -1),
    partEndLater: nudging("Shift+k", "end", 1),
    splitPart: {
      ...editing(["x"], (part) => splitPart(bench.result, part, player.time)),
      fails: "cannotSplit",
    },
    joinPart: { ...editing(["m"], (part) => joinPart(bench.result, part)), fails: "noNext" },
    removePart: editing(["Delete", "Backspace"], (part) => removePart(bench.result, part)),
    addPart: {
      ...onPart(["a"], ({ lane }) =>
        bench.reform(addPart(bench.result, lane === "verses" ? lane : "lines", player.time)),
      ),
      target: () => [[player.time, player.time]],
      fails: "noGap",
    },
    unpin: { ...editing(["u"], (part) => unpin(bench.result, part)), fails: "noPin" },
  };
}
