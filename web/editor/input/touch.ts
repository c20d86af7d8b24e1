// Fingers on the stage. A swipe moves the view and a pinch zooms it; only a note that is already
// selected can be dragged, so that moving about never edits.

import { RULER_PX } from "../../view/scale.ts";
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

const DRAG_PX = 8;
const REACH_PX = 22; // half a fingertip
const HOLD_MS = 450;
const GLIDE_MS = 300; // in which a flick slows to a third
const LEAST_GLIDE = 0.05; // pixels a millisecond
const STILL_MS = 80; // a finger that rested this long before it lifted is no flick

function pitchSwipe({ axis, scale }: Workbench, from: Point): Drag {
  const { low, high } = axis;
  return {
    move({ y }) {
      const semitones = (y - from.y) / scale.semitone;
      axis.show([low + semitones, high + semitones]);
    },
    release() {},
  };
}

/** It glides on after a flick, for as long as `mayGlide`. */
export function timeSwipe(
  { scale, timeline }: Workbench,
  from: Point,
  mayGlide: () => boolean,
): Drag {
  let [x, when, speed] = [from.x, performance.now(), 0];
  const glide = () => {
    const elapsed = performance.now() - when;
    when += elapsed;
    speed *= Math.exp(-elapsed / GLIDE_MS);
    if (Math.abs(speed) < LEAST_GLIDE || !mayGlide()) return;
    timeline.moveTo(scale.timeAt(speed * elapsed));
    requestAnimationFrame(glide);
  };
  return {
    move(to) {
      const now = performance.now();
      speed = (speed + (x - to.x) / Math.max(now - when, 8)) / 2;
      timeline.moveTo(scale.timeAt(x - to.x));
      [x, when] = [to.x, now];
    },
    release() {
      if (performance.now() - when < STILL_MS) glide();
    },
  };
}

/** Fingers side by side zoom in time; one above the other, in pitch. */
function pinch(
  { scale, timeline, axis }: Workbench,
  first: Point,
  second: Point,
): (a: Point, b: Point) => void {
  const apart = (a: Point, b: Point) => Math.max(Math.hypot(a.x - b.x, a.y - b.y), REACH_PX);
  const inPitch = Math.abs(first.y - second.y) > 2 * Math.abs(first.x - second.x);
  const time = scale.timeAt((first.x + second.x) / 2);
  const midi = scale.midiAt((first.y + second.y) / 2);
  let distance = apart(first, second);
  return (a, b) => {
    const factor = apart(a, b) / distance;
    distance = apart(a, b);
    if (inPitch) return axis.zoom(factor, midi);
    timeline.zoom(factor, time);
    timeline.moveTo(time - ((a.x + b.x) / 2 / scale.width) * timeline.span);
  };
}

export function attachTouch(stage: HTMLElement, bench: Workbench): void {
  const { scale } = bench;
  const fingers = new Map<number, Point>();
  let press: Point | undefined; // while one finger is down, and no second has been
  let drag: Drag | undefined;
  let zoom: ReturnType<typeof pinch> | undefined;
  let hold: number | undefined;

  const begin = (from: Point, to: Point): Drag => {
    if (from.y < RULER_PX) return stretchDrag(bench, from);
    const [note] = notesNear(scale, bench.selected, from, REACH_PX);
    const edge = bench.selected.length === 1 && edgeNear(scale, bench.selected, from, REACH_PX);
    if (isUpright(from, to)) return note ? pitchDrag(bench, note, from) : pitchSwipe(bench, from);
    if (edge) return edgeDrag(bench, edge, from, bench.movesNeighbour);
    return bench.isDrawing ? drawDrag(bench, from) : timeSwipe(bench, from, () => !fingers.size);
  };
  const end = () => {
    clearTimeout(hold);
    if (drag) bench.apply(null);
    [press, drag, zoom] = [undefined, undefined, undefined];
  };

  stage.addEventListener("pointerdown", (event) => {
    if (event.pointerType !== "touch") return;
    end();
    Object.assign(bench, { hoveredTime: null, usesTouch: true });
    fingers.set(event.pointerId, pointOf(stage, event));
    const [first, second] = fingers.values();
    if (!first) return;
    if (second) {
      zoom = pinch(bench, first, second);
      return;
    }
    press = first;
    // A finger that waits on a selected note is about to drag it.
    if (bench.isDrawing || notesNear(scale, bench.selected, first, REACH_PX).length) return;
    hold = window.setTimeout(() => {
      drag = stretchDrag(bench, first);
      drag.move({ ...first, x: first.x + REACH_PX });
    }, HOLD_MS);
  });
  stage.addEventListener("pointermove", (event) => {
    if (!fingers.has(event.pointerId)) return;
    const point = pointOf(stage, event);
    fingers.set(event.pointerId, point);
    const [first, second] = fingers.values();
    if (first && second) zoom?.(first, second);
    if (press && !drag && Math.hypot(point.x - press.x, point.y - press.y) > DRAG_PX) {
      clearTimeout(hold);
      drag = begin(press, point);
    }
    drag?.move(point);
  });
  stage.addEventListener("pointerup", (event) => {
    if (!fingers.delete(event.pointerId)) return;
    if (drag) drag.release();
    else if (press) pick(bench, notesNear(scale, bench.result.notes, press, REACH_PX)[0], press);
    end();
  });
  stage.addEventListener("pointercancel", (event) => fingers.delete(event.pointerId) && end());
  // Otherwise Chromium takes a quick drag for a fling, and spends the next tap on stopping it.
  stage.addEventListener("touchmove", (event) => event.preventDefault(), { passive: false });
  stage.addEventListener("contextmenu", (event) => bench.usesTouch && event.preventDefault());
}
