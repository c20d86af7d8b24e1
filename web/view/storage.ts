// Keeping things: among the user's downloads, or in the browser's own storage.

import { h } from "./dom.ts";

const DOWNLOAD_MS = 60_000; // time enough for the browser to have read it

export function download(content: Blob, name: string): void {
  const href = URL.createObjectURL(content);
  h("a", { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), DOWNLOAD_MS);
}

export function preference(name: string): string | null {
  try {
    return localStorage.getItem(name);
  } catch {
    return null; // the browser keeps nothing for this page
  }
}

export function keepPreference(name: string, value: string): void {
  try {
    localStorage.setItem(name, value);
  } catch {
    // Then the choice lasts until the page is closed.
  }
}

export const newId = (): string => crypto.getRandomValues(new Uint32Array(3)).join("-");

export function outcome<Value>(request: IDBRequest<Value>): Promise<Value> {
  return new Promise((resolve, reject) => {
    request.onsuccess = () => resolve(request.result);
    request.onerror = () => reject(request.error);
  });
}

/** A full disk shows only at the end of a transaction. */
export function completion(transaction: IDBTransaction): Promise<void> {
  return new Promise((resolve, reject) => {
    transaction.oncomplete = () => resolve();
    transaction.onabort = () => reject(transaction.error);
    transaction.commit(); // now, since the page may be closing
  });
}

/** Always at version 1, so that pages of earlier releases can still open it. */
export function openDatabase(
  name: string,
  create: (made: IDBDatabase) => void,
): Promise<IDBDatabase> {
  const request = indexedDB.open(name, 1);
  request.onupgradeneeded = () => create(request.result);
  return outcome(request);
}

let hasAsked = false;

/**
 * A browser may clear the storage of a page that has not asked it to persist. Firefox asks the
 * user in turn, so call this only once there is work to keep.
 */
export function askToPersist(): void {
  if (!hasAsked) navigator.storage?.persist?.().catch(() => false);
  hasAsked = true;
}
