import { firstNoteAfter, type Note, notesMostlyIn, SLACK_S } from "../../music/notes.ts";
import { indexOf, reachOf } from "../edits/edit.ts";
import { phraseNear } from "../review.ts";
import type { Workbench } from "../workbench.ts";

import type { Command, Commands } from "./command.ts";

export function selectionCommands(bench: Workbench): Commands {
  const { player } = bench;
  const beside = (note: Note | undefined, step: number) =>
    note && bench.result.notes[indexOf(bench.result, note) + step];
  const stepping = (step: 1 | -1, key: string): Command => ({
    keys: [key],
    repeats: true,
    can: () => bench.selected.length,
    run: () => {
      const note = beside(bench.selected.at(step > 0 ? -1 : 0), step);
      if (!note) return;
      bench.select([note]);
      bench.goToNote(note);
    },
  });
  const extending = (step: 1 | -1, key: string): Command => ({
    keys: [key],
    repeats: true,
    can: () => bench.selected.length,
    run: () => {
      const { selected, anchor } = bench;
      const note = beside(selected.at(anchor === selected.at(-1) ? 0 : -1), step);
      if (!note) return;
      bench.extendTo(note);
      bench.goToNote(note);
    },
  });
  return {
    select: {
      keys: ["Enter"],
      run: () => {
        const { notes } = bench.result;
        const reach = reachOf(bench.selected);
        const note = notes[firstNoteAfter(notes, player.time + SLACK_S)] ?? notes.at(-1);
        const inStretch = bench.stretch ? notesMostlyIn(notes, bench.stretch) : [];
        if (reach) bench.hear(reach);
        else if (inStretch.length) bench.select(inStretch);
        else if (note) {
          bench.select([note]);
          bench.goToNote(note);
        }
      },
    },
    selectPrevious: stepping(-1, "ArrowLeft"),
    selectNext: stepping(1, "ArrowRight"),
    extendLeft: extending(-1, "Shift+ArrowLeft"),
    extendRight: extending(1, "Shift+ArrowRight"),
    selectPhrase: {
      keys: ["Shift+Enter"],
      run: () => {
        const phrase = phraseNear(bench.phrases, player.time);
        if (!phrase) return;
        bench.selectStretch(phrase);
        bench.bringIntoView([phrase]);
      },
    },
    selectAll: { keys: ["Ctrl+a"], run: () => bench.select(bench.result.notes) },
    stretchFrom: {
      keys: ["i"],
      run: () => {
        const end = player.selection?.[1] ?? 0;
        bench.selectStretch([player.time, end > player.time ? end : bench.result.duration], {
          withNotes: false,
        });
      },
    },
    stretchTo: {
      keys: ["o"],
      run: () => {
        const start = player.selection?.[0] ?? 0;
        bench.selectStretch([start < player.time ? start : 0, player.time], { withNotes: false });
      },
    },
    clear: {
      keys: ["Escape"],
      run: () => {
        bench.isDrawing = false;
        bench.select([]);
        player.clearSelection();
      },
    },
  };
}
