// A tab's work across a reload. A browser drops the writes to IndexedDB that are still waiting
// when a page goes, whereas sessionStorage takes them at once. It holds only some megabytes.

import { readResult, writeJson } from "../../formats/json.ts";
import type { Result } from "../../music/result.ts";

const KEY = "jondo-work";

/** Returns false if it is too large, or forbidden. IndexedDB is then all that there is. */
export function stash(label: unknown, result: Result): boolean {
  try {
    sessionStorage.setItem(KEY, `[${JSON.stringify(label)},${writeJson(result).join("")}]`);
    return true;
  } catch {
    return false;
  }
}

export function stashed<Label>(): [Label, Result] | undefined {
  try {
    const [label, stored] = JSON.parse(sessionStorage.getItem(KEY) ?? "");
    return [label, readResult(stored)];
  } catch {
    return undefined;
  }
}

export function dropStash(): void {
  try {
    sessionStorage.removeItem(KEY);
  } catch {
    // Then there is none.
  }
}
