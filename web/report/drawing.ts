// Pictures in their own units, which stretch to any width. Their labels are ordinary text.

import { wrapped } from "../music/numbers.ts";
import type { Span } from "../music/spans.ts";
import { h, svg } from "../view/dom.ts";

const DEGREES = ["I", "♭II", "II", "♭III", "III", "IV", "♭V", "V", "♭VI", "VI", "♭VII", "VII"];

/** As `degree_name` in pyhost/jondo/_base/spelling.py. */
export const degreeName = (semitones: number): string => DEGREES[wrapped(semitones, 12)] ?? "";

export const wholeNumbers = ([low, high]: Span): number[] =>
  Array.from({ length: Math.floor(high) - Math.ceil(low) + 1 }, (_, at) => Math.ceil(low) + at);

const share = (value: number, [from, to]: Span): number => (value - from) / (to - from || 1);

export class Picture {
  readonly element: HTMLElement;
  private readonly svg = svg("svg", { viewBox: "0 0 1000 1000", preserveAspectRatio: "none" });

  /** `across` runs from left to right, and `up` from the foot to the top. */
  constructor(
    kind: string,
    private readonly across: Span,
    private readonly up: Span,
  ) {
    this.svg.ariaHidden = "true";
    this.element = h("div", { class: `picture ${kind}` }, this.svg);
  }

  /** Each part is a line through points. The style sheet says how `kind` looks. */
  draw(kind: string, parts: readonly (readonly (readonly [x: number, y: number])[])[]): void {
    const point = ([x, y]: readonly [number, number]) =>
      `${(1000 * share(x, this.across)).toFixed(1)} ${(1000 - 1000 * share(y, this.up)).toFixed(1)}`;
    const d = parts.map((points) => `M${points.map(point).join("L")}`).join("");
    this.svg.append(svg("path", { class: kind, d }));
  }

  /** Level lines, each from one place to another at one height. */
  bars(kind: string, bars: readonly (readonly [from: number, to: number, y: number])[]): void {
    this.draw(
      kind,
      bars.map(([from, to, y]) => [
        [from, y],
        [to, y],
      ]),
    );
  }

  uprights(kind: string, places: readonly number[]): void {
    this.draw(
      kind,
      places.map((x) => this.up.map((y) => [x, y] as const)),
    );
  }

  put(element: HTMLElement, x: number, y: number): HTMLElement {
    element.style.left = `${100 * share(x, this.across)}%`;
    element.style.top = `${100 - 100 * share(y, this.up)}%`;
    if (!element.parentNode) this.element.append(element);
    return element;
  }

  label(kind: string, text: string, x: number, y: number): void {
    this.put(h("span", { class: kind }, text), x, y);
  }

  /** A rule at each of these semitones, with its name at the right. */
  degrees(semitones: readonly number[], name: (semitones: number) => string = degreeName): void {
    this.bars(
      "rule",
      semitones.map((y) => [...this.across, y]),
    );
    for (const y of semitones) this.label("degree", name(y), this.across[1], y);
  }

  onClick(act: (x: number) => void): void {
    const [from, to] = this.across;
    this.svg.classList.add("live");
    this.svg.addEventListener("click", ({ clientX }) => {
      const { left, width } = this.svg.getBoundingClientRect();
      act(from + ((clientX - left) / width) * (to - from));
    });
  }

  /** Gives a function that moves a playhead, and hides it for null. */
  playhead(): (x: number | null) => void {
    const head = h("i", { class: "playhead", hidden: true });
    return (x) => {
      head.hidden = x === null;
      if (x !== null) this.put(head, x, this.up[1]);
    };
  }
}
