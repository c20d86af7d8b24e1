// Work in progress, kept in the browser's IndexedDB so that it survives a reload or a crash.
// A draft never changes: a tab writes a new one, and deletes those that it goes on from. So it
// cannot overwrite or delete work that another tab has done since.

import { completed } from "../../music/form.ts";
import { type Result, withRecordingOf } from "../../music/result.ts";
import { askToPersist, newId, openDatabase } from "../../view/storage.ts";
import type { History } from "../history.ts";
import { type Draft, fingerprint, fromStored, isOfRecording, keysOf, toStored } from "./draft.ts";
import { dropStash, stash, stashed } from "./stash.ts";
import { lastWork, restoreSteps, storeSteps } from "./steps.ts";
import { createStore, DATABASE, STORE, storedUnder } from "./store.ts";

/** What a draft in the stash says of itself. */
type Label = Omit<Draft, "result" | "curves"> & { outdated: string[] };

/** A draft that this tab resumed or set aside. It stays in the store unless work goes on from it. */
interface Landmark {
  draft: Draft;
  readonly result: Result;
  /** How many steps lie before it. */
  readonly depth: number;
  isLeft: boolean;
  isStored: boolean;
}

const REST_MS = 400; // between two writes, while a key is held

/** Two decoders of one MP3 may differ by some frames, and a result's curves are all as long. */
function fitted(curves: Result["curves"], frames: number): Result["curves"] {
  if (Object.values(curves).every((curve) => curve.length === frames)) return curves;
  const fit = (curve: Float32Array) => new Float32Array(frames).map((_, i) => curve[i] ?? 0);
  return Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, fit(curve)]));
}

export class DraftKeeper {
  /** The ids of this tab's drafts that the next one replaces. */
  private outdated = new Set<string>();
  private landmarks: Landmark[] = [];
  /** The draft of the history as it is now, once one has been made. */
  private current?: Draft;
  private database?: IDBDatabase;
  private isDue = false;
  private isStashed = false;
  private isResuming = false;
  private resting?: number;
  private readonly keys: readonly [string, ...string[]];
  private readonly start: number;

  /** If the page `isFresh`, its result was only just made, so any earlier work is worth more. */
  constructor(
    title: string,
    private readonly isFresh: boolean,
    private readonly history: History,
    private readonly onFailure: () => void,
  ) {
    this.keys = keysOf(title, history.start);
    this.start = fingerprint(history.start);
    history.subscribe(() => {
      for (const mark of this.landmarks) {
        const isBefore = history.steps.past.length < mark.depth || history.result === history.start;
        mark.isLeft = history.result !== mark.result && (mark.isLeft || isBefore);
      }
      if (this.isResuming) return;
      [this.current, this.isDue] = [undefined, true];
      if (this.isStashed) dropStash();
      this.isStashed = false;
      if (this.resting === undefined) this.writeAndRest();
    });
  }

  /** Whether the page goes on from such a draft unasked. */
  private goesOnFrom({ start }: Pick<Draft, "start">): boolean {
    return start === this.start || (this.isFresh && start !== null);
  }

  /** What this tab held of this very page, before a reload. */
  left(): Draft | undefined {
    const [label, whole] = stashed<Label>() ?? [];
    if (!whole || !label || !this.keys.includes(label.recording) || !this.goesOnFrom(label)) return;
    const [{ outdated, ...about }, { curves, ...result }] = [label, whole];
    const form = completed(result.form, this.history.start.form);
    const own = Object.keys(curves).length ? { curves } : {};
    const draft = { ...about, result: { ...result, form }, ...own };
    if (!this.belongs(draft)) return;
    this.outdated = new Set(outdated);
    [this.isStashed, this.isDue] = [true, true]; // the store may never have got it
    return draft;
  }

  private belongs(draft: Draft): boolean {
    const isByName = draft.recording === this.keys.at(-1);
    return !isByName || draft.start === this.start || isOfRecording(draft, this.history.start);
  }

  /**
   * The last draft of this very page, unless work has begun, and other work on its recording
   * that is unsaved or later, newest first.
   */
  async find(): Promise<{ own?: Draft; others: Draft[] }> {
    try {
      this.database = await openDatabase(DATABASE, createStore);
      const stored = await storedUnder(this.database, this.keys);
      const ours = new Set([...this.outdated, ...this.landmarks.map(({ draft }) => draft.id)]);
      const found = stored
        .map((it) => fromStored(it, this.history.start))
        .sort((a, b) => b.time - a.time);
      // A page may have closed between writing a draft and deleting those that it replaces.
      const replaced = new Set(found.flatMap(({ replaces = [] }) => replaces));
      this.remove(found.map(({ id }) => id).filter((id) => replaced.has(id) && !ours.has(id)));
      const all = found.filter(
        (it) => !ours.has(it.id) && !replaced.has(it.id) && this.belongs(it),
      );
      // After work was undone, something still older must not come back in its place.
      const last = all.find((draft) => draft.start === null || this.goesOnFrom(draft));
      const own = last?.start === null || this.history.canUndo ? undefined : last;
      const known = new Set([this.start, fingerprint(own?.result ?? this.history.result)]);
      const since = (own ?? this.current)?.time ?? Infinity;
      const others = all.filter((draft) => {
        if (draft.saved && draft.time <= since) return false;
        return known.size < known.add(fingerprint(draft.result)).size;
      });
      this.flush();
      return { own, others };
    } catch {
      this.onFailure();
      return { others: [] };
    }
  }

