// Work in progress, kept in the browser's IndexedDB so that it survives a reload or a crash.
// A draft never changes: a tab writes a new one, and deletes those that it went on from. So it
// cannot overwrite or delete work that another tab has done since.

import { type Result, withRecordingOf } from "../music/result.ts";
import { outcome } from "../view/storage.ts";
import type { History } from "./history.ts";
import { dropStash, stash, stashed } from "./stash.ts";

export interface Draft {
  readonly id: string;
  readonly recording: string;
  /** The fingerprint of the result that the page opened with; null if it was undone. */
  readonly start: number | null;
  readonly time: number; // ms since 1970
  readonly saved: boolean;
  readonly result: Omit<Result, "curves">;
  /** Only if they are not the page's own: they are large. */
  readonly curves?: Result["curves"];
}

/** What a draft in the stash says of itself. */
type Label = Omit<Draft, "result" | "curves"> & { outdated: string[] };

const DATABASE = "jondo";
const STORE = "drafts";
const REST_MS = 400; // between two writes, while a key is held

export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

/** FNV-1a of what a person can change. */
export function fingerprint({ notes, pitch, checked, tonic, mode }: Draft["result"]): number {
  const times = notes.flatMap((note) => [note.onset, note.duration, note.midi]);
  const numbers = new Float32Array([
    ...times,
    ...checked.flat(),
    tonic ?? -1,
    mode?.charCodeAt(1) ?? 0,
  ]);
  let hash = 0x811c9dc5;
  for (const values of [numbers, pitch.slice()]) {
    for (const byte of new Uint8Array(values.buffer)) hash = Math.imul(hash ^ byte, 0x01000193);
  }
  return hash;
}

/** Two decoders of one MP3 may differ by some frames, and a result's curves are all as long. */
function fitted(curves: Result["curves"], frames: number): Result["curves"] {
  if (Object.values(curves).every((curve) => curve.length === frames)) return curves;
  const fit = (curve: Float32Array) => new Float32Array(frames).map((_, i) => curve[i] ?? 0);
  return Object.fromEntries(Object.entries(curves).map(([name, curve]) => [name, fit(curve)]));
}

export class Drafts {
  /** The ids of the drafts that the next one replaces. */
  private outdated = new Set<string>();
  /** The draft that this tab's goes on from, and so replaces, and the result that it gave. */
  private parent?: { draft: Draft; result: Result };
  private database?: IDBDatabase;
  private isDue = false;
  private isStashed = false;
  private resting?: number;
  private readonly recording: string;
  private readonly start: number;

  constructor(
    title: string,
    private readonly history: History,
    private readonly onFailure: () => void,
  ) {
    this.recording = `${title} ${history.start.duration.toFixed(1)}`;
    this.start = fingerprint(history.start);
    history.subscribe(() => {
      this.isDue = true;
      if (this.isStashed) dropStash();
      this.isStashed = false;
      if (this.resting === undefined) this.writeAndRest();
    });
  }

  /** What this tab held of this very page, before a reload. */
  left(): Draft | undefined {
    const [label, whole] = stashed<Label>() ?? [];
    if (!whole || label?.recording !== this.recording || label.start !== this.start) return;
    const [{ outdated, ...about }, { curves, ...result }] = [label, whole];
    this.outdated = new Set(outdated);
    this.isStashed = true;
    return { ...about, result, ...(Object.keys(curves).length ? { curves } : {}) };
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
      const stored: Draft[] = await outcome(index.getAll(this.recording));
      const all = stored.filter(({ id }) => !this.outdated.has(id)).sort((a, b) => b.time - a.time);
      const own = all.find((draft) => draft.start === this.start && !this.history.canUndo);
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

  /** Goes on from a draft, as one step that can be undone. */
  resume(draft: Draft): void {
    this.setAside();
    const curves = draft.curves ?? fitted(this.history.start.curves, draft.result.pitch.length);
    const result = withRecordingOf(this.history.start, { ...draft.result, curves });
    this.outdated.add(draft.id);
    this.parent = { draft, result };
    if (draft.saved) this.history.saved = result;
    this.history.commit({ result, selected: [] });
    this.flush();
  }

  discard(draft: Draft): void {
    this.change((store) => store.delete(draft.id));
  }

  /** Call when the page may be about to go. */
  leave(): void {
    this.flush();
    if (this.isStashed || this.history.result === this.history.start) return;
    this.isStashed = true;
    const { result, curves = {}, ...about } = this.draft();
    stash({ ...about, outdated: [...this.outdated] } satisfies Label, { ...result, curves });
  }

  private draft(): Draft {
    const { recording, start, history } = this;
    const { curves, ...result } = history.result;
    const own = curves === history.start.curves ? {} : { curves };
    const [id, time, saved] = [newId(), Date.now(), !history.unsaved];
    return { id, recording, start, time, saved, result, ...own };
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
