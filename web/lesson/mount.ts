// Puts the lesson's screen together, and keeps it in step with the editor's result.

import "./lesson.css";
import { belongsTo } from "../editor/input/keyboard.ts";
import type { Editor } from "../editor/mount.ts";
import { ICONS } from "../editor/panels/icons.ts";
import { type Extent, indexNear, middleOf } from "../music/form.ts";
import type { Tape } from "../player/tape.ts";
import { h, setText } from "../view/dom.ts";
import { singleTapButton } from "../view/double-tap.ts";
import { words as editorWords } from "../words/editor.ts";
import { keyName } from "../words/keys.ts";
import { inEachLanguage, languageSwitch, worded } from "../words/language.ts";
import { Board } from "./board.ts";
import { Contents } from "./contents.ts";
import { printAsHandout } from "./handout.ts";
import { lineName, movedKey } from "./lines.ts";
import { Listening } from "./listening.ts";
import { button, iconOf, named } from "./parts.ts";
import { Practice } from "./practice.ts";
import { RemarkBoxes } from "./remark-boxes.ts";
import type { Remarks } from "./remarks.ts";
import { askWhatToSend, type Sending } from "./save-dialog.ts";
import type { Studio } from "./studio.ts";
import { Transport } from "./transport.ts";
import { words } from "./words.ts";

export interface LessonMaterial {
  readonly title: string;
  /** It holds the result, also while it is hidden. */
  readonly editor: Editor;
  readonly tape: Tape;
  readonly studio: Studio;
  readonly remarks: Remarks;
  /** The app's own buttons. */
  readonly buttons: HTMLElement;
  correct(): void;
  save(sending: Sending): void;
}

export interface LessonScreen {
  readonly isSinging: boolean;
  /** Puts it on the screen, at the line of `time` if that is given. */
  show(time?: number): void;
  /** Takes it off, and returns the playhead's time. */
  hide(): number;
  /** Goes to the line of a remark or a take. */
  goTo(place: Extent): void;
}

