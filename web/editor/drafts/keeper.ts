// Work in progress, kept in the browser's IndexedDB so that it survives a reload or a crash.
// A draft never changes: a tab writes a new one, and deletes those that it went on from. So it
// cannot overwrite or delete work that another tab has done since.

import { type Result, withRecordingOf } from "../../music/result.ts";
import { askToPersist, newId, outcome } from "../../view/storage.ts";
import type { History } from "../history.ts";
import { type Draft, fingerprint, isOfRecording, keysOf } from "./draft.ts";
import { dropStash, stash, stashed } from "./stash.ts";
import { restoreSteps, storeSteps } from "./steps.ts";

/** What a draft in the stash says of itself. */
type Label = Omit<Draft, "result" | "curves"> & { outdated: string[] };

const DATABASE = "jondo";
const STORE = "drafts";
const REST_MS = 400; // between two writes, while a key is held

/** Two decoders of one MP3 may differ by some frames, and a result's curves are all as long. */
function fitted(curves: Result["curves"], frames: number): Result["curves"] {
  if (Object.values(curves).every((curve) => curve.length === frames)) return curves;
  const fit = (curve: Float32Array) => new Float32Array(frames).map((_, i) => curve[i] ?? 0);
  return Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, fit(curve)]));
}

export class DraftKeeper {
  /** The ids of the drafts that the next one replaces. */
  private outdated = new Set<string>();
  /** The draft that this tab's goes on from, and so replaces, and the result that it gave. */
  private parent?: { draft: Draft; result: Result };
  private database?: IDBDatabase;
  private isDue = false;
  private isStashed = false;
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
      this.isDue = true;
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
    const draft = { ...about, result, ...(Object.keys(curves).length ? { curves } : {}) };
    if (!this.belongs(draft)) return;
    this.outdated = new Set(outdated);
    this.isStashed = true;
    return draft;
  }

  private belongs(draft: Draft): boolean {
    const isByName = draft.recording === this.keys.at(-1);
    return !isByName || draft.start === this.start || isOfRecording(draft, this.history.start);
  }

  /**
   * The last draft of this very page, unless work has begun, and other unsaved work on its
   * recording, newest first.
   */
  async find(): Promise<{ own?: Draft; others: Draft[] }> {
    try {
      const request = indexedDB.open(DATABASE, 1);
      request.onupgradeneeded = () => {
        request.result
          .createObjectStore(STORE, { keyPath: "id" })
          .createIndex("recording", "recording");
      };
      this.database = await outcome(request);
      const index = this.database.transaction(STORE).objectStore(STORE).index("recording");
      const stored = await Promise.all(this.keys.map((key) => outcome<Draft[]>(index.getAll(key))));
      const all = stored
        .flat()
        .filter((draft) => !this.outdated.has(draft.id) && this.belongs(draft))
        .sort((a, b) => b.time - a.time);
      // After work was undone, something still older must not come back in its place.
      const last = all.find((draft) => draft.start === null || this.goesOnFrom(draft));
      const own = last?.start === null || this.history.canUndo ? undefined : last;
      const known = [this.start, fingerprint(own?.result ?? this.history.result)];
      const isNews = (draft: Draft) => !draft.saved && !known.includes(fingerprint(draft.result));
      this.flush();
      return { own, others: all.filter((draft) => draft !== own && isNews(draft)) };
    } catch {
      this.onFailure();
      return { others: [] };
    }
  }

  /** Call before the result is replaced whole: unsaved work then stays, as a draft of its own. */
  setAside(): void {
    this.flush();
    if (this.history.unsaved) this.outdated = new Set();
  }

  /** Goes on from a draft, with its undo and redo if this page has none yet, or else as one step. */
  resume(draft: Draft): void {
    const { history } = this;
    this.setAside();
    const curves = draft.curves ?? fitted(history.start.curves, draft.result.pitch.length);
    const result = withRecordingOf(history.start, { ...draft.result, curves });
    const isFirst = !history.canUndo;
    this.outdated.add(draft.id);
    this.parent = { draft, result };
    if (draft.saved) history.saved = result;
    if (draft.saves) history.setSaves(result, draft.saves.own);
    if (draft.saves && isFirst && draft.start === this.start)
      history.setSaves(history.start, draft.saves.start);
    history.adopt(restoreSteps(result, isFirst ? draft.steps : undefined));
    this.flush();
  }

  /** Returns how to take that back. */
  discard(draft: Draft): () => void {
    this.change((store) => store.delete(draft.id));
    return () => this.change((store) => store.put(draft));
  }

  /** Call when the page may be about to go. */
  leave(): void {
    this.flush();
    if (this.isStashed || this.history.result === this.history.start) return;
    this.isStashed = true;
    const { result, curves = {}, ...about } = this.draft();
    const label: Label = { ...about, outdated: [...this.outdated] };
    if (!stash(label, { ...result, curves }))
      stash({ ...label, steps: undefined }, { ...result, curves });
  }

  private draft(): Draft {
    const { keys, start, history } = this;
    const { curves, ...result } = history.result;
    const own = curves === history.start.curves ? {} : { curves };
    const [id, time, saved] = [newId(), Date.now(), !history.unsaved];
    const steps = storeSteps(history.steps, history.start);
    const saves = { own: history.savesOf(history.result), start: history.savesOf(history.start) };
    return { id, recording: keys[0], start, time, saved, result, steps, saves, ...own };
  }

  /** Writes what is waiting, at once. */
  private flush(): void {
    if (!this.isDue || !this.database) return;
    this.isDue = false;
    const { history, parent, outdated } = this;
    if (parent && history.result === parent.result) outdated.add(parent.draft.id);
    this.change((store) => {
      const gone = new Set(outdated);
      if (history.result !== history.start) {
        const draft = this.draft();
        store.put(draft);
        askToPersist();
        outdated.add(draft.id);
      } else if (parent && !parent.draft.saved) {
        // One Undo too many takes back all that was recovered, so it stays on offer.
        store.put({ ...parent.draft, start: null });
        for (const ids of [gone, outdated]) ids.delete(parent.draft.id);
      }
      for (const id of gone) store.delete(id);
      store.transaction.oncomplete = () => {
        for (const id of gone) outdated.delete(id);
      };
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