  /** Call before the result is replaced whole: unsaved work then stays, as a draft of its own. */
  setAside(): void {
    this.flush();
    const draft = this.history.unsaved && this.draft();
    if (draft) this.mark(draft, this.history.result, this.history.steps.past.length).isLeft = true;
  }

  private mark(draft: Draft, result: Result, depth: number): Landmark {
    const mark = { draft, result, depth, isLeft: false, isStored: true };
    this.landmarks = [...this.landmarks.filter((it) => it.draft.id !== draft.id), mark];
    this.outdated.delete(draft.id);
    return mark;
  }

  /**
   * Goes on from a draft, with its undo and redo if this page has none yet, or else as one step.
   * Unless the user `chose` it, nothing has changed, and the draft stays as it is.
   */
  resume(draft: Draft, chose: boolean): void {
    const { history } = this;
    this.setAside();
    const curves = draft.curves ?? fitted(history.start.curves, draft.result.pitch.length);
    const result = withRecordingOf(history.start, { ...draft.result, curves });
    const isFirst = !history.canUndo;
    const steps = restoreSteps(result, isFirst ? draft.steps : undefined);
    this.mark(draft, result, history.steps.past.length + 1 + steps.past.length);
    if (draft.saved) history.saved = result;
    if (draft.unfollowed) history.unfollowed.set(result.pitch, draft.unfollowed);
    if (draft.unplaced) history.unplaced.set(result.form, draft.unplaced);
    if (draft.saves) history.setSaves(result, draft.saves.own);
    if (draft.saves && isFirst && draft.start === this.start) {
      history.setSaves(history.start, draft.saves.start);
    }
    [this.current, this.isResuming] = [draft, !chose];
    history.adopt(steps);
    this.isResuming = false;
  }

  /** Returns how to take that back. */
  discard(draft: Draft): () => void {
    this.remove([draft.id]);
    return () => this.change((store) => store.put(toStored(draft)));
  }

  /** Call when the page may be about to go. */
  leave(): void {
    this.flush();
    const draft = !this.isStashed && this.history.result !== this.history.start && this.draft();
    if (!draft) return;
    this.isStashed = true;
    const { result, curves = {}, ...about } = draft;
    const label: Label = { ...about, outdated: [...this.outdated] };
    if (!stash(label, { ...result, curves }))
      stash({ ...label, steps: undefined }, { ...result, curves });
  }

  /** Where all has been undone or started again, it holds that work, as one to offer. */
  private draft(): Draft | undefined {
    if (this.current) return this.current;
    const { keys, history } = this;
    const work = lastWork(history.steps, history.start);
    if (!work) return undefined;
    const whole = work.present.result;
    const { curves, ...result } = whole;
    this.current = {
      id: newId(),
      recording: keys[0],
      start: whole === history.result ? this.start : null,
      time: Date.now(),
      saved: whole === history.saved,
      result,
      ...(curves === history.start.curves ? {} : { curves }),
      steps: storeSteps(work, history.start),
      saves: { own: history.savesOf(whole), start: history.savesOf(history.start) },
      unfollowed: history.unfollowed.get(result.pitch),
      unplaced: history.unplaced.get(result.form),
    };
    return this.current;
  }

  /** Writes what is waiting, at once. */
  private flush(): void {
    const draft = this.isDue && this.database && this.draft();
    if (!draft) return;
    this.isDue = false;
    const { outdated, landmarks } = this;
    this.change((store) => {
      for (const mark of landmarks.filter((it) => it.draft !== draft)) {
        const isSame =
          draft.start === null && fingerprint(mark.result) === fingerprint(draft.result);
        const stays = mark.isLeft && !mark.draft.saved && !isSame;
        if (stays && !mark.isStored) {
          // Under a new id, since a draft may say that it replaces the old one.
          mark.draft = { ...mark.draft, id: newId(), replaces: [] };
          store.put(toStored(mark.draft));
        } else if (!stays && mark.isStored) outdated.add(mark.draft.id);
        mark.isStored = stays;
      }
      const replaces = [...outdated].filter((id) => id !== draft.id);
      store.put(toStored({ ...draft, replaces }));
      if (!landmarks.some((mark) => mark.draft === draft)) outdated.add(draft.id);
      // As a page closes, WebKit may carry out a transaction's deletions and drop its writes.
      store.transaction.oncomplete = () =>
        this.remove(replaces.filter((id) => outdated.delete(id)));
    });
    askToPersist();
  }

  private remove(ids: readonly string[]): void {
    if (!ids.length) return;
    this.change((store) => {
      for (const id of ids) store.delete(id);
    });
  }

  private writeAndRest(): void {
    this.flush();
    this.resting = window.setTimeout(() => {
      this.resting = undefined;
      if (this.isDue && this.database) this.writeAndRest();
    }, REST_MS);
  }

  private change(write: (store: IDBObjectStore) => void): void {
    try {
      const transaction = this.database?.transaction(STORE, "readwrite");
      if (!transaction) return;
      transaction.onabort = this.onFailure;
      write(transaction.objectStore(STORE));
      transaction.commit(); // now, since the page may be closing
    } catch {
      this.onFailure();
    }
  }
}
