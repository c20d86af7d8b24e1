// A tree by likeness of melody, with something to press at each leaf.

import { h } from "../view/dom.ts";
import type { Tree } from "./data.ts";
import { Picture } from "./drawing.ts";

export function treeView(tree: Tree, leaf: (index: number) => HTMLElement): HTMLElement {
  const furthest = Math.max(...tree.forks.map(([distance]) => distance), 0.001);
  const drawn = new Picture("branches", [1.02 * furthest, 0], [tree.leaves.length - 0.5, -0.5]);
  drawn.draw(
    "curve",
    tree.forks.map(([distance, upper, upperAt, lower, lowerAt]) => [
      [upperAt, upper],
      [distance, upper],
      [distance, lower],
      [lowerAt, lower],
    ]),
  );
  const leaves = tree.leaves.map((index) => h("li", {}, leaf(index)));
  return h("div", { class: "tree" }, drawn.element, h("ol", {}, ...leaves));
}
