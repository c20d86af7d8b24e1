// A mouse, a pen or a touchpad on the stage.

import type { Note } from "../../music/notes.ts";
import { clamp } from "../../music/numbers.ts";
import { RULER_PX } from "../../view/scale.ts";
import { fill, split } from "../edits/notes.ts";
import type { Workbench } from "../workbench.ts";
import {
  type Drag,
  drawDrag,
  edgeDrag,
  edgeNear,
  isUpright,
  notesNear,
  type Point,
  pick,
  pitchDrag,
  pointOf,
  stretchDrag,
} from "./drags.ts";

const DRAG_PX = 4;
const REACH_PX = 5;
export const EDGE_SCROLL = 0.1; // of how far a drag is past the stage, for each move

function toggle(bench: Workbench, note: Note): void {
  const others = bench.selected.filter((other) => other !== note);
  const all = others.length < bench.selected.length ? others : [...others, note];
  bench.select(
    all.sort((a, b) => a.onset - b.onset),
    note,
  );
}

export function attachWheel(stage: HTMLElement, { scale, timeline, axis }: Workbench): void {
  const onWheel = (event: WheelEvent) => {
    event.preventDefault();
    const { x, y } = pointOf(stage, event);
    const pixels = event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 30;
    const delta =
      pixels * (Math.abs(event.deltaX) > Math.abs(event.deltaY) ? event.deltaX : event.deltaY);
    const factor = Math.exp(-clamp(delta, -30, 30) / 100);
    // A pinch on a touchpad arrives as the wheel with Ctrl.
    if (event.ctrlKey || event.metaKey) timeline.zoom(factor, scale.timeAt(x));
    else if (event.altKey) axis.zoom(factor, scale.midiAt(y));
    else timeline.moveTo(scale.timeAt(delta));
  };
  stage.addEventListener("wheel", onWheel, { passive: false });
}

export function attachMouse(stage: HTMLElement, bench: Workbench): void {
  const { scale, timeline } = bench;
  const noteUnder = (point: Point) => notesNear(scale, bench.result.notes, point, REACH_PX)[0];
  const edgeUnder = (point: Point) => edgeNear(scale, bench.result.notes, point, REACH_PX);
  let press: Point | undefined;
  let drag: Drag | undefined;

  /** The first move says which drag it is. */
  const begin = (from: Point, to: Point, event: PointerEvent): Drag => {
    const [note, edge] = [noteUnder(from), edgeUnder(from)];
    if (note && isUpright(from, to)) return pitchDrag(bench, note, from);
    if (edge) return edgeDrag(bench, edge, from, bench.movesNeighbour !== event.altKey);
    return bench.isDrawing && from.y > RULER_PX ? drawDrag(bench, from) : stretchDrag(bench, from);
  };
  const click = (point: Point, event: PointerEvent) => {
    const note = noteUnder(point);
    if (note && event.shiftKey) bench.extendTo(note);
    else if (note && (event.ctrlKey || event.metaKey)) toggle(bench, note);
    else pick(bench, note, point);
  };
  const hover = (point: Point) => {
    bench.hoveredTime = scale.timeAt(point.x);
    stage.dataset.over = edgeUnder(point) ? "edge" : noteUnder(point) ? "note" : "";
    bench.refresh();
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.pointerType === "touch" || event.button !== 0) return;
    stage.setPointerCapture(event.pointerId);
    press = pointOf(stage, event);
    Object.assign(bench, { hoveredTime: null, usesTouch: false });
  });
  stage.addEventListener("pointermove", (event) => {
    if (event.pointerType === "touch") return;
    const point = pointOf(stage, event);
    if (!press) return hover(point);
    if (Math.hypot(point.x - press.x, point.y - press.y) > DRAG_PX)
      drag ??= begin(press, point, event);
    const x = clamp(point.x, 0, scale.width);
    if (x !== point.x) timeline.moveTo(scale.timeAt((point.x - x) * EDGE_SCROLL));
    drag?.move({ x, y: point.y });
  });
  stage.addEventListener("pointerup", (event) => {
    if (drag) drag.release();
    else if (press) click(press, event);
  });
  stage.addEventListener("lostpointercapture", () => {
    if (drag) bench.apply(null);
    [press, drag] = [undefined, undefined];
  });
  stage.addEventListener("pointerleave", () => {
    bench.hoveredTime = null;
    bench.refresh();
  });
  stage.addEventListener("dblclick", (event) => {
    const point = pointOf(stage, event);
    if (bench.usesTouch || point.y < RULER_PX || event.shiftKey || event.ctrlKey || event.metaKey)
      return;
    const [note, time] = [noteUnder(point), scale.timeAt(point.x)];
    bench.apply(
      note ? split(bench.result, note, time) : fill(bench.result, time, scale.midiAt(point.y)),
    );
  });
  attachWheel(stage, bench);
}
