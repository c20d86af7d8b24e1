// The work that the editor would bring back for a recording. This only reads the editor's store.

import {
  type Draft,
  fromStored,
  isOfRecording,
  keysOf,
  type StoredDraft,
} from "../../editor/drafts/draft.ts";
import { stashed } from "../../editor/drafts/stash.ts";
import { DATABASE, storedUnder } from "../../editor/drafts/store.ts";
import type { Result } from "../../music/result.ts";
import { outcome } from "../../view/storage.ts";

const WAIT_MS = 2000; // a browser's storage may never answer

async function readStore(keys: readonly string[]): Promise<StoredDraft[]> {
  const request = indexedDB.open(DATABASE, 1);
  request.onupgradeneeded = () => request.transaction?.abort(); // it is the editor's to make
  request.addEventListener("error", (event) => event.preventDefault());
  const database = await outcome(request);
  try {
    return await storedUnder(database, keys);
  } finally {
    database.close();
  }
}

/** `start` is the recording's new transcription. */
export async function latestDraft(title: string, start: Result): Promise<Draft | undefined> {
  const keys = keysOf(title, start);
  const stored = await Promise.race([
    readStore(keys).catch(() => []),
    new Promise<StoredDraft[]>((done) => setTimeout(done, WAIT_MS, [])),
  ]);
  const drafts = stored.map((it) => fromStored(it, start));
  // The store may have missed the last step before a reload.
  const [label, result] = stashed<Omit<Draft, "result">>() ?? [];
  if (label && result && keys.includes(label.recording)) drafts.push({ ...label, result });
  const [last] = drafts.filter((it) => isOfRecording(it, start)).sort((a, b) => b.time - a.time);
  return last?.start === null ? undefined : last; // null: all of it was undone
}
