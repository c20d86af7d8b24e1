// Commands that play, move and zoom.

import { FRAME_RATE } from "../../music/curve.ts";
import { timesOf } from "../../music/form.ts";
import { type Note, SLACK_S } from "../../music/notes.ts";
import { reachOf } from "../edits/edit.ts";
import type { Workbench } from "../workbench.ts";

import { type Command, type Commands, justBefore } from "./command.ts";

const ZOOM = 1.6;
const FRAME_S = 1 / FRAME_RATE;

export function transportCommands(bench: Workbench): Commands {
  const { player, timeline } = bench;
  const moving = (key: string, seconds: () => number): Command => ({
    keys: [key],
    repeats: true,
    run: () => bench.goTo(player.time + seconds()),
  });
  const noteByNote = (
    key: string,
    find: (notes: readonly Note[]) => Note | undefined,
  ): Command => ({
    keys: [key],
    repeats: true,
    run: () => {
      const note = find(bench.result.notes);
      if (note) bench.goToNote(note);
    },
  });
  const zoom = (factor: number) =>
    timeline.zoom(factor, timeline.shows(player.time) ? player.time : timeline.timeAt(0.5));
  return {
    play: {
      keys: ["Space"],
      can: () => bench.result.duration,
      run: () => {
        if (player.playing) player.pause();
        else player.play();
        if (player.playing) timeline.reveal(player.time);
      },
    },
    loop: {
      keys: ["l"],
      isOn: () => player.looping,
      run: () => {
        const inView = [timeline.start, timeline.end] as const;
        const part = bench.item && timesOf(bench.item);
        if (player.looping) player.setLooping(false);
        else player.select(...(bench.stretch ?? reachOf(bench.selected) ?? part ?? inView));
      },
    },
    back: moving("ArrowLeft", () => -1),
    forward: moving("ArrowRight", () => 1),
    backTenth: moving("Shift+ArrowLeft", () => -0.1),
    forwardTenth: moving("Shift+ArrowRight", () => 0.1),
    backFrame: moving(",", () => -FRAME_S),
    forwardFrame: moving(".", () => FRAME_S),
    backPage: moving("PageUp", () => -timeline.span),
    forwardPage: moving("PageDown", () => timeline.span),
    toStart: moving("Home", () => -player.time),
    toEnd: moving("End", () => bench.result.duration),
    previousNote: noteByNote("ArrowUp", (notes) =>
      notes.findLast((note) => note.onset < justBefore(bench, 0.3)),
    ),
    nextNote: noteByNote("ArrowDown", (notes) =>
      notes.find((note) => note.onset > player.time + SLACK_S),
    ),
    zoomIn: { keys: ["+", "="], repeats: true, run: () => zoom(ZOOM) },
    zoomOut: { keys: ["-"], repeats: true, run: () => zoom(1 / ZOOM) },
    zoomAll: {
      keys: ["0"],
      run: () => {
        zoom(0);
        bench.fitPitches();
      },
    },
    harmonics: {
      keys: ["h"],
      isOn: () => bench.withHarmonics,
      run: () => {
        bench.withHarmonics = !bench.withHarmonics;
        bench.fitPitches();
      },
    },
  };
}
