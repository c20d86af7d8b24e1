// Messages, over the foot of the stage.

import { h } from "../../view/dom.ts";
import { onSingleTap } from "../../view/double-tap.ts";
import { words } from "../../words/editor.ts";
import { inEachLanguage } from "../../words/language.ts";

/** A function, so that it follows the language. */
type Text = () => string;
type Answer = [label: Text, act: () => void];

const PASSING_MS = 3500;

export class Notices {
  readonly element = h("div", { id: "notices", role: "status" });
  private passing?: HTMLElement;

  constructor(private readonly signal: AbortSignal) {}

  /** One that goes by itself. */
  say(text: string): void {
    const line = h("p", { class: "passing" }, text);
    this.passing?.remove();
    this.passing = line;
    this.element.append(line);
    setTimeout(() => line.remove(), PASSING_MS);
  }

  /** One that stays until it is answered or closed. Returns how to take it away. */
  post(text: Text, ...answers: Answer[]): () => void {
    return this.add(h("p"), text, answers);
  }

  /** The same, of a matter that only someone who corrects needs to hear of. */
  postInEditor(text: Text, ...answers: Answer[]): () => void {
    return this.add(h("p", { class: "in-editor" }), text, answers);
  }

  private add(line: HTMLElement, text: Text, answers: Answer[]): () => void {
    if (
      [...this.element.querySelectorAll("span")].some((it) => it.textContent === text()) &&
      !answers.length
    ) {
      return () => {};
    }
    const message = h("span");
    line.append(message);
    inEachLanguage(() => message.replaceChildren(text()), this.signal);
    const closes = answers.some(([label]) => label() === words().close);
    for (const [label, act] of closes
      ? answers
      : [...answers, [() => words().close, () => {}] as const]) {
      const button = h("button", { type: "button" });
      inEachLanguage(() => button.replaceChildren(label()), this.signal);
      onSingleTap(button, () => {
        line.remove();
        act();
      });
      line.append(button);
    }
    this.element.append(line);
    return () => line.remove();
  }
}
