// Where the drafts lie in the browser's IndexedDB, and how those of a recording are read.

import { outcome } from "../../view/storage.ts";
import type { StoredDraft } from "./draft.ts";

export const DATABASE = "jondo";
export const STORE = "drafts";
const BY_RECORDING = "recording";

export function createStore(made: IDBDatabase): void {
  made.createObjectStore(STORE, { keyPath: "id" }).createIndex(BY_RECORDING, "recording");
}

export async function storedUnder(
  database: IDBDatabase,
  keys: readonly string[],
): Promise<StoredDraft[]> {
  const index = database.transaction(STORE).objectStore(STORE).index(BY_RECORDING);
  return (await Promise.all(keys.map((key) => outcome<StoredDraft[]>(index.getAll(key))))).flat();
}
