// The judgement of each take. It is worked out when it is wanted and never stored, so it follows
// the teacher's corrections.

import type { SungLine } from "../music/lines.ts";
import type { Result } from "../music/result.ts";
import type { Tape } from "../player/tape.ts";
import { type Judgement, judge } from "./judging/judge.ts";
import type { KeptTake, Studio } from "./studio.ts";

export type Mark =
  | (Judgement & { readonly tape: Tape })
  | { readonly kind: "waiting" }
  | { readonly kind: "failed"; readonly say: () => string };

const WAITING: Mark = { kind: "waiting" };

export class Marks {
  /** By a line, which is another with each change of the result, and then by the take. */
  private readonly known = new WeakMap<SungLine, WeakMap<KeptTake, Mark>>();
  private isBusy = false;

  constructor(
    private readonly studio: Studio,
    private readonly onChange: () => void,
  ) {}

  /** One is worked out at a time, so ask first for the one that matters most, and again on a change. */
  of(take: KeptTake, line: SungLine, master: Result): Mark {
    const marks = this.known.get(line) ?? new WeakMap<KeptTake, Mark>();
    this.known.set(line, marks);
    if (!marks.has(take) && !this.isBusy) {
      this.isBusy = true;
      void this.workOut(take, line, master).then((mark) => {
        marks.set(take, mark);
        this.isBusy = false;
        this.onChange();
      });
    }
    return marks.get(take) ?? WAITING;
  }

  private async workOut(take: KeptTake, line: SungLine, master: Result): Promise<Mark> {
    const { studio } = this;
    try {
      const { result, tape } = await studio.transcribe(take, master);
      return { ...(await judge(master, line, result, take, studio.compare)), tape };
    } catch (error) {
      return { kind: "failed", say: studio.explain(error) };
    }
  }
}
