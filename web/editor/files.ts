// Saving, opening, and not losing work.

import { writeCsv } from "../formats/csv.ts";
import { readResult, writeJson } from "../formats/json.ts";
import { parseJson } from "../formats/json-text.ts";
import { writeMidi } from "../formats/midi.ts";
import { isObject, ResultError } from "../formats/values.ts";
import { areUnlike } from "../music/curve.ts";
import { type Result, withRecordingOf } from "../music/result.ts";
import { h } from "../view/dom.ts";
import { download } from "../view/storage.ts";
import { words } from "../words/editor.ts";
import { clock, language } from "../words/language.ts";
import type { Commands } from "./commands/command.ts";
import { type Draft, Drafts, fingerprint, newId } from "./drafts.ts";
import type { Notices } from "./panels/notice.ts";
import type { Workbench } from "./workbench.ts";

const SAME_LENGTH_S = 0.25; // two decoders of one MP3 may differ by some frames
const MOST_BYTES = 500e6; // about the longest text that a browser can hold
const MOST_SAVES = 200; // whose ids a JSON lists
const OFFERED_DRAFTS = 2;

const dateOf = ({ time }: Draft): string =>
  new Date(time).toLocaleString(language(), { dateStyle: "medium", timeStyle: "short" });

/** With the very curves of `start` if they are equal, so that a draft need not hold them. */
function sharing(result: Result, { curves }: Result): Result {
  const [its, ours] = [Object.values(result.curves), Object.values(curves)];
  const isSame = (curve: Float32Array, other?: Float32Array) =>
    curve.length === other?.length && curve.every((value, frame) => value === other[frame]);
  const areSame = its.length === ours.length && its.every((curve, i) => isSame(curve, ours[i]));
  return areSame ? { ...result, curves } : result;
}

export class Files {
  readonly commands: Commands;
  private readonly drafts: Drafts;
  /** The ids of the saves that this work goes on from, so that a folder can tell what is new. */
  private saves: string[] = [];
  private dropRefusal?: () => void;

  constructor(
    private readonly bench: Workbench,
    private readonly title: string,
    private readonly notices: Notices,
    signal: AbortSignal,
  ) {
    this.drafts = new Drafts(title, bench.history, () => notices.post(() => words().cannotKeep));
    const chooser = h("input", { type: "file", accept: ".json,application/json" });
    chooser.addEventListener("change", () => {
      for (const file of chooser.files ?? []) void this.open(file);
      chooser.value = "";
    });
    this.commands = {
      save: {
        keys: ["Ctrl+s"],
        run: () => {
          const { result } = bench;
          const saves = [...this.saves, newId()].slice(-MOST_SAVES);
          const others = { ...result.others, saves };
          this.download(".json", "application/json", writeJson({ ...result, others }));
          this.saves = saves;
          bench.history.markSaved();
        },
      },
      saveCsv: { run: () => this.download(".notes.csv", "text/csv", [writeCsv(bench.result)]) },
      saveMidi: {
        run: () => this.download(".mid", "audio/midi", [writeMidi(bench.result, title)]),
      },
      open: { keys: ["Ctrl+o"], run: () => chooser.click() },
    };

    const beforeLeaving = (event: Event) => {
      this.drafts.leave();
      if (bench.history.unsaved) event.preventDefault();
    };
    window.addEventListener("beforeunload", beforeLeaving, { signal });
    // A phone closes a hidden page with no other warning.
    document.addEventListener("visibilitychange", () => this.drafts.leave(), { signal });
    signal.addEventListener("abort", () => this.drafts.leave());
  }

  private download(suffix: string, type: string, parts: BlobPart[]): void {
    const name = this.title + suffix;
    download(new Blob(parts, { type }), name);
    this.notices.say(words().saved(name));
  }

  /** The result in a file, or why there is none that fits this recording. */
  private async read(file: File): Promise<Result | (() => string)> {
    try {
      if (file.size > MOST_BYTES) throw new ResultError("foreign");
      const stored = parseJson(new Uint8Array(await file.arrayBuffer()));
      const { tonic, mode } = this.bench.result; // a file of 0.1.0 has no key of its own
      const { start } = this.bench.history;
      const result = readResult(isObject(stored) ? { tonic, mode, ...stored } : stored);
      const [its, ours] = [result.duration, this.bench.result.duration];
      if (Math.abs(its - ours) <= SAME_LENGTH_S)
        return withRecordingOf(start, sharing(result, start));
      return () => words().otherRecording(file.name, clock(its, 1), clock(ours, 1));
    } catch (error) {
      if (error instanceof ResultError) return () => words()[error.fault](file.name, error.part);
      return () => words().unreadable(file.name);
    }
  }

  /** As one step that can be undone. */
  async open(file: File): Promise<void> {
    const result = await this.read(file);
    this.dropRefusal?.();
    if (typeof result === "function") {
      this.dropRefusal = this.notices.post(result);
    } else if (areUnlike(result.pitch, this.bench.history.start.pitch)) {
      this.dropRefusal = this.notices.post(
        () => words().otherSinging(file.name),
        [() => words().openAnyway, () => this.replaceWith(result, file.name)],
      );
    } else this.replaceWith(result, file.name);
  }

  private replaceWith(result: Result, name: string): void {
    const { history } = this.bench;
    // The file may be older than work that has only just been recovered, and not yet seen.
    const hidesWork =
      history.result !== history.start && fingerprint(history.result) !== fingerprint(result);
    this.drafts.setAside();
    history.saved = result;
    const { saves } = result.others;
    this.saves = Array.isArray(saves) ? saves.map(String) : [];
    this.bench.apply({ result, selected: [] });
    if (hidesWork) this.offerUndo(() => words().openedOver(name), "goBack");
    else this.notices.say(words().opened(name));
  }

  /** The offer stands until the result changes. */
  private offerUndo(text: () => string, answer: "goBack" | "startAgain"): void {
    const { bench, notices } = this;
    const takeAway = notices.post(text, [() => words()[answer], () => bench.travel("undo")]);
    bench.history.subscribe(takeAway);
  }

  /** Brings back the work last done on this page, and offers any other on its recording. */
  async recover(): Promise<void> {
    const { bench, drafts, notices } = this;
    const resume = (draft: Draft) => {
      drafts.resume(draft);
      bench.fitPitches();
    };
    const restore = (draft?: Draft) => {
      if (!draft) return;
      resume(draft);
      this.offerUndo(() => words().restored(dateOf(draft)), "startAgain");
    };
    restore(drafts.left());
    const { own, others } = await drafts.find();
    restore(own);
    for (const draft of others.slice(0, OFFERED_DRAFTS)) {
      notices.post(
        () => words().otherDraft(dateOf(draft)),
        [() => words().resume, () => resume(draft)],
        [() => words().discard, () => drafts.discard(draft)],
      );
    }
  }
}
