// What the app adds to the editor's toolbar.

import type { Editor } from "../editor/mount.ts";
import type { Extras } from "../editor/panels/layout.ts";
import { h, setAttribute } from "../view/dom.ts";
import { onSingleTap } from "../view/double-tap.ts";
import { decimal, inEachLanguage } from "../words/language.ts";
import type { Follower } from "./follower.ts";
import type { Models } from "./models.ts";
import { words } from "./words.ts";

export interface Actions {
  chooseFile(): void;
  leave(): void;
  /** Only for a recording that came from no file of the user's. */
  saveRecording?: () => void;
  /** It was sung here. Any other that has no file of the user's is saved with its lesson. */
  readonly isSung: boolean;
}

/** The lesson has these too. */
export function appButtons({ saveRecording, leave }: Actions, signal: AbortSignal): HTMLElement {
  const save = h("button", { id: "save-recording", type: "button", hidden: !saveRecording });
  const another = h("button", { id: "another", type: "button" });
  inEachLanguage(() => {
    save.textContent = words().saveRecording;
    another.textContent = words().another;
  }, signal);
  save.onclick = () => saveRecording?.();
  onSingleTap(another, leave);
  return h("div", { class: "app-buttons" }, save, another);
}

export class Controls {
  readonly parts: Extras;
  private readonly detail = h("input", { id: "detail", type: "range", min: 0, max: 1, step: 0.05 });
  private readonly detailValue = h("output", { for: "detail" });
  private readonly model = h("select", { id: "model" });

  constructor(
    private readonly follower: Follower,
    private readonly models: Models,
    actions: Actions,
    showLesson: () => void,
    private readonly signal: AbortSignal,
  ) {
    const [detailName, modelName] = [h("span"), h("span")];
    const detail = h("label", {}, detailName, this.detail, this.detailValue);
    const model = h("label", {}, modelName, this.model);
    const lesson = h("button", { id: "lesson", type: "button" });
    this.parts = {
      settings: h("div", { class: "app-controls" }, detail, model),
      buttons: appButtons(actions, signal),
      exit: lesson,
    };
    inEachLanguage(() => {
      [detailName.textContent, detail.title] = [words().detail, words().detailHelp];
      [modelName.textContent, model.title] = [words().model, words().modelHelp];
      [lesson.textContent, lesson.title] = [words().lesson, words().lessonHelp];
    }, signal);

    onSingleTap(lesson, showLesson);
    this.detail.oninput = () => follower.ask({ detail: this.detail.valueAsNumber });
    this.model.onchange = () => {
      const model = models.all[Number(this.model.value)];
      if (model) follower.ask({ model });
      else actions.chooseFile();
      this.show();
    };
  }

  /** From now on they show the result's settings, which an undo or an opened file may change. */
  watch(editor: Editor): void {
    this.follower.onChange = () => {
      this.show();
      editor.refresh();
    };
    editor.subscribe(() => this.show());
    inEachLanguage(() => this.show(), this.signal);
  }

  private show(): void {
    const { models, follower } = this;
    const { wish, editor } = follower;
    if (!editor) return;
    setAttribute(this.parts.settings, "aria-busy", follower.isBusy);
    this.detail.value = String(wish?.detail ?? editor.result.options.detail);
    this.detailValue.value = decimal(this.detail.valueAsNumber, 2);

    const inUse = wish?.model ?? models.named(editor.result.model);
    models.chosen = inUse ?? models.chosen;
    const rows = models.all.map((model, value) =>
      h("option", { value, selected: model === inUse }, model.name),
    );
    const missing = h(
      "option",
      { selected: true, disabled: true },
      models.nameOf(editor.result.model),
    );
    const fromFile = h("option", { value: "file" }, words().modelFromFile);
    this.model.replaceChildren(...rows, ...(inUse ? [] : [missing]), fromFile);
  }
}
