// Finds a line in a take, and tells a poor take of it from a take of something else.

import { timesOf } from "../../music/form.ts";
import { linesOf, type SungLine } from "../../music/lines.ts";
import { phrasesOf } from "../../music/phrases.ts";
import type { Result } from "../../music/result.ts";
import { extentOf, type Span, spansBetween } from "../../music/spans.ts";
import { type CoreCompare, compareResults } from "../../study/comparison.ts";
import type { Comparison } from "../../study/data.ts";
import { reachOf, type Warp, warpOf } from "./warp.ts";

// Distances: a faithful take has about 0.3, and a beginner's or another singer's version about 0.7.
const SURELY_THIS = 0.42;
const SURELY_NOT = 1.15;
const SAME_MELODY = 0.6; // between two of the master's lines
const MUCH_NEARER = 0.7; // times as far
const LEFT_OVER = 0.5; // the distance that all of either side would add, if the other had none of it
const MOST_RIVALS = 12; // lines, the nearest in time
const FEWEST_NOTES = 4; // of a rival: less is found in anything

/** Some singing, laid on a line. */
export interface Laid {
  readonly comparison: Comparison;
  readonly warp: Warp;
  readonly distance: number;
}

/** `explained` is the share of the singing that the line takes up. */
function distanceOf({ misfit, unlikeness, covered }: Warp, explained: number): number {
  return misfit + unlikeness + LEFT_OVER * (2 - covered[0] - explained);
}

export class Recogniser {
  constructor(
    private readonly master: Result,
    private readonly compare: CoreCompare,
  ) {}

  private async lay(line: SungLine, result: Result, span?: Span): Promise<Laid> {
    const a = { name: "A", result: this.master, span: timesOf(line) };
    const comparison = await compareResults(a, { name: "B", result, span }, this.compare);
    const warp = warpOf(comparison);
    return { comparison, warp, distance: distanceOf(warp, warp.covered[1]) };
  }

  /** Without the talk or other singing that a breath parts from the line. */
  async find(line: SungLine, take: Result): Promise<Laid> {
    const whole = await this.lay(line, take);
    const phrases = phrasesOf(take);
    const own = spansBetween(phrases, reachOf(whole.warp, 1));
    if (!own.length || own.length === phrases.length) return whole;
    const part = await this.lay(line, take, extentOf(own));
    return { ...part, distance: distanceOf(part.warp, whole.warp.covered[1]) };
  }

  /** Of a take at that distance from `line`: that line, another, or none that the master sings. */
  async lineOf(take: Result, line: SungLine, distance: number): Promise<SungLine | undefined> {
    if (distance <= SURELY_THIS) return line;
    const rivals = linesOf(this.master)
      .filter(({ start, notes }) => start !== line.start && notes.length >= FEWEST_NOTES)
      .sort((a, b) => Math.abs(a.start - line.start) - Math.abs(b.start - line.start));
    let [nearest, least] = [line, Math.min(MUCH_NEARER * distance, SURELY_NOT)];
    for (const rival of rivals.slice(0, MOST_RIVALS)) {
      const found = await this.find(rival, take);
      if (found.distance < least) [nearest, least] = [rival, found.distance];
    }
    if (nearest === line) return distance < SURELY_NOT ? line : undefined;
    // Lines of a verse often share a melody, and then either is right.
    const between = await this.lay(line, this.master, timesOf(nearest));
    return between.distance < SAME_MELODY ? line : nearest;
  }
}
