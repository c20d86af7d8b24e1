// The way from screen to screen: welcome, recording, working, and a recording or a pair that is open.

import { isNamedFor, lyricsFile } from "../formats/lyrics.ts";
import { download } from "../view/storage.ts";
import { BackButton } from "./back-button.ts";
import { unpacked } from "./contents.ts";
import { Core, compiledCore } from "./core/client.ts";
import {
  type CheckedSound,
  checkLesson,
  checkLyrics,
  checkResult,
  firstSound,
  lessonsAmong,
  recordingOf,
  type SavedResult,
  sortOut,
} from "./dropped.ts";
import { type Model, Models } from "./models.ts";
import { showPair } from "./pair/pair.ts";
import { explain, Problem } from "./problem.ts";
import type { Entry } from "./recordings/database.ts";
import { recordingList } from "./recordings/list.ts";
import { Recordings } from "./recordings/recordings.ts";
import { type Say, Screen } from "./screens.ts";
import { type Session, startSession, titleOf } from "./session.ts";
import { record, takeName } from "./sound/microphone.ts";
import { Transcription } from "./transcription.ts";
import { words } from "./words.ts";

/** Where a recording comes from, if not from a file of the user's. */
type Origin = Entry | "demo" | "lesson";

export class App {
  /** Ends all that belongs to the present screen. */
  private current = new AbortController();
  private screen?: Screen;
  private session?: Session;
  private tellPair?: (say: Say) => void;
  private models?: Models;
  private readonly recordings = new Recordings();
  private readonly backButton = new BackButton(() => this.leave());
  /** A saved result, a model and lyrics, that wait for a recording. */
  private waiting: { result?: SavedResult; model?: Model; lyrics?: File } = {};
  /** Lyrics that were dropped on an editor, perhaps ahead of their own recording. */
  private early: readonly File[] = [];
  private isRecording = false;
  /** Counts screens and recordings asked for, so that a slow one gives way to a later one. */
  private turn = 0;

  constructor(
    private readonly root: HTMLElement,
    private readonly chooseFile: () => void,
  ) {
    addEventListener("beforeunload", (event) => {
      const isEndangered = this.recordings.areEndangered || this.session?.hasUnkeptRemarks;
      if (this.isSinging || isEndangered) event.preventDefault();
    });
  }

  private get isSinging(): boolean {
    return this.isRecording || Boolean(this.session?.isSinging);
  }

  welcome(): void {
    const { screen, signal } = this.nextScreen(false);
    const tryDemo = () =>
      this.open(words().demoName, "demo", async () => [
        new File([await unpacked("demo")], words().demoName, { type: "audio/mpeg" }),
      ]);
    screen.welcome(
      { chooseFile: this.chooseFile, sing: () => this.sing(), tryDemo },
      recordingList(this.recordings, (entry) => this.reopen(entry), signal),
    );
    this.showWaiting();
    compiledCore().catch((error) => this.tell(explain(error, "jondo")));
  }

  /** Lessons; or any of a recording, a saved result, lyrics and a model, together or one by one. */
  async take(files: readonly File[]): Promise<void> {
    if (this.isSinging) return this.tell(() => words().stopFirst, "news");
    try {
      const lessons = await lessonsAmong(files);
      if (lessons.length) return await this.openLessons(lessons, files);
      const { models, result, texts, sounds } = sortOut(files);
      for (const model of models) await this.addModel(model, sounds.length > 0);
      if (sounds.length === 2 && (await this.openPair(sounds, files))) return;
      if (sounds.length) return await this.openFiles(sounds, texts, result);
      if (result) await this.openResult(result);
      if (this.session && texts.length) this.early = texts;
      await this.openLyrics(texts, result !== undefined);
    } catch (error) {
      this.tell(explain(error, files[0]?.name ?? ""));
    }
  }

  private nextScreen(isAway = true): { screen: Screen; signal: AbortSignal } {
    this.current.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    this.turn++;
    this.session = this.tellPair = undefined;
    this.isRecording = false;
    this.screen = new Screen(this.root, signal);
    this.backButton.setAway(isAway);
    document.title = "jondo";
    return { screen: this.screen, signal };
  }

  private tell(say: Say, kind: "problem" | "news" = "problem"): void {
    if (this.session) this.session.editor.notify(say);
    else if (this.tellPair) this.tellPair(say);
    else this.screen?.message(say, kind);
  }

  private mayLeave(): boolean {
    if (this.session?.hasUnkeptRemarks) return confirm(words().leaveRemarks);
    return !this.session?.editor.unsaved || confirm(words().leave);
  }

  private leave(): void {
    if (this.mayLeave()) this.welcome();
  }

