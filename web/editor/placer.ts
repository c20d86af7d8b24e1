// Has the core, where there is one, place the words that were typed or pushed.

import { type Form, numbersOfLine } from "../music/form.ts";
import { words } from "../words/editor.ts";
import { clock } from "../words/language.ts";
import { type Misfit, type Placed, type Placing, placeWords } from "./edits/form/placing.ts";
import type { Notices } from "./panels/notice.ts";
import type { Workbench } from "./workbench.ts";

const MOST_NAMED = innerWidth < 640 ? 2 : 4; // more would cover the stage
const MOST_QUOTED = 40; // letters

function describe(form: Form, { kind, line, start }: Misfit): string {
  const letters = [...(form.lines[line]?.text ?? "")];
  const text = letters.slice(0, MOST_QUOTED).join("") + (letters.length > MOST_QUOTED ? "…" : "");
  const isBefore = start < (form.lines[line]?.start ?? 0);
  const name = words().quotedLine(...numbersOfLine(form, line), text);
  return words().misfits[kind](name, clock(start, 0), isBefore);
}

export class Placer {
  private isBusy = false;
  /** Takes away the last message, which is of that form. */
  private told?: { form: Form; drop: () => void };

  constructor(
    private readonly bench: Workbench,
    private readonly notices: Notices,
    private readonly ask: (placing: Placing) => Promise<Placed>,
    private readonly signal: AbortSignal,
  ) {
    // So words that wait are placed after a Redo and after a reload too.
    bench.history.subscribe(() => void this.catchUp());
  }

  private async catchUp(): Promise<void> {
    const { history } = this.bench;
    if (this.told && this.told.form.lines.length !== history.result.form.lines.length) {
      this.told.drop();
    }
    const { result } = history;
    const unplaced = history.unplaced.get(result.form);
    if (this.isBusy || !unplaced) return;
    this.isBusy = true;
    if (unplaced.isNewText) this.told?.drop();
    const dropWait = unplaced.isNewText && this.notices.post(() => words().placing);
    try {
      const { form, misfits } = await placeWords(result, unplaced, this.ask);
      history.unplaced.delete(result.form);
      // The times belong to the edit, even if that has been undone or built on since.
      history.amend((each) => (each.form === result.form ? { ...each, form } : each));
      if (unplaced.isNewText && history.result.form === form) this.tell(form, misfits);
    } catch (error) {
      history.unplaced.delete(result.form);
      const cause = error instanceof Error ? error.message : String(error);
      if (!this.signal.aborted) this.notices.post(() => words().notPlaced(cause));
    }
    if (dropWait) dropWait();
    this.isBusy = false;
    await this.catchUp();
  }

  private tell(form: Form, misfits: readonly Misfit[]): void {
    const [first] = misfits;
    if (!first) return;
    const more = misfits.length - MOST_NAMED;
    const text = () =>
      [
        ...misfits.slice(0, MOST_NAMED).map((misfit) => describe(form, misfit)),
        ...(more > 0 ? [words().moreMisfits(more)] : []),
      ].join("\n");
    const show = () => {
      this.bench.goTo(first.start);
      this.bench.selectPart({ lane: "lines", index: first.line });
    };
    this.told = { form, drop: this.notices.post(text, [() => words().showFirst, show]) };
  }
}
