// Saving, opening, and not losing work.

import { writeCsv } from "../formats/csv.ts";
import { writeJson } from "../formats/json.ts";
import { latestJson, readResultFile } from "../formats/json-file.ts";
import { isNamedForAnother, lyricsFile } from "../formats/lyrics.ts";
import { writeMidi } from "../formats/midi.ts";
import { ResultError } from "../formats/values.ts";
import { areUnlike, isSameCurve } from "../music/curve.ts";
import { completed } from "../music/form.ts";
import { type Result, withRecordingOf } from "../music/result.ts";
import { h } from "../view/dom.ts";
import { download, keepPreference, newId, preference } from "../view/storage.ts";
import { words } from "../words/editor.ts";
import { clock } from "../words/language.ts";
import type { Commands } from "./commands/command.ts";
import { fingerprint } from "./drafts/draft.ts";
import type { DraftKeeper } from "./drafts/keeper.ts";
import type { Notices } from "./panels/notice.ts";
import { Saver } from "./saver.ts";
import { openLyrics } from "./typist.ts";
import type { Workbench } from "./workbench.ts";

export const SAME_LENGTH_S = 0.25; // two decoders of one MP3 may differ by some frames
const MOST_SAVES = 200; // whose ids a JSON lists
const OWN_LESSON = "own";

/** With the very curves of `start` if they are equal, so that a draft need not hold them. */
function sharing(result: Result, { curves }: Result): Result {
  const [its, ours] = [Object.values(result.curves), Object.values(curves)];
  const areSame = its.length === ours.length && its.every((it, i) => isSameCurve(it, ours[i]));
  return areSame ? { ...result, curves } : result;
}

/** What to say of an error in reading a result's file. */
export function explainResult(error: unknown, name: string): () => string {
  const { fault, part } = error instanceof ResultError ? error : new ResultError("unreadable");
  return () => words()[fault](name, part);
}

/** A result on its way into a file. */
export interface Outgoing {
  readonly result: Result;
  /** Call once the file is written. */
  markSaved(): void;
}

export class Files {
  readonly commands: Commands;
  private readonly saver: Saver;
  /** Saves take turns, so that the file ends with the last. */
  private saving?: { result: Result; done: Promise<void> };
  /** Tells the work that was last saved from any that was opened or recovered in its place. */
  private savedOthers?: Result["others"];
  private dropRefusal?: () => void;

  /** `chooseFile` is the page's own way to open files, if it has one. */
  constructor(
    private readonly bench: Workbench,
    private readonly title: string,
    private readonly keeper: DraftKeeper,
    private readonly notices: Notices,
    signal: AbortSignal,
    chooseFile?: () => void,
  ) {
    this.saver = new Saver(`${title}.json`);
    const chooser = h("input", { type: "file", accept: ".json,.txt,application/json,text/plain" });
    chooser.addEventListener("change", () => {
      void this.open([...(chooser.files ?? [])]);
      chooser.value = "";
    });
    this.commands = {
      save: { keys: ["Ctrl+s"], run: () => this.save(false) },
      saveAs: { keys: ["Ctrl+Shift+s"], run: () => this.save(true) },
      saveCsv: { run: () => this.download(".notes.csv", "text/csv", [writeCsv(bench.result)]) },
      saveMidi: {
        run: () => this.download(".mid", "audio/midi", [writeMidi(bench.result, title)]),
      },
      open: { keys: ["Ctrl+o"], run: chooseFile ?? (() => chooser.click()) },
    };

    const beforeLeaving = (event: Event) => {
      keeper.leave();
      if (bench.history.unsaved) event.preventDefault();
    };
    window.addEventListener("beforeunload", beforeLeaving, { signal });
    // iOS has no beforeunload, and a phone closes a hidden page with no other warning.
    window.addEventListener("pagehide", () => keeper.leave(), { signal });
    document.addEventListener("visibilitychange", () => keeper.leave(), { signal });
    signal.addEventListener("abort", () => keeper.leave());
  }

  private save(asksAgain: boolean): void {
    const { result } = this.bench;
    if (this.saving?.result === result) return; // the second of a double click
    const write = () => this.write(result, asksAgain);
    const done = (this.saving?.done.then(write) ?? write()).finally(() => {
      if (this.saving?.done === done) this.saving = undefined;
    });
    this.saving = { result, done };
  }

  /** With its saves listed, and this one too if it `isNew`. */
  private outgoing(result: Result, isNew: boolean): Outgoing {
    const { history } = this.bench;
    const saves = [...history.savesOf(result), ...(isNew ? [newId()] : [])].slice(-MOST_SAVES);
    const markSaved = () => {
      history.setSaves(result, saves);
      history.markSaved(result);
    };
    return { result: { ...result, others: { ...result.others, saves } }, markSaved };
  }

