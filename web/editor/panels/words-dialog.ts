// The text of the whole recording, or of a verse, a line or a word, for typing and pasting.

import { parseLyrics, wordsOf, writeLyrics } from "../../formats/lyrics.ts";
import {
  type Form,
  indexNear,
  itemOf,
  middleOf,
  numbersOfLine,
  type Part,
  timesOf,
} from "../../music/form.ts";
import { h } from "../../view/dom.ts";
import { onSingleTap } from "../../view/double-tap.ts";
import { words } from "../../words/editor.ts";
import { keepUnsent, unsentFor } from "../drafts/unsent.ts";
import type { FormEdit } from "../edits/form/cells.ts";
import { unpin } from "../edits/form/moves.ts";
import { nameVerse } from "../edits/form/structure.ts";
import { lyricsOf } from "../edits/form/typing.ts";
import { explainLyrics, typed } from "../typist.ts";
import type { Workbench } from "../workbench.ts";

const ROWS = { words: 1, lines: 2, verses: 8, whole: 14 };

/** Such as "Verse 2, line 3". */
export function partName(form: Form, { lane, index }: Part): string {
  if (lane === "words") return words().word;
  return lane === "lines" ? words().line(...numbersOfLine(form, index)) : words().verse(index + 1);
}

/** The second of a double click that opened the dialog must not press anything in it. */
function ignoreSecondClick(dialog: HTMLElement): void {
  let isSecond = true;
  const ignore = (event: MouseEvent) => {
    isSecond &&= event.detail > 1;
    if (!isSecond) return;
    event.preventDefault();
    event.stopPropagation();
  };
  dialog.addEventListener("mousedown", ignore, { capture: true });
  dialog.addEventListener("click", ignore, { capture: true });
}

export class WordsDialog {
  private dialog?: HTMLDialogElement;
  private hasTyping = false;

  constructor(
    private readonly bench: Workbench,
    private readonly title: string,
    private readonly parent: HTMLElement,
    signal: AbortSignal,
  ) {
    document.addEventListener("paste", (event) => this.paste(event), { signal });
    const warn = (event: Event) => this.isTyping && event.preventDefault();
    window.addEventListener("beforeunload", warn, { signal });
  }

  /** Whether it is open, with text that is not in the result yet. */
  get isTyping(): boolean {
    return this.hasTyping && Boolean(this.dialog?.open);
  }

  /** Several lines are meant for a verse, and several verses for the whole, whatever is selected. */
  private paste(event: ClipboardEvent): void {
    const { bench } = this;
    // A remark on a line is typed outside any dialog.
    if (event.target instanceof HTMLTextAreaElement && !event.target.closest("dialog")) return;
    const text = event.clipboardData?.getData("text/plain") ?? "";
    const verses = parseLyrics(text);
    // The box of a line or a word could not keep them apart.
    const isSmall = bench.part && bench.part.lane !== "verses";
    if (verses.length > 1 && isSmall && !this.isTyping) this.close();
    if (!verses[0] || document.querySelector("dialog[open]") || !bench.result.duration) return;
    event.preventDefault();
    if (verses.length > 1) bench.selectPart(undefined);
    else if (verses[0].length > 1 && bench.item) {
      const index = indexNear(bench.result.form.verses, middleOf(bench.item));
      bench.selectPart({ lane: "verses", index });
    }
    this.open(text);
  }

  close(): void {
    this.dialog?.close();
  }

  /** For what is selected. */
  open(pasted?: string): void {
    if (this.dialog?.open || !this.bench.result.duration) return;
    const { bench } = this;
    const { part, item } = bench;
    const { form } = bench.result;
    const kind = part?.lane ?? "whole";
    const present = writeLyrics(lyricsOf(form, part));
    const of = JSON.stringify([this.title, part, present]);
    const unsent = unsentFor(of);
    const plain = { spellcheck: "false", autocapitalize: "off", autocomplete: "off", dir: "auto" };
    const about = { "aria-labelledby": "words-title", "aria-describedby": "words-advice" };
    const text = h("textarea", { id: "words-text", rows: ROWS[kind], ...plain, ...about });
    text.value = pasted ?? unsent?.text ?? present;
    const name = h("input", { id: "verse-name", placeholder: words().nameExample, ...plain });
    name.value = unsent?.name ?? item?.text ?? "";
    const keep = () => {
      this.hasTyping = true;
      keepUnsent({ of, text: text.value, name: name.value });
    };
    this.hasTyping = false;
    if (unsent || pasted) keep();
    const fault = h("p", { id: "words-fault", role: "alert" });
    const button = (id: string, label: string, act: () => void) => {
      const made = h("button", { id: `words-${id}`, type: "button" }, label);
      onSingleTap(made, act);
      return made;
    };
    const answer = () => {
      if (this.hasTyping) keepUnsent(undefined);
      dialog.close();
    };
    const accept = (unpins = false) => {
      const refusal = this.accept(part, name.value, text.value, unpins);
      fault.textContent = refusal ?? "";
      if (!refusal) answer();
    };
    const done = button("done", words().done, () => accept());
    done.classList.add("primary");
    const hear = () => item && bench.player.audition(timesOf(item));
    const isPinned = part && unpin(bench.result, part);
    const dialog = h(
      "dialog",
      { id: "words", "aria-labelledby": "words-title" },
      h("h2", { id: "words-title" }, part ? partName(form, part) : words().allWords),
      ...(kind === "verses" ? [h("label", {}, words().verseName, name)] : []),
      text,
      h("p", { id: "words-advice" }, words().typingAdvice[kind]),
      fault,
      h(
        "div",
        {},
        ...(item ? [button("hear", words().commands.play[0], hear)] : []),
        ...(isPinned ? [button("unpin", words().commands.unpin[0], () => accept(true))] : []),
        button("cancel", words().cancel, answer),
        done,
      ),
    );
    dialog.addEventListener("keydown", (event) => {
      if (event.key !== "Enter" || event.isComposing || event.target instanceof HTMLButtonElement) {
        return;
      }
      const isOneLine = event.target === name || kind === "words" || kind === "lines";
      if (!(event.ctrlKey || event.metaKey || (isOneLine && !event.shiftKey))) return;
      event.preventDefault();
      event.stopPropagation(); // or, with the dialog gone, it would count as a shortcut
      accept();
    });
    dialog.addEventListener("input", keep);
    dialog.addEventListener("close", () => dialog.remove());
    ignoreSecondClick(dialog);
    this.dialog = dialog;
    // Not in the editor's own element, whose children are replaced when a phone's keyboard opens.
    this.parent.append(dialog);
    dialog.showModal();
    const first = kind === "verses" && pasted === undefined ? name : text;
    first.focus();
    if (kind === "words") first.select();
  }

  /** All as one step. Returns why not, if it cannot be. */
  private accept(part: Part | undefined, name: string, text: string, unpins: boolean) {
    const { bench } = this;
    if (part && !itemOf(bench.result.form, part)) return undefined;
    const edits: FormEdit[] = [];
    const result = () => edits.at(-1)?.result ?? bench.result;
    const add = (edit: FormEdit | null) => edit && edits.push(edit);
    if (part?.lane === "verses") add(nameVerse(result(), part.index, wordsOf(name).join(" ")));
    if (part && unpins) add(unpin(result(), part));
    const retyped = typed(bench, result(), part, parseLyrics(text));
    if (typeof retyped === "string") return explainLyrics(retyped);
    add(retyped);
    for (const [i, edit] of edits.entries()) bench.reform(edit, i > 0);
    return undefined;
  }
}
