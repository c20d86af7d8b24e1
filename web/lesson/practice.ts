// Singing the line in hand, and going through its takes.

import type { Notices } from "../editor/panels/notice.ts";
import type { SungLine } from "../music/lines.ts";
import type { Tape } from "../player/tape.ts";
import { h, setAttribute, setText } from "../view/dom.ts";
import { onSingleTap } from "../view/double-tap.ts";
import { keepPreference, preference } from "../view/storage.ts";
import { worded } from "../words/language.ts";
import { byLine } from "./lines.ts";
import type { Listening } from "./listening.ts";
import { Marks } from "./marks.ts";
import { iconOf } from "./parts.ts";
import { Progress } from "./progress.ts";
import { Singing } from "./singing.ts";
import type { KeptTake, Studio } from "./studio.ts";
import { Verdict } from "./verdict.ts";
import { words } from "./words.ts";

const MICROPHONE =
  "M7.5 5a2.5 2.5 0 0 1 5 0v4a2.5 2.5 0 0 1-5 0zM4.5 9a5.5 5.5 0 0 0 11 0M10 14.5V18";
const ALONG = "jondo-sing-along";

export class Practice {
  readonly controls: HTMLElement;
  readonly progress: Progress;
  readonly verdict: Verdict;
  singing?: Singing;
  /** Whether a take is shown over the master, in the place of the line alone. */
  isComparing = false;
  private readonly marks: Marks;
  private readonly label = h("span");
  private readonly sing = h(
    "button",
    { id: "sing-line", type: "button" },
    iconOf(MICROPHONE),
    this.label,
  );
  private readonly discard = h("button", { id: "discard", type: "button" });
  private readonly back = h("button", { id: "back-to-line", type: "button" });
  private readonly along = h("input", { id: "along", type: "checkbox" });
  private readonly status = h("p", { id: "singing-status", role: "status" });
  /** The id of the take that is shown. */
  private chosen?: string;
  private justSung?: string;
  private isDiscarded = false;
  private problem?: () => string;

  constructor(
    private readonly listening: Listening,
    master: Tape,
    private readonly studio: Studio,
    private readonly notices: Notices,
    private readonly refresh: () => void,
    signal: AbortSignal,
  ) {
    const { along, discard, back } = this;
    const actions = {
      close: () => this.show(undefined),
      delete: (take: KeptTake) => this.delete(take),
      move: (take: KeptTake, line: SungLine) => void this.move(take, line),
    };
    this.marks = new Marks(studio, refresh);
    this.progress = new Progress((take) => this.show(take));
    this.verdict = new Verdict(listening, master, actions, signal);
    along.checked = preference(ALONG) === "true";
    along.onchange = () => keepPreference(ALONG, String(along.checked));
    onSingleTap(this.sing, () => (this.singing ? this.singing.stop() : void this.record()));
    onSingleTap(discard, () => this.callOff());
    onSingleTap(back, actions.close);
    this.controls = h(
      "div",
      { id: "singing" },
      this.sing,
      worded(discard, () => words().discard, signal),
      worded(back, () => words().backToLine, signal),
      h(
        "label",
        {},
        along,
        worded(h("span"), () => words().along, signal),
      ),
      this.status,
    );
    signal.addEventListener("abort", () => this.singing?.stop());
  }

  /** With no take, the line alone. */
  show(take: KeptTake | undefined): void {
    if (take) this.listening.player.pause();
    [this.chosen, this.problem] = [take?.id, undefined];
    this.refresh();
  }

  /** Ends a take, and puts it among the deleted ones. */
  callOff(): void {
    this.isDiscarded = true;
    this.singing?.stop();
  }

  private async record(): Promise<void> {
    const { listening, studio } = this;
    if (!listening.line) return;
    this.show(undefined);
    this.verdict.pause();
    this.isDiscarded = false;
    const singing = new Singing(
      listening,
      listening.line,
      this.along.checked,
      studio,
      this.refresh,
    );
    this.singing = singing;
    try {
      const take = await singing.take;
      if (this.isDiscarded) void (take && studio.delete(take));
      else if (take) [this.chosen, this.justSung] = [take.id, take.id];
      else this.problem = () => words().silent;
    } catch (error) {
      this.problem = studio.explain(error);
    }
    this.singing = undefined;
    this.refresh();
  }

  private delete(take: KeptTake): void {
    const bringBack = this.studio.delete(take);
    this.notices.post(() => words().takeDeleted, [() => words().bringBack, bringBack]);
    this.show(undefined);
  }

  private async move(take: KeptTake, { start, end }: SungLine): Promise<void> {
    const { listening } = this;
    await this.studio.move(take, { start, end });
    listening.choose(listening.lines.findIndex((it) => it.start === start));
    this.show(take);
  }

  private renderControls(hasTakes: boolean): void {
    const { singing, problem, status } = this;
    setText(this.label, singing ? words().done : hasTakes ? words().singAgain : words().sing);
    setAttribute(this.sing, "aria-pressed", Boolean(singing));
    this.discard.hidden = !singing;
    this.back.hidden = !this.isComparing;
    this.along.disabled = Boolean(singing);
    const idle = hasTakes ? "" : words().invitation;
    setText(status, problem?.() ?? (singing ? words()[singing.state] : idle));
    setAttribute(status, "role", problem ? "alert" : "status");
    status.classList.toggle("problem", Boolean(problem));
  }

  render(): void {
    const { lines, line, index, result } = this.listening;
    const takes = byLine(lines, this.studio.takes)[index] ?? [];
    const take = takes.find(({ id }) => id === this.chosen);
    const marked = (it: KeptTake) => ({
      take: it,
      mark: this.marks.of(it, line as SungLine, result),
    });
    const chosen = take && marked(take);
    // A take of nothing would only clutter the line. It can be brought back from the first screen.
    if (chosen?.mark.kind === "silent" && chosen.take.id === this.justSung) {
      this.studio.delete(chosen.take);
      this.show(undefined);
      [this.justSung, this.problem] = [undefined, () => words().silent];
      return;
    }
    this.isComparing = chosen?.mark.kind === "compared";
    this.verdict.render(chosen);
    if (chosen && chosen.mark.kind !== "waiting" && chosen.take.id === this.justSung) {
      this.justSung = undefined;
      // Once the view has its new height.
      requestAnimationFrame(() =>
        this.verdict.element
          .querySelector("#advice, .good, .problem")
          ?.scrollIntoView({ block: "nearest" }),
      );
    }
    this.progress.render([...takes].reverse().map(marked).reverse(), this.chosen);
    this.renderControls(takes.length > 0);
  }
}
