// Recordings in the browser's IndexedDB. A sound lies there in pieces, so that a take can be stored
// while it is sung, and as plain bytes, since Safari's private windows store no Blob.

import type { TakeFacts } from "../../formats/lesson.ts";
import { completion, openDatabase, outcome } from "../../view/storage.ts";

export interface Entry {
  readonly id: string;
  readonly name: string;
  readonly time: number; // ms since 1970, when it was sung or last opened
  readonly seconds?: number;
  readonly digest?: string;
  /** What the pieces hold: a file of this type, or 16-bit samples at this rate, or nothing. */
  readonly held?: { readonly type: string } | { readonly rate: number };
  readonly deleted?: number; // ms since 1970
  /** For a take in a lesson: the digest of the master's recording, and its line and its time. */
  readonly take?: {
    readonly recording: string;
    readonly facts: TakeFacts & { readonly time: number };
  };
}

const [ENTRIES, PIECES] = ["entries", "pieces"];

const piecesOf = (id: string) => IDBKeyRange.bound([id, 0], [id, Infinity]);

let database: Promise<IDBDatabase> | undefined;

// All of these throw where the browser keeps nothing, or is full.

async function begin(mode: IDBTransactionMode): Promise<IDBTransaction> {
  database ??= openDatabase("jondo-recordings", (made) => {
    made.createObjectStore(ENTRIES, { keyPath: "id" });
    made.createObjectStore(PIECES);
  });
  return (await database).transaction([ENTRIES, PIECES], mode);
}

export async function readEntries(): Promise<Entry[]> {
  return await outcome((await begin("readonly")).objectStore(ENTRIES).getAll());
}

export async function readPieces(id: string): Promise<ArrayBuffer[]> {
  return await outcome((await begin("readonly")).objectStore(PIECES).getAll(piecesOf(id)));
}

/** With one more piece of its sound, both or neither. */
export async function write(
  entry: Entry,
  piece?: { index: number; bytes: ArrayBuffer },
): Promise<void> {
  const transaction = await begin("readwrite");
  transaction.objectStore(ENTRIES).put(entry);
  if (piece) transaction.objectStore(PIECES).put(piece.bytes, [entry.id, piece.index]);
  await completion(transaction);
}

export async function erase(id: string): Promise<void> {
  const transaction = await begin("readwrite");
  transaction.objectStore(ENTRIES).delete(id);
  transaction.objectStore(PIECES).delete(piecesOf(id));
  await completion(transaction);
}

/** Before 0.3.0, the last take had a database to itself. It goes from there once `keep` has it. */
export async function moveLastTake(keep: (take: File) => Promise<boolean>): Promise<void> {
  const [store, key] = ["takes", "last"];
  const old = await openDatabase("jondo-takes", (made) => made.createObjectStore(store));
  const take: File | undefined = await outcome(old.transaction(store).objectStore(store).get(key));
  if (take && (await keep(take)))
    old.transaction(store, "readwrite").objectStore(store).delete(key);
  old.close();
}
