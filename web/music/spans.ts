// Stretches of time. A list of them is in order, and none overlaps another.

import { firstThat } from "./numbers.ts";

/** A start and an end, in seconds. */
export type Span = readonly [start: number, end: number];

export function spansBetween(spans: readonly Span[], [start, end]: Span): Span[] {
  return spans.slice(
    firstThat(spans, (span) => span[1] > start),
    firstThat(spans, (span) => span[0] >= end),
  );
}

/** From the first start to the last end. */
export const extentOf = (spans: readonly Span[]): Span => [
  spans[0]?.[0] ?? 0,
  spans.at(-1)?.[1] ?? 0,
];

/** In order, with those that meet, or lie within `gap` seconds, made one. */
export function united(spans: readonly Span[], gap = 1e-6): Span[] {
  const all: Span[] = [];
  for (const [start, end] of [...spans].sort((a, b) => a[0] - b[0])) {
    const last = all.at(-1);
    if (last && start <= last[1] + gap) all[all.length - 1] = [last[0], Math.max(last[1], end)];
    else all.push([start, end]);
  }
  return all;
}

/** The parts of `spans` that lie in none of `holes`. */
export function outside(spans: readonly Span[], holes: readonly Span[]): Span[] {
  return spans.flatMap((span) => {
    const parts: Span[] = [];
    let from = span[0];
    for (const [start, end] of spansBetween(holes, span)) {
      parts.push([from, start]);
      from = end;
    }
    parts.push([from, span[1]]);
    return parts.filter(([start, end]) => end > start);
  });
}

/** Whether one of the spans holds the whole of another, give or take `slack` seconds. */
export function covers(spans: readonly Span[], [start, end]: Span, slack = 0): boolean {
  const span = spans[firstThat(spans, (each) => each[1] >= end - slack)];
  return span !== undefined && span[0] <= start + slack;
}
