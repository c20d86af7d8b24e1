// What a mouse or a finger finds on the stage, and what dragging it does.

import { endOf, type Note, notesIn } from "../../music/notes.ts";
import { RULER_PX, type Scale } from "../../view/scale.ts";
import type { Edit } from "../edits/edit.ts";
import { draw, moveEdge, type Side, transpose } from "../edits/notes.ts";
import type { Workbench } from "../workbench.ts";

/** In pixels of the stage. */
export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Drag {
  move(to: Point): void;
  release(): void;
}

export interface Edge {
  readonly note: Note;
  readonly side: Side;
}

export function pointOf(target: Element, event: MouseEvent): Point {
  const { left, top } = target.getBoundingClientRect();
  return { x: event.clientX - left, y: event.clientY - top };
}

export const isUpright = (from: Point, to: Point): boolean =>
  Math.abs(to.y - from.y) > Math.abs(to.x - from.x);

/** Those within `reach` pixels of a point, the nearest first. */
export function notesNear(
  scale: Scale,
  notes: readonly Note[],
  { x, y }: Point,
  reach: number,
): Note[] {
  if (y < RULER_PX) return [];
  const distance = (note: Note) => {
    const [left, top, width, height] = scale.box(note);
    return Math.hypot(
      Math.max(left - x, x - left - width, 0),
      Math.max(top - y, y - top - height, 0),
    );
  };
  return notesIn(notes, [scale.timeAt(x - reach), scale.timeAt(x + reach)])
    .filter((note) => distance(note) <= reach)
    .sort((a, b) => distance(a) - distance(b));
}

/** An edge reaches `reach` pixels outside its note, and as far inside if the note is wide. */
export function edgeNear(
  scale: Scale,
  notes: readonly Note[],
  point: Point,
  reach: number,
): Edge | undefined {
  const [note] = notesNear(scale, notes, point, reach);
  if (!note) return undefined;
  const [left, , width] = scale.box(note);
  const inside = Math.min(reach, width / 3);
  if (point.x < left + inside) return { note, side: "start" };
  return point.x > left + width - inside ? { note, side: "end" } : undefined;
}

/** Shows what the drag would do, and does it on release, unless a key has changed the notes. */
function previewing(bench: Workbench, editAt: (to: Point) => Edit | null): Drag {
  const { result } = bench;
  return {
    move(to) {
      bench.preview = bench.result === result ? editAt(to) : null;
      bench.refresh();
    },
    release: () => bench.apply(bench.result === result ? bench.preview : null),
  };
}

export function edgeDrag(
  bench: Workbench,
  { note, side }: Edge,
  from: Point,
  withNeighbour: boolean,
): Drag {
  const grip = (side === "start" ? note.onset : endOf(note)) - bench.scale.timeAt(from.x);
  bench.select([note]);
  return previewing(bench, ({ x }) =>
    moveEdge(bench.result, note, side, bench.scale.timeAt(x) + grip, withNeighbour),
  );
}

/** Of the whole selection, if the note is in it. Each new pitch is heard on the way. */
export function pitchDrag(bench: Workbench, note: Note, from: Point): Drag {
  if (!bench.selected.includes(note)) bench.select([note]);
  let semitones = 0;
  return previewing(bench, ({ y }) => {
    const now = Math.round((from.y - y) / bench.scale.semitone);
    if (now === semitones) return bench.preview;
    semitones = now;
    bench.preview = transpose(bench.result, bench.selected, semitones);
    bench.hear([note.onset, endOf(note)]);
    return bench.preview;
  });
}

export function drawDrag(bench: Workbench, from: Point): Drag {
  const { scale } = bench;
  const [start, midi] = [scale.timeAt(from.x), scale.midiAt(from.y)];
  return previewing(bench, ({ x }) => draw(bench.result, [start, scale.timeAt(x)], midi));
}

export function stretchDrag(bench: Workbench, from: Point): Drag {
  const { scale, player } = bench;
  const start = scale.timeAt(from.x);
  return {
    // It loops only from the release, lest it stutter.
    move: ({ x }) => bench.selectStretch([start, scale.timeAt(x)], { looping: false }),
    release() {
      player.setLooping(true);
      player.seek(player.loop?.[0] ?? start);
    },
  };
}

/** A click or a tap: selects and plays the note there, if any, and puts the playhead there. */
export function pick(bench: Workbench, note: Note | undefined, { x }: Point): void {
  const { player } = bench;
  bench.select(note ? [note] : []);
  // Picking a note out of a loop that is playing leaves it playing.
  if (!(note && player.playing && player.loop)) player.seek(bench.scale.timeAt(x));
  if (note && !player.playing) bench.hear([note.onset, endOf(note)], 0);
}
