// The last take stays in the browser. It is in no file yet, and the editor's draft of its
// corrections would be of no use without it.

import { outcome } from "../view/storage.ts";

const STORE = "takes";
const KEY = "last";

/** Nothing where the browser keeps nothing, as in some private windows. */
async function inStore<Value>(act: (store: IDBObjectStore) => IDBRequest<Value>) {
  try {
    const opening = indexedDB.open("jondo-takes");
    opening.onupgradeneeded = () => opening.result.createObjectStore(STORE);
    const database = await outcome(opening);
    const transaction = database.transaction(STORE, "readwrite");
    const request = act(transaction.objectStore(STORE));
    database.close(); // once the request is done
    // A full disk shows only at the end.
    await new Promise((oncomplete, onabort) => Object.assign(transaction, { oncomplete, onabort }));
    return request.result;
  } catch {
    return undefined;
  }
}

export const keepTake = (take: File) => inStore((store) => store.put(take, KEY));
export const lastTake = () => inStore<File | undefined>((store) => store.get(KEY));
export const forgetTake = () => inStore((store) => store.delete(KEY));
