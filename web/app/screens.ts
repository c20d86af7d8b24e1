// What the page shows before the editor. Each screen follows the language until its signal aborts.

import { CLIPPING, peakOf, WARNING_S } from "../player/level.ts";
import { h, setText } from "../view/dom.ts";
import { onSingleTap } from "../view/double-tap.ts";
import { clock, inEachLanguage, languageSwitch, worded } from "../words/language.ts";
import { pageText } from "./contents.ts";
import { MAX_MINUTES } from "./sound/open.ts";
import { words } from "./words.ts";

export type Say = () => string;

const METER_DB = 60;
const METER_FALL_DB = 0.75; // at most, from one reading to the next

export interface Choices {
  chooseFile(): void;
  sing(): void;
  tryDemo(): void;
}

export class Screen {
  private readonly card = h("div", { class: "card" });
  private readonly messages = h("div", { id: "message" });

  constructor(
    root: HTMLElement,
    private readonly signal: AbortSignal,
  ) {
    const heading = h(
      "header",
      {},
      h("h1", {}, "jondo"),
      this.text(h("p"), () => words().purpose),
    );
    const summary = this.text(
      h("summary"),
      () => `jondo ${pageText("version")} · ${words().licences}`,
    );
    const licences = h("details", {}, summary, h("pre", { lang: "en" }, pageText("licences")));
    const privacy = this.text(h("p"), () => words().privacy);
    const footer = h("footer", {}, privacy, licences);
    root.replaceChildren(
      h("main", { class: "app-screen" }, languageSwitch(signal), heading, this.card, footer),
    );
  }

  private text<Made extends HTMLElement>(element: Made, say: Say): Made {
    return worded(element, say, this.signal);
  }

  private button(id: string, say: Say, act: () => void, isPrimary = false): HTMLButtonElement {
    const button = h("button", { id, type: "button", class: isPrimary && "primary" });
    onSingleTap(button, act);
    return this.text(button, say);
  }

  /** One with an `answer` stays until that is given. Any other gives way to the next. */
  message(say: Say, kind: "problem" | "news", answer?: [label: Say, act: () => void]): void {
    const role = kind === "problem" ? "alert" : "status";
    const line = h("p", { class: kind, role }, this.text(h("span"), say));
    if (answer) {
      const [label, act] = answer;
      const answered = () => {
        line.remove();
        if (!this.messages.firstChild) this.messages.remove();
        act();
      };
      line.append(this.button("answer", label, answered));
    }
    for (const old of [...this.messages.children]) {
      if (answer || !old.querySelector("button")) old.remove();
    }
    this.messages.append(line);
    this.card.prepend(this.messages);
  }

  welcome({ chooseFile, sing, tryDemo }: Choices, recordings: HTMLElement): void {
    const choose = this.button("choose", () => words().choose, chooseFile, true);
    const orDrop = this.text(h("p", { class: "or-drop" }), () => words().orDrop);
    const limits = this.text(h("p"), () => words().limits(MAX_MINUTES));
    const others = [
      this.button("sing", () => words().sing, sing),
      this.button("demo", () => words().demo, tryDemo),
    ];
    this.card.append(
      h("div", { class: "target" }, choose, orDrop, limits),
      h("div", { class: "row" }, ...others),
      recordings,
    );
  }

  /** Returns how to show the share done. Until then, the file is being read. */
  working(name: string, cancel: () => void): (share: number) => void {
    const bar = h("progress", { "aria-labelledby": "doing" });
    const say = () => (bar.position < 0 ? words().reading : words().listening);
    const stage = this.text(h("p", { id: "doing", role: "status" }), say);
    const button = this.button("cancel", () => words().cancel, cancel);
    this.card.append(h("h2", {}, name), bar, stage, button);
    button.focus();
    return (share) => {
      bar.value = share;
      setText(stage, say());
    };
  }

  /**
   * Returns how to show the time and the level, from each piece of sound. Until then, the browser
   * is asking for leave.
   */
  recording(stop: () => void, discard: () => void): (samples: Int16Array, rate: number) => void {
    const time = h("h2", { id: "recorded" }, clock(0, 0));
    const meter = h("meter", { min: -METER_DB, max: 0, high: -1, optimum: -20, value: -METER_DB });
    inEachLanguage(() => meter.setAttribute("aria-label", words().level), this.signal);
    let state: "allow" | "recording" | "tooLoud" = "allow";
    let clippedAt = -Infinity;
    const status = this.text(h("p", { role: "status" }), () => words()[state]);
    const done = this.button("stop", () => words().stop, stop, true);
    done.disabled = true;
    const row = h(
      "div",
      { class: "row" },
      done,
      this.button("discard", () => words().discard, discard),
    );
    this.card.append(time, meter, status, row);
    let seconds = 0;
    return (samples, rate) => {
      const peak = peakOf(samples);
      seconds += samples.length / rate;
      if (done.disabled) {
        done.disabled = false;
        done.focus();
      }
      if (peak >= CLIPPING) clippedAt = seconds;
      state = seconds - clippedAt < WARNING_S ? "tooLoud" : "recording";
      meter.value = Math.max(20 * Math.log10(peak), meter.value - METER_FALL_DB);
      setText(time, clock(Math.floor(seconds), 0));
      setText(status, words()[state]);
    };
  }
}