/** It is hidden at first, and lasts until `signal` aborts. */
export function mountLesson(
  parent: HTMLElement,
  material: LessonMaterial,
  signal: AbortSignal,
): LessonScreen {
  const { title, editor, tape, studio, remarks } = material;
  const root = h("main", { class: "lesson" });
  let frame = 0; // the one that has been asked for
  const refresh = () => {
    if (!frame) frame = requestAnimationFrame(render);
  };
  const listening = new Listening(editor.result, tape, refresh);
  const practice = new Practice(listening, tape, studio, editor.notices, refresh, signal);
  const board = new Board(listening, refresh);
  const transport = new Transport(listening, signal);
  const boxes = new RemarkBoxes(listening, remarks, editor.notices, signal);
  /** With no line, all. */
  const hear = (first?: number, last = first) => {
    if (!listening.lines[first ?? 0]) return;
    practice.show(undefined);
    if (first === undefined) listening.chooseAll();
    else listening.choose(first, last);
    listening.play();
    heading.scrollIntoView({ block: "nearest" });
  };
  const contents = new Contents(listening, hear);
  const save = () => {
    const authors = remarks.standing.flatMap((it) => it.author || []);
    askWhatToSend(root, studio.takes, authors, material.save);
  };

  const action = (id: string, say: () => string, act: () => void) =>
    worded(singleTapButton(id, act), say, signal);
  const step = (id: "previous" | "next", by: number, path?: string) =>
    named(
      button(`${id}-line`, () => hear(listening.index + by), iconOf(path)),
      () => words()[id],
      signal,
    );
  const [summary, place, text] = [
    h("p", { id: "summary" }),
    h("small"),
    h("span", { dir: "auto" }),
  ];
  const [previous, next] = [
    step("previous", -1, ICONS.previousPhrase),
    step("next", 1, ICONS.nextPhrase),
  ];
  const heading = h("div", { id: "line" }, previous, h("h2", {}, place, text), next);
  const about = h("div", { class: "about" }, h("h1", { dir: "auto", title }, title), summary);
  const header = h(
    "header",
    {},
    about,
    action("correct", () => words().correct, material.correct),
  );
  const files = h(
    "div",
    { id: "lesson-files" },
    action(
      "type",
      () => editorWords().commands.type[0],
      () => editor.typeWords(),
    ),
    action("save-lesson", () => words().saveLesson, save),
    action(
      "print",
      () => words().print,
      () => print(),
    ),
    material.buttons,
    languageSwitch(signal),
  );
  const view = h("div", { id: "view" }, board.element);
  const [said, kept] = [
    practice.verdict.element,
    h("div", {}, boxes.element, practice.progress.element),
  ];
  const results = h("div", { id: "results" }, h("div", {}, practice.controls, said), kept);
  const work = h("div", { id: "work" }, heading, view, transport.element, results);
  const nothing = worded(h("p", { id: "no-lines" }), () => words().noSinging, signal);
  root.append(header, work, nothing, contents.element, files);
  // After the mouse has pressed a button, Space should still play and pause.
  const letGo = ({ detail, target }: MouseEvent) => {
    if (detail) (target as Element).closest("button")?.blur();
  };
  root.addEventListener("click", letGo, { capture: true });

  function render(): void {
    frame = 0;
    if (!root.isConnected) return;
    if (!boxes.isTyping && !practice.singing) listening.followPlay();
    const { result, line, lines, index, player } = listening;
    const key = result.tonic === null ? "" : ` · ${keyName(movedKey(result, listening.key))}`;
    setText(summary, editorWords().notes(result.notes.length) + key);
    [work.hidden, nothing.hidden] = [!line, Boolean(line)];
    setText(place, line?.text ? lineName(result, line) : "");
    setText(text, line ? line.text || lineName(result, line) : "");
    [previous.disabled, next.disabled] = [index === 0, index >= lines.length - 1];

    practice.render();
    const { singing, isComparing, verdict } = practice;
    const shown = isComparing ? verdict.stage.element : board.element;
    if (view.firstChild !== shown) view.replaceChildren(shown);
    transport.element.hidden = isComparing;
    root.classList.toggle("comparing", isComparing);
    for (const part of [header, heading, view, transport.element, kept, contents.element, files]) {
      part.inert = Boolean(singing);
    }
    if (!isComparing) board.render(singing?.curve);
    transport.render();
    boxes.render();
    contents.render(remarks.standing, studio.takes);
    if (player.playing) refresh();
  }

  function keysNow(isCommand: boolean): Record<string, () => void> {
    if (practice.singing) return { escape: () => practice.callOff() };
    if (isCommand) return { s: save };
    // The view of two takes has keys of its own.
    if (practice.isComparing) return { escape: () => practice.show(undefined) };
    return {
      " ": () => listening.toggle(),
      l: () => listening.toggleLoop(),
      arrowleft: () => hear(listening.index - 1),
      arrowright: () => hear(listening.index + 1),
    };
  }

  function press(event: KeyboardEvent): void {
    const { key, ctrlKey, metaKey, altKey } = event;
    if (!root.isConnected || altKey || document.querySelector("dialog[open]")) return;
    const isCommand = ctrlKey || metaKey;
    const act = keysNow(isCommand)[key.toLowerCase()];
    if (!act || (belongsTo(event) && !isCommand)) return;
    event.preventDefault();
    if (!event.repeat) act();
  }

  function silence(): void {
    listening.player.pause();
    practice.verdict.pause();
  }

  editor.subscribe(() => editor.result !== listening.result && listening.setResult(editor.result));
  [studio.onChange, remarks.onChange] = [refresh, refresh];
  inEachLanguage(refresh, signal);
  addEventListener("beforeprint", silence, { signal });
  document.addEventListener("keydown", press, { signal });
  printAsHandout(
    () => ({ title, result: editor.result, key: listening.key, remarks: remarks.standing }),
    signal,
  );
  signal.addEventListener("abort", () => {
    listening.player.close();
    root.remove();
  });

  return {
    get isSinging() {
      return practice.singing !== undefined;
    },
    show(time) {
      header.after(editor.notices.element);
      parent.append(root);
      if (time !== undefined) listening.seek(time);
      render();
    },
    hide() {
      silence();
      practice.show(undefined);
      root.remove();
      return listening.player.time;
    },
    goTo: (it) => listening.choose(indexNear(listening.lines, middleOf(it))),
  };
}
