// The judgement of each take. It is worked out when it is wanted and never stored, so it follows
// the teacher's corrections.

import type { SungLine } from "../music/lines.ts";
import { notesMostlyIn } from "../music/notes.ts";
import type { Result } from "../music/result.ts";
import type { Tape } from "../player/tape.ts";
import { type Judgement, judge } from "./judging/judge.ts";
import type { KeptTake, Studio } from "./studio.ts";

export type Mark =
  | (Judgement & { readonly tape: Tape; readonly duration: number })
  | { readonly kind: "waiting" }
  | { readonly kind: "failed"; readonly say: () => string };

const WAITING: Mark = { kind: "waiting" };
const SAME_EDGE_S = 0.75;

/** The line; or what it was when the take was sung, if it has been split or merged since. */
function asSung(line: SungLine, { start, end }: KeptTake, { notes }: Result): SungLine {
  if (Math.max(Math.abs(start - line.start), Math.abs(end - line.end)) < SAME_EDGE_S) return line;
  const own = notesMostlyIn(notes, [start, end]).map((note) => notes.indexOf(note));
  return own.length ? { ...line, start, end, notes: own } : line;
}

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
      const judged = await judge(master, asSung(line, take, master), result, take, studio.compare);
      return { ...judged, tape, duration: result.duration };
    } catch (error) {
      return { kind: "failed", say: studio.explain(error) };
    }
  }
}
