// Commands for going through a result: doubtful notes, and phrases.

import { type Note, SLACK_S } from "../../music/notes.ts";
import { type Span, spansBetween } from "../../music/spans.ts";
import { isChecked, phraseNear, toggleCheck } from "../review.ts";
import type { Workbench } from "../workbench.ts";

import { type Commands, justBefore } from "./command.ts";

const GRASPABLE_PX = 8; // a doubtful note that is narrower is zoomed in on

export function reviewCommands(bench: Workbench): Commands {
  const { player } = bench;
  const visit = (note: Note | undefined) => {
    if (!note) return;
    const { scale, timeline } = bench;
    const [, , width] = scale.box(note);
    if (width < GRASPABLE_PX) {
      timeline.zoom((GRASPABLE_PX * timeline.span) / scale.width / note.duration, note.onset);
    }
    player.setLooping(false);
    bench.select([note]);
    bench.goToNote(note);
  };
  const goToPhrase = (phrase: Span | undefined) => {
    if (!phrase) return false;
    // A loop goes along, so that each phrase can be heard over and over.
    if (player.loop) player.select(...phrase);
    bench.select([]);
    player.seek(phrase[0]);
    bench.timeline.revealSpan(...phrase);
    return true;
  };
  /** Those that lie mostly in the selected stretch, or else that of the playhead. */
  const toCheck = (): Span[] => {
    const [start, end] = bench.stretch ?? [0, 0];
    const inside = spansBetween(bench.phrases, [start, end]).filter(
      ([a, b]) => (a + b) / 2 > start && (a + b) / 2 < end,
    );
    const near = phraseNear(bench.phrases, player.time);
    return inside.length || !near ? inside : [near];
  };
  const onDoubts = { can: () => bench.doubtful.length, needs: "noDoubts", repeats: true } as const;
  return {
    nextDoubtful: {
      ...onDoubts,
      keys: ["q"],
      run: () => {
        const isAhead = (note: Note) =>
          note.onset > player.time - SLACK_S && !bench.selected.includes(note);
        visit(bench.doubtful.find(isAhead) ?? bench.doubtful[0]);
      },
    },
    previousDoubtful: {
      ...onDoubts,
      keys: ["Shift+q"],
      run: () =>
        visit(
          bench.doubtful.findLast((note) => note.onset < justBefore(bench, 0.3)) ??
            bench.doubtful.at(-1),
        ),
    },
    nextPhrase: {
      keys: ["p"],
      repeats: true,
      fails: "noPhrase",
      run: () => goToPhrase(bench.phrases.find(([start]) => start > player.time + SLACK_S)),
    },
    previousPhrase: {
      keys: ["Shift+p"],
      repeats: true,
      fails: "noPhrase",
      run: () => goToPhrase(bench.phrases.findLast(([start]) => start < justBefore(bench, 0.8))),
    },
    check: {
      keys: ["c"],
      can: () => bench.phrases.length,
      isOn: () =>
        bench.phrases.length > 0 && toCheck().every((phrase) => isChecked(bench.result, phrase)),
      target: toCheck,
      run: () => bench.apply(toggleCheck(bench.result, toCheck(), bench.selected)),
    },
  };
}
