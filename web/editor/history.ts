// The results that edits have led to, for undo and redo, and which notes are selected.

import type { Form } from "../music/form.ts";
import type { Note } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import type { Span } from "../music/spans.ts";
import { type Edit, stillIn } from "./edits/edit.ts";

import type { Unplaced } from "./edits/form/cells.ts";

/** The steps behind the present one and those ahead of it, each list with the nearest last. */
export interface Steps {
  readonly past: readonly Edit[];
  readonly present: Edit;
  readonly future: readonly Edit[];
}

export class History {
  /** The last result that went into a JSON file, or came from one. */
  saved: Result | null;
  /** For a mended curve, the phrases whose notes have yet to follow it. */
  readonly unfollowed = new WeakMap<Float32Array, readonly Span[]>();
  /** For a form, the words that the core has yet to place. */
  readonly unplaced = new WeakMap<Form, Unplaced>();
  private past: Edit[] = [];
  private future: Edit[] = [];
  private present: Edit;
  private readonly listeners = new Set<() => void>();
  /** No edit changes a result's `others`, so they stand for all that goes on from one file. */
  private readonly lineages = new WeakMap<Result["others"], readonly string[]>();

  constructor(readonly start: Result) {
    this.present = { result: start, selected: [] };
    this.saved = start;
  }

  get result(): Result {
    return this.present.result;
  }

  get selected(): readonly Note[] {
    return this.present.selected;
  }

  get steps(): Steps {
    return { past: this.past, present: this.present, future: this.future };
  }

  get unsaved(): boolean {
    return this.result !== this.saved && this.result !== this.start;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
  }

  /** The results that edits led through to the present one, from the last that was opened whole. */
  private line(): Result[] {
    const all = [...this.past, this.present].map(({ result }) => result);
    const isOpened = (result: Result, i: number) =>
      result === this.start || result.others !== all[i - 1]?.others;
    return all.slice(all.findLastIndex(isOpened));
  }

  /** The last result with each earlier curve, the newest first. */
  earlierCurves(): Result[] {
    const last = new Map([this.start, ...this.line()].map((result) => [result.pitch, result]));
    last.delete(this.result.pitch);
    return [...last.values()].reverse();
  }

  /** The result before the last edit of the curve, if no note has been changed since. */
  beforeMend(): Result | undefined {
    const { pitch, notes } = this.result;
    const before = this.line().findLast((it) => it.pitch !== pitch || it.notes !== notes);
    return before?.pitch === pitch ? undefined : before;
  }

  /** Calls `listener` whenever the result is another, or is saved. Returns how to stop. */
  subscribe(listener: () => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }

  private announce(): void {
    for (const listener of this.listeners) listener();
  }

  select(selected: readonly Note[]): void {
    this.present = { ...this.present, selected };
  }

  /** If it `continues` the last edit, the two are undone as one. */
  commit(edit: Edit, continues = false): void {
    if (!continues || !this.canUndo) this.past.push(this.present);
    this.future = [];
    this.present = edit;
    this.announce();
  }

  /** Goes on with steps that were taken before, as if they had just been taken here. */
  adopt({ past, present, future }: Steps): void {
    [this.past, this.present, this.future] = [
      [...this.past, this.present, ...past],
      present,
      [...future],
    ];
    this.announce();
  }

  /** Changes every step, done or undone, and makes no new one. */
  amend(change: (result: Result) => Result): void {
    const amended = (edit: Edit): Edit => {
      const result = change(edit.result);
      if (result === edit.result) return edit;
      return { ...edit, result, selected: stillIn(result, edit.selected) };
    };
    this.past = this.past.map(amended);
    this.future = this.future.map(amended);
    this.present = amended(this.present);
    this.announce();
  }

  /** Each returns the edit that it took back or made again. */
  undo(): Edit | undefined {
    const undone = this.present;
    return this.travel(this.past, this.future) && undone;
  }

  redo(): Edit | undefined {
    return this.travel(this.future, this.past);
  }

  private travel(from: Edit[], to: Edit[]): Edit | undefined {
    const edit = from.pop();
    if (!edit) return undefined;
    to.push(this.present);
    this.present = edit;
    this.announce();
    return edit;
  }

  /** The ids of the saves that a result goes on from, so that a folder can tell what is new. */
  savesOf({ others }: Result): readonly string[] {
    return (
      this.lineages.get(others) ?? (Array.isArray(others.saves) ? others.saves.map(String) : [])
    );
  }

  setSaves({ others }: Result, saves: readonly string[]): void {
    this.lineages.set(others, saves);
  }

  markSaved(result: Result): void {
    this.saved = result;
    this.announce();
  }
}