  private async modelsOf(core: Core): Promise<Models> {
    const builtIn = this.models ?? (await Models.builtInto(core));
    this.models ??= builtIn;
    return this.models;
  }

  /** One that comes with a new recording leaves the notes of the open one alone. */
  private async addModel(file: File, hasRecording: boolean): Promise<void> {
    const borrowed = new AbortController();
    try {
      const core = this.session?.core ?? (await Core.start(borrowed.signal));
      const model = await (await this.modelsOf(core)).add(file, core);
      if (this.session && !hasRecording) return this.session.follower.ask({ model });
      this.waiting.model = model;
      if (!hasRecording) this.tell(() => words().modelReady(model.name), "news");
    } finally {
      borrowed.abort();
    }
  }

  private showWaiting(): void {
    const { result, lyrics } = this.waiting;
    const file = result?.file ?? lyrics;
    if (!file) return;
    const withdraw = () => {
      this.waiting = { model: this.waiting.model };
    };
    this.screen?.message(() => words().notesReady(file.name), "news", [
      () => words().withdraw,
      withdraw,
    ]);
  }

  /** In the editor; or with its recording, if that is in the list; or else once that comes. */
  private async openResult(file: File): Promise<void> {
    if (this.session) return await this.session.editor.open([file]);
    const { turn } = this;
    const result = await checkResult(file);
    const entries = await this.recordings.all();
    if (this.session) return await this.openResult(file);
    this.waiting.result = result;
    this.showWaiting();
    const digest = result.recording?.sha256;
    const entry = entries.find((it) => digest && it.digest === digest && it.held && !it.deleted);
    if (entry && turn === this.turn && !this.backButton.isAway) await this.reopen(entry);
  }

  /** In the editor, or else once a recording comes. */
  private async openLyrics(texts: readonly File[], cameAlong: boolean): Promise<void> {
    const file = lyricsFile(texts);
    if (!file) return;
    if (!this.session) await checkLyrics(file);
    if (this.session) return await this.session.editor.open(texts, cameAlong);
    this.waiting.lyrics = file;
    this.showWaiting();
  }

  private async openFiles(
    sounds: readonly File[],
    texts: readonly File[],
    json?: File,
  ): Promise<void> {
    // The editor says what is wrong with a JSON that comes with its recording.
    const result = json && (await checkResult(json).catch(() => ({ file: json })));
    const opened = await this.open(sounds[0]?.name ?? "", undefined, async () => sounds, result);
    if (!opened) return;
    const isOwn = (text: File) => isNamedFor(text, titleOf(opened));
    // The words of one piece must not go under another that was dropped with it.
    const mayBeOwn = (text: File) =>
      isOwn(text) || !sounds.some((it) => isNamedFor(text, titleOf(it)));
    const own = texts.length ? texts.filter(mayBeOwn) : this.early.filter(isOwn);
    this.early = [];
    await this.openLyrics(own, true);
    if (sounds.length > 1) this.tell(() => words().onlyOne(opened.name));
  }

  /** The first, and any others of its recording, such as a whole class has sent back. */
  private async openLessons(lessons: readonly File[], all: readonly File[]): Promise<void> {
    let [turn, digest] = [++this.turn, ""];
    for (const file of lessons) {
      try {
        if (!this.session) this.tell(() => words().reading, "news");
        const lesson = await checkLesson(file);
        if (turn !== this.turn) return; // the user has gone on
        const its = lesson.result.others.recording?.sha256 ?? "";
        if (digest && its !== digest) throw new Problem(() => words().otherLesson(file.name));
        if (its !== this.session?.digest) {
          const files = async () => [await recordingOf(lesson)];
          if (!(await this.open(file.name, "lesson", files))) return;
        }
        [turn, digest] = [this.turn, its];
        await this.session?.takeIn(lesson, file.name);
      } catch (error) {
        this.tell(explain(error, file.name));
      }
    }
    const other = all.find((file) => !lessons.includes(file));
    if (other && digest) this.tell(() => words().besideLesson(other.name));
  }

  /** Returns false, and leaves the screen as it is, unless both are sound. */
  private async openPair(two: readonly File[], all: readonly File[]): Promise<boolean> {
    const turn = ++this.turn;
    const [a, b] = await Promise.all(two.map((it) => firstSound([it]).catch(() => undefined)));
    if (!a || !b) return false;
    if (turn !== this.turn || !this.mayLeave()) return true;
    const { screen, signal } = this.nextScreen();
    const name = `${a.file.name}, ${b.file.name}`;
    const { result, lyrics } = this.waiting;
    const others = [...all, result?.file, lyrics].filter((it) => it !== undefined);
    this.waiting = { model: this.waiting.model };
    const tell = await showPair(
      this.root,
      [a, b],
      others,
      {
        progress: screen.working(name, () => this.welcome()),
        leave: () => this.leave(),
        open: (file, along) => void this.take([file, ...along]),
        opened: (...about) => void this.recordings.noteOpened(...about),
      },
      signal,
    ).catch((error) => this.fail(error, name, signal));
    if (tell) this.tellPair = tell;
    return true;
  }

