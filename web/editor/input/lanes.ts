// A mouse or a finger on the lanes. As on the stage, a finger drags only what is selected, so
// that moving about never edits.

import {
  type Form,
  indexNear,
  itemOf,
  LANES,
  type Lane,
  middleOf,
  type Part,
  timesOf,
} from "../../music/form.ts";
import { SLACK_S } from "../../music/notes.ts";
import { clamp } from "../../music/numbers.ts";
import type { FormEdit } from "../edits/form/cells.ts";
import { moveLine, movePartEdge } from "../edits/form/moves.ts";
import { addPart } from "../edits/form/structure.ts";
import type { Side } from "../edits/notes.ts";
import type { Workbench } from "../workbench.ts";
import { type Drag, type Point, pointOf } from "./drags.ts";
import { attachWheel, EDGE_SCROLL } from "./mouse.ts";
import { timeSwipe } from "./touch.ts";

const MOUSE = { drag: 4, reach: 5 }; // pixels
const FINGER = { drag: 8, reach: 22 };

/** With no side, it is held by its middle. */
interface Grip {
  readonly part: Part;
  readonly side?: Side;
}

function gripOn(
  { result, scale }: Workbench,
  part: Part,
  x: number,
  reach: number,
): Grip | undefined {
  const item = itemOf(result.form, part);
  if (!item) return undefined;
  const [left, right] = [scale.x(item.start), scale.x(item.end)];
  if (x < left - reach || x > right + reach) return undefined;
  // Most of a word is for dragging it whole, even under a finger.
  const inside = Math.min(reach, (right - left) / (part.lane === "words" ? 6 : 3));
  if (x > right - inside) return { part, side: "end" };
  return { part, side: part.lane === "words" || x < left + inside ? "start" : undefined };
}

/** Inside a line, a word has an end of its own only before a rest. Otherwise the next one starts. */
function toDrag({ words, lines }: Form, grip: Grip): Grip {
  const { lane, index } = grip.part;
  const [word, next] = [words[index], words[index + 1]];
  if (lane !== "words" || grip.side !== "end" || !word || !next) return grip;
  const isJoined =
    next.start - word.end < SLACK_S &&
    indexNear(lines, middleOf(word)) === indexNear(lines, middleOf(next));
  return isJoined ? { part: { lane, index: index + 1 }, side: "start" } : grip;
}

function partDrag(bench: Workbench, { part, side }: Grip, from: Point): Drag {
  const { scale } = bench;
  const count = bench.result.form[part.lane].length;
  const offset = (itemOf(bench.result.form, part)?.[side ?? "start"] ?? 0) - scale.timeAt(from.x);
  let time = scale.timeAt(from.x) + offset;
  // From the result as it is now: the core may have answered an earlier drag meanwhile.
  const edit = (): FormEdit | null => {
    const { result } = bench;
    if (result.form[part.lane].length !== count) return null;
    return side ? movePartEdge(result, part, side, time) : moveLine(result, part, time);
  };
  bench.selectPart(part);
  return {
    move({ x }) {
      time = scale.timeAt(x) + offset;
      bench.preview = edit();
      bench.refresh();
    },
    release() {
      const isMoved = bench.reform(edit());
      if (isMoved && bench.item && part.lane === "words") bench.hear(timesOf(bench.item), 0);
    },
  };
}

/** `type` opens the text of what is selected. */
export function attachLanes(lanes: HTMLElement, bench: Workbench, type: () => void): void {
  const { scale, timeline, player } = bench;
  let press: (Point & { id: number }) | undefined;
  let drag: Drag | undefined;
  let wantsText = false;
  let hasDragged = false; // a click and a quick drag make a double click too

  const sizes = () => (bench.usesTouch ? FINGER : MOUSE);
  const laneAt = ({ y }: Point) =>
    LANES[clamp(Math.floor((y / lanes.clientHeight) * LANES.length), 0, LANES.length - 1)] as Lane;
  const gripAt = (point: Point) => {
    const lane = laneAt(point);
    const index = indexNear(bench.result.form[lane], scale.timeAt(point.x));
    return gripOn(bench, { lane, index }, point.x, sizes().reach);
  };
  const begin = (from: Point): Drag => {
    const held = bench.part?.lane === laneAt(from) ? bench.part : undefined;
    const grip = bench.usesTouch ? held && gripOn(bench, held, from.x, FINGER.reach) : gripAt(from);
    // A verse fills its lane, and so does a line on a phone.
    const isHeld = grip && (grip.side || (grip.part.lane === "lines" && !bench.usesTouch));
    return isHeld
      ? partDrag(bench, toDrag(bench.result.form, grip), from)
      : timeSwipe(bench, from, () => !press);
  };
  const click = (point: Point) => {
    const [part, old] = [gripAt(point)?.part, bench.part];
    const isAgain = part && part.lane === old?.lane && part.index === old.index;
    const isInvited = laneAt(point) === "words" && !bench.result.form.words.length;
    const isNear = Math.abs(scale.x(player.time) - point.x) < FINGER.reach;
    wantsText = isInvited || Boolean(bench.usesTouch && isAgain && isNear);
    bench.selectPart(part);
    if (!(player.playing && player.loop)) player.seek(scale.timeAt(point.x));
    if (part?.lane === "words" && bench.item && !player.playing) bench.hear(timesOf(bench.item), 0);
  };

  lanes.addEventListener("pointerdown", (event) => {
    if (event.button !== 0 || press) return;
    lanes.setPointerCapture(event.pointerId);
    press = { ...pointOf(lanes, event), id: event.pointerId };
    wantsText = false;
    Object.assign(bench, { hoveredTime: null, usesTouch: event.pointerType === "touch" });
  });
  lanes.addEventListener("pointermove", (event) => {
    const point = pointOf(lanes, event);
    if (!press) {
      const grip = gripAt(point);
      lanes.dataset.over = grip?.side ? "edge" : grip ? "part" : "";
    }
    if (press?.id !== event.pointerId) return;
    if (Math.abs(point.x - press.x) > sizes().drag) drag ??= begin(press);
    const x = clamp(point.x, 0, scale.width);
    if (bench.preview && x !== point.x) timeline.moveTo(scale.timeAt((point.x - x) * EDGE_SCROLL));
    drag?.move({ x, y: point.y });
  });
  lanes.addEventListener("pointerup", (event) => {
    if (press?.id !== event.pointerId) return;
    hasDragged = drag !== undefined;
    if (drag) drag.release();
    else click(press);
  });
  lanes.addEventListener("lostpointercapture", (event) => {
    if (press?.id !== event.pointerId) return;
    if (drag) bench.apply(null);
    [press, drag] = [undefined, undefined];
  });
  // Not on release: the click that follows a tap would land in the dialog.
  lanes.addEventListener("click", () => wantsText && type());
  lanes.addEventListener("dblclick", (event) => {
    const point = pointOf(lanes, event);
    const lane = laneAt(point);
    if (wantsText || hasDragged) return;
    if (gripAt(point)) type();
    else if (lane !== "words") bench.reform(addPart(bench.result, lane, scale.timeAt(point.x)));
    else {
      bench.selectPart(gripAt({ ...point, y: lanes.clientHeight / 2 })?.part);
      type();
    }
  });
  lanes.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  lanes.addEventListener("contextmenu", (event) => bench.usesTouch && event.preventDefault());
  attachWheel(lanes, bench);
}
