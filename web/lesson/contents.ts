// The list of verses and lines. A tap on one plays it.

import "./contents.css";
import type { Remark } from "../formats/lesson.ts";
import type { SungLine } from "../music/lines.ts";
import { h, refill, setAttribute } from "../view/dom.ts";
import { clock, language } from "../words/language.ts";
import { byLine, numberOf, verseName } from "./lines.ts";
import type { Listening } from "./listening.ts";
import { button, iconOf, whenChanged } from "./parts.ts";
import type { KeptTake } from "./studio.ts";
import { words } from "./words.ts";

const REMARK = "M3 4h14v9H9l-4 4v-4H3z";

export class Contents {
  readonly element = h("nav", { id: "contents" });
  private buttons: HTMLElement[] = [];
  private readonly whenListChanged = whenChanged();
  private readonly whenLineChanged = whenChanged();

  /** `hear` gets the indices of the first and the last line, or none for all. */
  constructor(
    private readonly listening: Listening,
    private readonly hear: (first?: number, last?: number) => void,
  ) {}

  private row(line: SungLine, index: number, remarks: number, takes: number): HTMLElement {
    const number = numberOf(this.listening.result, line);
    const text = line.text || (number ? words().wordless(number) : words().outsideLines);
    const remarked = h("span", { role: "img", "aria-label": words().remarks }, iconOf(REMARK));
    const facts = [takes && words().takeCount(takes), clock(Math.floor(line.start), 0)];
    return button(
      `line-${index + 1}`,
      () => this.hear(index, index),
      h("span", { class: "sung-text", dir: "auto" }, text),
      remarks ? remarked : "",
      h("small", {}, facts.filter(Boolean).join(" · ")),
    );
  }

  private fill(remarks: readonly Remark[], takes: readonly KeptTake[]): void {
    const { lines, result } = this.listening;
    const [remarksOf, takesOf] = [byLine(lines, remarks), byLine(lines, takes)];
    this.buttons = lines.map((line, i) =>
      this.row(line, i, remarksOf[i]?.length ?? 0, takesOf[i]?.length ?? 0),
    );
    const rows = lines.flatMap(({ verse }, index) => {
      const row = this.buttons[index] as HTMLElement;
      if (!verse || verse === lines[index - 1]?.verse) return [row];
      const last = lines.findLastIndex((it) => it.verse === verse);
      const name = button(`verse-${verse}`, () => this.hear(index, last), verseName(result, verse));
      return [h("h2", { dir: "auto" }, name), row];
    });
    const all = button("all-lines", () => this.hear(), words().all);
    refill(this.element, h("h2", {}, all), ...rows);
    this.element.setAttribute("aria-label", words().contents);
  }

  private mark(): void {
    const { element, buttons } = this;
    const { index } = this.listening;
    for (const [i, each] of buttons.entries()) setAttribute(each, "aria-current", i === index);
    // Only the list may scroll, and not the page around it.
    const { offsetTop = 0, offsetHeight = 0 } = buttons[index] ?? {};
    const below = offsetTop - element.scrollTop;
    if (below < 0 || below + offsetHeight > element.clientHeight) {
      element.scrollTop = offsetTop - element.clientHeight / 3;
    }
  }

  render(remarks: readonly Remark[], takes: readonly KeptTake[]): void {
    const { lines, index } = this.listening;
    // By their lines alone, or each letter of a remark would fill the list again.
    const remarked = remarks.map((it) => it.start).join();
    this.whenListChanged([lines, remarked, takes, language()], () => this.fill(remarks, takes));
    this.whenLineChanged([this.buttons, index], () => this.mark());
  }
}
