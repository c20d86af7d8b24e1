// Checks of single values in a result's JSON. Each throws a ResultError that names the key.

import type { Span } from "../music/spans.ts";

export const LONGEST_S = 12 * 3600;
export const LATEST_S = 1e9; // a layer may run past the recording

export class ResultError extends Error {
  /** `part` names the key that is damaged. */
  constructor(
    readonly fault: "unreadable" | "sound" | "foreign" | "newer" | "damaged",
    readonly part = "",
  ) {
    super(`${fault} result ${part}`);
  }
}

export type Stored = Record<string, unknown>;

export function damaged(part: string): never {
  throw new ResultError("damaged", part);
}

/** A key that may be left out may also be null. */
export const isAbsent = (value: unknown): boolean => value === undefined || value === null;

export const isObject = (value: unknown): value is Stored =>
  typeof value === "object" && value !== null && !Array.isArray(value);

export const object = (value: unknown, name: string): Stored =>
  isObject(value) ? value : damaged(name);

export const list = (value: unknown, name: string): unknown[] =>
  Array.isArray(value) ? value : damaged(name);

export const text = (value: unknown, name: string): string =>
  typeof value === "string" ? value : damaged(name);

export const number = (value: unknown, name: string, low: number, high: number): number =>
  typeof value === "number" && value >= low && value <= high ? value : damaged(name);

export const whole = (value: unknown, name: string, low: number, high: number): number =>
  number(Number.isInteger(value) ? value : null, name, low, high);

export function curve(values: unknown, name: string, frames?: number): Float32Array {
  const isNumbers = Array.isArray(values) && values.every((value) => typeof value === "number");
  const found = isNumbers ? new Float32Array(values) : values;
  const isSound = found instanceof Float32Array && found.every(Number.isFinite);
  return isSound && found.length === (frames ?? found.length) ? found : damaged(name);
}

export function pairs(values: unknown, name: string): [number, number][] {
  return list(values ?? [], name).map((pair) => {
    const [first, second, ...more] = list(pair, name);
    if (more.length) damaged(name);
    return [number(first, name, 0, LATEST_S), number(second, name, 0, LATEST_S)];
  });
}

export const spans = (values: unknown, name: string): Span[] =>
  pairs(values, name).map(([start, end]) => [start, number(end, name, start, LATEST_S)]);

export const without = (stored: Stored, keys: readonly string[]): Stored =>
  Object.fromEntries(Object.entries(stored).filter(([key]) => !keys.includes(key)));
