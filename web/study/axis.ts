// One axis for two takes. It runs at A's pace, and opens up where only B sings.

import { clamp, firstThat } from "../music/numbers.ts";
import type { Aligned, Both, Side, Take } from "./data.ts";

const SLACK_S = 1; // B's stretch is squeezed into A's unless it is twice as long and this much

interface Knot {
  readonly place: number;
  readonly times: Both<number>;
}

function along(x: number, [x0, x1]: Both<number>, [y0, y1]: Both<number>): number {
  return x1 > x0 ? y0 + (y1 - y0) * clamp((x - x0) / (x1 - x0), 0, 1) : y0;
}

export class Axis {
  private readonly knots: Knot[] = [];

  constructor([a, b]: Both<Take>, { anchors, pace }: Aligned) {
    const starts = [a.span[0], b.span[0]] as const;
    const ends = [a.span[1], b.span[1]] as const;
    // Beyond the anchors, both go on at their own pace until one runs out.
    const beyond = ([inA, inB]: Both<number>, limits: Both<number>, sign: number): Both<number> => {
      const reach = sign * Math.min(Math.abs(limits[0] - inA), Math.abs(limits[1] - inB) / pace);
      return [inA + reach, inB + reach * pace];
    };
    const before = beyond(anchors[0] ?? starts, starts, -1);
    const after = beyond(anchors.at(-1) ?? ends, ends, 1);
    let last: Knot = { place: 0, times: starts };
    for (const times of [starts, before, ...anchors, after, ends]) {
      const inA = Math.max(times[0] - last.times[0], 0);
      const inB = (times[1] - last.times[1]) / pace;
      const opens = inB > 2 * inA + SLACK_S || inA < 0.001;
      last = { place: last.place + (opens ? Math.max(inB, 0) : inA), times };
      this.knots.push(last);
    }
  }

  get length(): number {
    return this.knots.at(-1)?.place ?? 0;
  }

  private around(isPast: (knot: Knot) => boolean): Both<Knot> {
    const index = clamp(firstThat(this.knots, isPast), 1, this.knots.length - 1);
    return [this.knots[index - 1], this.knots[index]] as Both<Knot>;
  }

  placeOf(side: Side, time: number): number {
    const [from, to] = this.around((knot) => knot.times[side] > time);
    return along(time, [from.times[side], to.times[side]], [from.place, to.place]);
  }

  timeAt(side: Side, place: number): number {
    const [from, to] = this.around((knot) => knot.place > place);
    return along(place, [from.place, to.place], [from.times[side], to.times[side]]);
  }
}
