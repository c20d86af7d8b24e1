// A file that should hold a saved result.

import type { Result } from "../music/result.ts";
import { readResult } from "./json.ts";
import { parseJson } from "./json-text.ts";
import { isObject, ResultError, type Stored } from "./values.ts";

const MOST_BYTES = 500e6; // about the longest text that a browser can hold

const isJsonFile = (file: File): boolean => /\.json$/i.test(file.name);

/** A browser numbers each further download, so of several the last one written is the latest. */
export const jsonsLatestFirst = (files: readonly File[]): File[] =>
  files.filter(isJsonFile).sort((a, b) => b.lastModified - a.lastModified);

export const latestJson = (files: readonly File[]): File | undefined => jsonsLatestFirst(files)[0];

/** `defaults` stand in for keys that the file lacks. Throws a ResultError. */
export async function readResultFile(file: File, defaults: Stored = {}): Promise<Result> {
  if (!isJsonFile(file) && /^(audio|video)\/(?!(x-|sp-)?midi?$)/.test(file.type)) {
    throw new ResultError("sound");
  }
  if (file.size > MOST_BYTES) throw new ResultError("foreign");
  let stored: unknown;
  try {
    stored = parseJson(new Uint8Array(await file.arrayBuffer()));
  } catch {
    throw new ResultError(isJsonFile(file) ? "unreadable" : "foreign");
  }
  return readResult(isObject(stored) ? { ...defaults, ...stored } : stored);
}