  private async reopen(entry: Entry): Promise<void> {
    if (!entry.held) return this.chooseFile();
    await this.open(entry.name, entry, async () => {
      const file = await this.recordings.fileOf(entry);
      if (!file) throw new DOMException("", "NotFoundError");
      return [file];
    });
  }

  private async sing(): Promise<void> {
    const { screen, signal } = this.nextScreen();
    this.isRecording = true;
    const name = takeName();
    const keeper = this.recordings.newTake(name, () => this.tell(() => words().takeNotKept));
    let isDiscarded = false;
    const discard = () => {
      isDiscarded = true;
      this.welcome();
    };
    try {
      const showLevel = screen.recording(() => take.stop(), discard);
      const take = await record(name, (samples, rate) => {
        keeper.add(samples, rate);
        showLevel(samples, rate);
      });
      signal.addEventListener("abort", take.stop);
      if (signal.aborted) take.stop();
      const file = await take.file;
      const entry = await keeper.finish(file);
      if (entry && isDiscarded) await this.recordings.delete(entry);
      if (signal.aborted) return;
      await this.transcribe(await firstSound([file]), entry);
    } catch (error) {
      this.fail(error, name, signal);
    }
  }

  /** Files that are refused leave the screen as it is, be it the editor or a transcription. */
  private async open(
    name: string,
    origin: Origin | undefined,
    files: () => Promise<readonly File[]>,
    result?: SavedResult,
  ): Promise<File | undefined> {
    const turn = ++this.turn;
    try {
      const sound = await firstSound(await files(), result ?? this.waiting.result);
      if (turn !== this.turn || !this.mayLeave()) return undefined;
      this.waiting.result = result ?? this.waiting.result;
      return (await this.transcribe(sound, origin)) ? sound.file : undefined;
    } catch (error) {
      this.tell(explain(error, name));
      return undefined;
    }
  }

  /** Returns whether it came to be open. */
  private async transcribe({ file, open }: CheckedSound, origin?: Origin): Promise<boolean> {
    const { screen, signal } = this.nextScreen();
    const progress = screen.working(file.name, () => this.welcome());
    const entry = typeof origin === "string" ? undefined : origin;
    const saveRecording = () => {
      download(file, file.name);
      if (entry) this.recordings.markSaved(entry);
    };
    const actions = {
      chooseFile: this.chooseFile,
      leave: () => this.leave(),
      saveRecording: origin && saveRecording,
      isSung: entry?.held !== undefined && "rate" in entry.held,
    };
    try {
      const [core, sound] = await Promise.all([Core.start(signal), open()]);
      const models = await this.modelsOf(core);
      const transcription = await Transcription.of(file, sound, core, progress, signal);
      const { digest } = transcription;
      models.chosen = this.waiting.model ?? models.chosen;
      const workshop = { core, models, recordings: this.recordings };
      const session = await startSession(this.root, transcription, workshop, actions, signal);
      this.session = session;
      if (entry && !this.recordings.isKept(entry)) this.tell(() => words().takeNotKept);
      if (origin !== "demo") {
        void this.recordings.noteOpened(file, digest, session.editor.result.duration, entry?.id);
      }
      await this.useWaiting(session, models, origin && digest);
      return true;
    } catch (error) {
      this.fail(error, file.name, signal);
      return false;
    }
  }

  /** With a `digest`, the recording was not brought for the result, which must be of that very one. */
  private async useWaiting(
    { editor, follower }: Session,
    models: Models,
    digest?: string,
  ): Promise<void> {
    const { result, model, lyrics } = this.waiting;
    const its = result?.recording?.sha256;
    const isOfAnother = digest && its && its !== digest;
    this.waiting = isOfAnother ? { result, lyrics } : {};
    if (result && !isOfAnother) await editor.open([result.file]);
    // Work that came back may be of another model.
    else if (model && model !== models.named(editor.result.model)) follower.ask({ model });
    if (lyrics && !isOfAnother) await editor.open([lyrics], true);
  }

  private fail(error: unknown, name: string, signal: AbortSignal): void {
    if (signal.aborted) return; // the user has gone on
    this.welcome();
    this.tell(explain(error, name));
  }
}