  /** A result that is only passed on is no new save, so its sender can tell that nothing changed. */
  forLesson(): Outgoing {
    const { history, result } = this.bench;
    const isNew = history.unsaved || !history.savesOf(result).length;
    if (isNew) keepPreference(this.lessonPreference, OWN_LESSON);
    return this.outgoing(result, isNew);
  }

  private async write(result: Result, asksAgain: boolean): Promise<void> {
    const outgoing = this.outgoing(result, true);
    const content = new Blob(writeJson(outgoing.result), { type: "application/json" });
    const saved = await this.saver.save(content, asksAgain || result.others !== this.savedOthers);
    if (!saved) return;
    this.savedOthers = result.others;
    outgoing.markSaved();
    this.notices.say(words()[saved.isDownload ? "saved" : "savedInPlace"](saved.name));
  }

  private download(suffix: string, type: string, parts: BlobPart[]): void {
    const name = this.title + suffix;
    download(new Blob(parts, { type }), name);
    this.notices.say(words().saved(name));
  }

  private adopted(read: Result): Result {
    const { start } = this.bench.history;
    const result = { ...read, form: completed(read.form, start.form) };
    return withRecordingOf(start, sharing(result, start));
  }

  /** Under it the browser keeps the last save that came in a lesson, or else OWN_LESSON. */
  private get lessonPreference(): string {
    return `jondo-lesson-${this.bench.history.start.others.recording?.sha256}`;
  }

  /**
   * The result in a lesson of this recording. Unasked, it takes the place only of a draft or of an
   * earlier lesson, so that what a pupil sends back replaces nothing of the teacher's.
   */
  fromLesson(sent: Result, name: string): void {
    const { history } = this.bench;
    const [theirs, ours] = [this.adopted(sent), history.result];
    const lastSave = (result: Result) => history.savesOf(result).at(-1) ?? "";
    const goesOn = (later: Result, earlier: Result) =>
      history.savesOf(later).includes(lastSave(earlier));
    const take = (offersWayBack: boolean) => {
      keepPreference(this.lessonPreference, lastSave(theirs));
      this.replaceWith(theirs, name, offersWayBack);
    };
    const received = preference(this.lessonPreference);
    const isDraft = ours === history.start && received !== OWN_LESSON;
    const isReceived = !history.unsaved && lastSave(ours) === received;
    const isNothingNew = [ours, history.start].map(fingerprint).includes(fingerprint(theirs));
    if (isDraft) take(false);
    else if (isNothingNew || (goesOn(ours, theirs) && !isReceived))
      this.notices.say(words().opened(name));
    else if (isReceived && goesOn(theirs, ours)) take(false);
    else
      this.notices.post(
        () => words().otherWork(name),
        [() => words().takeTheirs, () => take(true)],
      );
  }

  /** The result in a file, or why there is none that fits this recording. */
  private async read(file: File): Promise<Result | (() => string)> {
    try {
      const { tonic, mode } = this.bench.result; // a file of 0.1.0 has no key of its own
      const result = await readResultFile(file, { tonic, mode });
      const [its, ours] = [result.duration, this.bench.result.duration];
      if (Math.abs(its - ours) <= SAME_LENGTH_S) return this.adopted(result);
      return () => words().otherRecording(file.name, clock(its, 1), clock(ours, 1));
    } catch (error) {
      return explainResult(error, file.name);
    }
  }

  /**
   * The saved result and the lyrics among some files, each as a step that can be undone. Lyrics
   * that `cameAlong` with a recording or a result, or are named for another, replace no words unasked.
   */
  async open(files: readonly File[], cameAlong = false): Promise<void> {
    const lyrics = lyricsFile(files, this.title);
    const file = latestJson(files) ?? (lyrics ? undefined : files[0]);
    if (file) await this.openResult(file);
    if (!lyrics) return;
    const asks = cameAlong || Boolean(file) || isNamedForAnother(lyrics, this.title);
    await openLyrics(this.bench, this.notices, lyrics, asks);
  }

  private async openResult(file: File): Promise<void> {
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

  private replaceWith(result: Result, name: string, offersWayBack = true): void {
    const { bench, notices } = this;
    const { history } = bench;
    // The file may be older than work that has only just been recovered, and not yet seen.
    const hidesWork =
      history.result !== history.start && fingerprint(history.result) !== fingerprint(result);
    this.keeper.setAside();
    history.saved = result;
    bench.replace(result);
    if (hidesWork && offersWayBack) {
      const goBack = () => bench.travel("undo");
      // The offer stands until the result changes.
      history.subscribe(
        notices.post(() => words().openedOver(name), [() => words().goBack, goBack]),
      );
    } else notices.say(words().opened(name));
  }
}
