// The remarks on the line in hand, each in a box. One's own can be typed in.

import "./remark-boxes.css";
import type { Notices } from "../editor/panels/notice.ts";
import { MOST_REMARK_LENGTH, type Remark } from "../formats/lesson.ts";
import { h } from "../view/dom.ts";
import { singleTapButton } from "../view/double-tap.ts";
import { dateAndTime, language, worded } from "../words/language.ts";
import { byLine } from "./lines.ts";
import type { Listening } from "./listening.ts";
import { button, whenChanged } from "./parts.ts";
import type { Remarks } from "./remarks.ts";
import { words } from "./words.ts";

export class RemarkBoxes {
  readonly element: HTMLElement;
  private readonly boxes = h("div");
  private readonly whenChanged = whenChanged();
  /** The remarks as the boxes left them: the boxes need not be made again for that. */
  private typed?: readonly Remark[];
  private shown?: readonly Remark[];

  constructor(
    private readonly listening: Listening,
    private readonly remarks: Remarks,
    private readonly notices: Notices,
    signal: AbortSignal,
  ) {
    const add = button("add-remark", () => {
      const empty = [...this.boxes.querySelectorAll("textarea")].find((it) => !it.value);
      (empty ?? this.boxes.appendChild(this.box()).querySelector("textarea"))?.focus();
    });
    this.element = h(
      "section",
      { id: "remarks" },
      this.boxes,
      worded(add, () => words().addRemark, signal),
    );
  }

  get isTyping(): boolean {
    return this.boxes.contains(document.activeElement);
  }

  private box(remark?: Remark): HTMLElement {
    const { line } = this.listening;
    const name = words().remark;
    const text = h("textarea", {
      rows: 1,
      dir: "auto",
      maxlength: MOST_REMARK_LENGTH,
      placeholder: name,
      "aria-label": name,
    });
    text.value = remark?.text ?? "";
    // The style sheet makes the box as high as this copy of its text.
    const box = h("div", { class: "remark-box", "data-text": text.value }, text);
    let last = remark;
    text.oninput = () => {
      box.dataset.text = text.value;
      if (line) last = this.remarks.write(line, text.value.trim(), last);
      this.typed = this.remarks.standing;
    };
    text.onblur = () => this.remarks.settle();
    return box;
  }

  private quote(remark: Remark): HTMLElement {
    const { remarks, notices } = this;
    const remove = () => {
      remarks.setDeleted(remark, true);
      const bringBack = () => remarks.setDeleted(remark, false);
      notices.post(() => words().remarkDeleted, [() => words().bringBack, bringBack]);
    };
    const cross = singleTapButton("", remove, "×");
    cross.ariaLabel = cross.title = words().deleteRemark;
    const about = [remark.author, dateAndTime(remark.time)].filter(Boolean).join(" · ");
    const text = h("div", {}, h("p", { dir: "auto" }, remark.text), h("small", {}, about));
    return h("blockquote", {}, text, cross);
  }

  render(): void {
    const { lines, line, index } = this.listening;
    const { standing } = this.remarks;
    if (standing !== this.typed) this.shown = standing;
    this.whenChanged([line?.start, line?.end, this.shown, language()], () => {
      const ofLine = byLine(lines, standing)[index] ?? [];
      this.boxes.replaceChildren(
        ...ofLine.map((it) => (this.remarks.isOwn(it) ? this.box(it) : this.quote(it))),
      );
    });
  }
}
