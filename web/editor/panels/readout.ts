// What the page says of the result, and of the note at hand.

import { itemOf } from "../../music/form.ts";
import { type Note, noteAt } from "../../music/notes.ts";
import { degreeOf, noteName } from "../../music/spelling.ts";
import { h, setAttribute, setText } from "../../view/dom.ts";
import { words } from "../../words/editor.ts";
import { keyName } from "../../words/keys.ts";
import { clock, decimal, language, signed } from "../../words/language.ts";
import { isChecked, lookOf } from "../review.ts";
import type { Workbench } from "../workbench.ts";
import { partName } from "./words-dialog.ts";

/** By semitones above the tonic. */
const DEGREES = ["I", "♭II", "II", "♭III", "III", "IV", "♯IV", "V", "♭VI", "VI", "♭VII", "VII"];

const listed = (...parts: (string | false)[]): string => parts.filter(Boolean).join(" · ");

function measuresOf({
  hz,
  duration,
  vibrato_rate_hz: rate,
  vibrato_extent_cents: extent,
}: Note): string {
  return listed(
    `${decimal(hz, 1)} Hz`,
    `${decimal(duration, 2)} s`,
    !!rate && `vibrato ${decimal(rate, 1)} Hz, ±${Math.round(extent ?? 0)} ${words().cents}`,
  );
}

export class Readout {
  readonly about: HTMLElement;
  readonly note: HTMLElement;
  readonly time = h("span", { id: "time" });
  readonly footer: HTMLElement;
  private readonly summary = h("span", { id: "summary" });
  private readonly key = h("span", { id: "key" });
  private readonly progress = h("span", { id: "progress" });
  private readonly name = h("strong", { id: "note-name" });
  private readonly cents = h("span", { id: "note-cents" });
  private readonly standing = h("span", { id: "note-standing" });
  private readonly detail = h("span", { id: "note-detail" });
  private readonly hint = h("span", { id: "hint" });
  private readonly legend = (["note", "doubtful", "edited"] as const).map(
    (look) => [look, h("span", { "data-look": look })] as const,
  );
  private hintText = "";
  private summarised: unknown[] = [];

  constructor(
    private readonly bench: Workbench,
    title: string,
  ) {
    const facts = h("p", {}, this.summary, this.key, this.progress);
    this.about = h("div", { class: "about" }, h("h1", { dir: "auto", title }, title), facts);
    this.note = h(
      "div",
      { id: "note" },
      this.name,
      " ",
      this.cents,
      " ",
      this.standing,
      " ",
      this.detail,
    );
    this.footer = h(
      "footer",
      {},
      this.hint,
      h("span", { id: "legend" }, ...this.legend.map(([, item]) => item)),
    );
  }

  /** That under the pointer, or the one that is selected, or that at the playhead. */
  noteAtHand(time: number): Note | undefined {
    const { hoveredTime, player, shown, preview } = this.bench;
    if (player.playing && !preview) return noteAt(shown.notes, time);
    const hovered = hoveredTime === null ? undefined : noteAt(shown.notes, hoveredTime);
    const selected = preview?.selected ?? this.bench.selected;
    return hovered ?? (selected.length ? selected[0] : noteAt(shown.notes, time));
  }

  private standingOf(note: Note): string {
    const { shown, selected } = this.bench;
    const [degree, look] = [degreeOf(note.midi, shown), lookOf(shown, note)];
    return listed(
      selected.length > 1
        ? words().selectedNotes(selected.length)
        : look !== "note" && words().looks[look],
      degree !== null && `${words().degree} ${DEGREES[degree]} (${degree})`,
    );
  }

  private summarise(): void {
    const { result, naming, phrases } = this.bench;
    const sources = [result, naming, language()];
    if (sources.every((source, i) => source === this.summarised[i])) return;
    this.summarised = sources;
    const a4 = noteName(69, { tonic: null, mode: null }, language() === "es" ? naming : "letters");
    const checked = phrases.filter((phrase) => isChecked(result, phrase));
    setText(
      this.summary,
      `${words().notes(result.notes.length)} · ${a4} = ${decimal(result.tuning_hz, 1)} Hz`,
    );
    setText(this.key, keyName(result, naming));
    setText(this.progress, words().progress(checked.length, phrases.length));
    for (const [look, item] of this.legend) setText(item, words().looks[look]);
  }

  /** The keys that matter now. In the words, a key stands in square brackets. */
  private advise(): void {
    const { isDrawing, selected, part } = this.bench;
    const state = isDrawing ? "drawing" : part ? "part" : selected.length ? "selected" : "idle";
    const text = words().hints[state];
    if (text === this.hintText) return;
    this.hintText = text;
    this.hint.replaceChildren(
      ...text.split(/[[\]]/).map((part, i) => (i % 2 ? h("kbd", {}, part) : part)),
    );
  }

  /** The selected word, line or verse, in the place of a note's measures. */
  private partText(): string {
    const { part, shown } = this.bench;
    const item = part && itemOf(shown.form, part);
    if (!item) return "";
    return listed(
      partName(shown.form, part),
      item.text,
      Boolean(item.edited) && (part.lane === "words" ? words().pinned : words().editedPart),
      `${clock(item.start, 2)}–${clock(item.end, 2)}`,
    );
  }

  render(time: number, note: Note | undefined, stage: HTMLElement): void {
    const { shown, naming, player } = this.bench;
    const name = note ? noteName(note.midi, shown, naming) : "";
    const cents = note ? `${signed(note.cents)} ${words().cents}` : "";
    setText(this.time, `${clock(time, 2)} / ${clock(shown.duration, 2)}`);
    setText(this.name, name);
    setAttribute(this.name, "data-look", note ? lookOf(shown, note) : "");
    setText(this.cents, cents);
    setText(this.standing, note ? this.standingOf(note) : "");
    const part = this.partText();
    setText(this.detail, part || (note ? measuresOf(note) : ""));
    this.note.classList.toggle("part", Boolean(part));
    this.summarise();
    this.advise();
    // A screen reader speaks each change, which in play would drown the music.
    if (player.playing) return;
    setAttribute(stage, "aria-label", words().stage);
    setAttribute(stage, "aria-valuenow", time.toFixed(2));
    setAttribute(stage, "aria-valuetext", part || `${clock(time, 2)} ${name} ${cents}`.trim());
  }
}
