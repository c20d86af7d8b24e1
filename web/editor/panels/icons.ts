// Line drawings on a grid of 20 by 20, as SVG paths.

import { svg } from "../../view/dom.ts";
import type { CommandName } from "../../words/editor.ts";

export const PAUSE = "M7 4v12M13 4v12";

export const ICONS: Partial<Record<CommandName, string>> = {
  play: "M6 4l10 6l-10 6z",
  loop: "M3 10V9a3 3 0 0 1 3-3h10l-3-3M17 10v1a3 3 0 0 1-3 3H4l3 3",
  undo: "M7 4L3 8l4 4M3 8h9a4 4 0 0 1 0 8H9",
  redo: "M13 4l4 4l-4 4M17 8H8a4 4 0 0 0 0 8h3",
  up: "M10 16V4M5 9l5-5l5 5",
  down: "M10 4v12M5 11l5 5l5-5",
  octaveUp: "M5 9l5-5l5 5M5 16l5-5l5 5",
  octaveDown: "M5 4l5 5l5-5M5 11l5 5l5-5",
  split: "M10 2v16M7 7H2v6h5M13 7h5v6h-5",
  merge: "M2 6h16v8H2zM5 10h3M12 10h3M7 8.5L8.5 10L7 11.5M13 8.5L11.5 10L13 11.5",
  remove: "M3 5h14M8 5V3h4v2M5 5l1 12h8l1-12M8.5 8v6M11.5 8v6",
  add: "M2 9h9v6H2zM15 3v6M12 6h6",
  draw: "M3 17l1-4L14 3l3 3L7 16zM12 5l3 3",
  joinEdges: "M8 6H6a4 4 0 0 0 0 8h2M12 6h2a4 4 0 0 1 0 8h-2M7 10h6",
  curveUp: "M2 16q2-5 4-1t4 0t4 0t4-2M10 10V2M7 5l3-3l3 3",
  curveDown: "M2 6q2-5 4-1t4 0t4 0t4-2M10 10v8M7 15l3 3l3-3",
  previousPhrase: "M5 4v12M15 4l-6 6l6 6",
  nextPhrase: "M15 4v12M5 4l6 6l-6 6",
  check: "M4 10l4 5l8-10",
  nextDoubtful: "M6.5 7a3.5 3.5 0 1 1 5 3.2Q10 11 10 13M10 16.5v.1",
  type: "M4 6V4h12v2M10 4v12M7.5 16h5",
  zoomIn: "M4 10h12M10 4v12",
  zoomOut: "M4 10h12",
  save: "M10 3v10M6 9l4 4l4-4M4 17h12",
  menu: "M3 5h14M3 10h14M3 15h14",
};

export const icon = (path: string): SVGElement =>
  svg(
    "svg",
    { class: "icon", viewBox: "0 0 20 20", "aria-hidden": "true" },
    svg("path", { d: path }),
  );
