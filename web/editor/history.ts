// The results that edits have led to, for undo and redo, and which notes are selected.

import type { Note } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import type { Edit } from "./edits/edit.ts";

export class History {
  /** The last result that went into a JSON file, or came from one. */
  saved: Result | null;
  private readonly past: Edit[] = [];
  private future: Edit[] = [];
  private present: Edit;
  private readonly listeners = new Set<() => void>();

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

  get unsaved(): boolean {
    return this.result !== this.saved && this.result !== this.start;
  }

  get canUndo(): boolean {
    return this.past.length > 0;
  }

  get canRedo(): boolean {
    return this.future.length > 0;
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

  markSaved(): void {
    this.saved = this.result;
    this.announce();
  }
}
