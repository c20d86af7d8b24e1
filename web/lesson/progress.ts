// The takes of the line in hand, as a row of bars that shows how close each came.

import "./progress.css";
import { percent } from "../study/words.ts";
import { h, refill } from "../view/dom.ts";
import { dateAndTime, language } from "../words/language.ts";
import type { Mark } from "./marks.ts";
import { button, whenChanged } from "./parts.ts";
import type { KeptTake } from "./studio.ts";
import { words } from "./words.ts";

export interface Marked {
  readonly take: KeptTake;
  readonly mark: Mark;
}

export class Progress {
  readonly element = h("section", { id: "takes" });
  private readonly whenChanged = whenChanged();

  constructor(private readonly choose: (take: KeptTake) => void) {}

  private bar({ take, mark }: Marked, number: number, isChosen: boolean): HTMLElement {
    const score = mark.kind === "compared" ? mark.score : undefined;
    const figure = score === undefined ? (mark.kind === "waiting" ? "…" : "–") : percent(score);
    const name = h("small", {}, words().take(number));
    const made = button(`take-${take.id}`, () => this.choose(take), h("b", {}, figure), " ", name);
    made.style.setProperty("--score", `${100 * (score ?? 0)}%`);
    made.title = `${words().scoreHelp} · ${dateAndTime(take.time)}`;
    made.setAttribute("aria-current", String(isChosen));
    return made;
  }

  private fill(all: readonly Marked[], chosen?: string): void {
    const singers = new Set(all.map(({ take }) => take.singer));
    const rows = [...singers].flatMap((singer) => {
      const own = all.filter(({ take }) => take.singer === singer);
      const title =
        singer === undefined ? words().ownTakes(own.length) : words().takesOf(singer, own.length);
      const bars = own.map((it, i) => this.bar(it, i + 1, it.take.id === chosen));
      return [h("h3", { dir: "auto" }, title), h("div", {}, ...bars)];
    });
    refill(this.element, ...rows);
  }

  render(all: readonly Marked[], chosen?: string): void {
    const sources = [chosen, language(), ...all.flatMap(({ take, mark }) => [take, mark])];
    this.whenChanged(sources, () => this.fill(all, chosen));
  }
}
