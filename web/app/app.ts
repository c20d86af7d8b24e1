// The way from screen to screen: welcome, recording, working, and the editor.

import { download } from "../view/storage.ts";
import { unpacked } from "./contents.ts";
import { Core, compiledCore } from "./core/client.ts";
import { forgetTake, keepTake, lastTake } from "./last-take.ts";
import { MODEL_SUFFIX, Models } from "./models.ts";
import { explain } from "./problem.ts";
import { type Say, Screen } from "./screens.ts";
import { type Session, startSession } from "./session.ts";
import { record } from "./sound/microphone.ts";
import { checkSound } from "./sound/open.ts";
import { Transcription } from "./transcription.ts";
import { words } from "./words.ts";

const isModel = (file: File) => MODEL_SUFFIX.test(file.name);
const isResult = (file: File) => /\.json$/i.test(file.name);

export class App {
  /** Ends all that belongs to the present screen. */
  private current = new AbortController();
  private screen?: Screen;
  private session?: Session;
  private models?: Models;
  /** A saved result that waits for its recording. */
  private waiting?: File;
  private isRecording = false;
  /** A take that is in no file, and that the browser would not keep. */
  private endangered?: File;

  constructor(
    private readonly root: HTMLElement,
    private readonly chooseFile: () => void,
  ) {
    addEventListener("beforeunload", (event) => {
      if (this.isRecording || this.endangered) event.preventDefault();
    });
  }

  welcome(): void {
    const { screen, signal } = this.nextScreen();
    const tryDemo = async () => {
      const demo = new File([await unpacked("demo")], words().demoName, { type: "audio/mpeg" });
      await this.transcribe(demo, true);
    };
    screen.welcome({ chooseFile: this.chooseFile, sing: () => this.sing(), tryDemo });
    compiledCore().catch((error) => this.tell(explain(error, "jondo")));
    void lastTake().then((kept) => {
      const take = this.endangered ?? kept;
      if (!take || signal.aborted) return;
      screen.offer({
        name: take.name,
        open: () => this.transcribe(take, true),
        forget: () => {
          this.endangered = undefined;
          void forgetTake();
        },
      });
    });
  }

  /** Any of a recording, a saved result and a model, together or one by one. */
  async take(files: readonly File[]): Promise<void> {
    if (this.isRecording) return;
    const [recording, ...more] = files.filter((file) => !isModel(file) && !isResult(file));
    const result = files.find(isResult);
    for (const model of files.filter(isModel)) {
      if (!(await this.addModel(model, !recording))) return;
    }
    if (result && this.session && !recording) return await this.session.editor.open(result);
    this.waiting = result ?? this.waiting;
    if (recording) await this.transcribe(recording, false);
    else if (result) this.tell(() => words().notesReady(result.name), "news");
    if (recording && more.length)
      this.session?.editor.notify(() => words().onlyOne(recording.name));
  }

  private nextScreen(): { screen: Screen; signal: AbortSignal } {
    this.current.abort();
    this.current = new AbortController();
    const { signal } = this.current;
    this.session = undefined;
    this.isRecording = false;
    this.screen = new Screen(this.root, signal);
    document.title = "jondo";
    return { screen: this.screen, signal };
  }

  private tell(say: Say, kind: "problem" | "news" = "problem"): void {
    if (this.session) this.session.editor.notify(say);
    else this.screen?.message(say, kind);
  }

  private mayLeave(): boolean {
    return !this.session?.editor.unsaved || confirm(words().leave);
  }

  private async modelsOf(core: Core): Promise<Models> {
    const builtIn = this.models ?? (await Models.builtInto(core));
    this.models ??= builtIn;
    return this.models;
  }

  /** One that comes with a new recording leaves the notes of the open one alone. */
  private async addModel(file: File, appliesNow: boolean): Promise<boolean> {
    const borrowed = new AbortController();
    try {
      const core = this.session?.core ?? (await Core.start(borrowed.signal));
      const model = await (await this.modelsOf(core)).add(file, core);
      if (!appliesNow) return true;
      if (this.session) this.session.follower.ask({ model });
      else this.tell(() => words().modelReady(model.name), "news");
      return true;
    } catch (error) {
      this.tell(explain(error, file.name));
      return false;
    } finally {
      borrowed.abort();
    }
  }

  private async sing(): Promise<void> {
    const { screen, signal } = this.nextScreen();
    this.isRecording = true;
    try {
      const take = await record(
        screen.recording(
          () => take.stop(),
          () => this.welcome(),
        ),
      );
      signal.addEventListener("abort", take.stop);
      if (signal.aborted) take.stop();
      const file = await take.file;
      if (signal.aborted) return;
      this.endangered = file;
      const keeping = keepTake(file).then((key) => {
        if (key && this.endangered === file) this.endangered = undefined;
      });
      await Promise.all([keeping, this.transcribe(file, true)]);
      if (this.endangered === file) this.session?.editor.notify(() => words().takeNotKept);
    } catch (error) {
      this.fail(error, words().take, signal);
    }
  }

  private async transcribe(file: File, isOnlyHere: boolean): Promise<void> {
    // A file that is refused must not close the editor.
    let checked = this.session && checkSound(file);
    try {
      await checked;
    } catch (error) {
      return this.tell(explain(error, file.name));
    }
    if (!this.mayLeave()) return;

    const { screen, signal } = this.nextScreen();
    const progress = screen.working(file.name, () => this.welcome());
    const saveRecording = () => {
      download(file, file.name);
      if (this.endangered === file) this.endangered = undefined;
    };
    const actions = {
      chooseFile: this.chooseFile,
      leave: () => this.mayLeave() && this.welcome(),
      saveRecording: isOnlyHere ? saveRecording : undefined,
    };
    try {
      checked ??= checkSound(file);
      const open = await checked;
      signal.throwIfAborted();
      const [core, sound] = await Promise.all([Core.start(signal), open()]);
      const models = await this.modelsOf(core);
      const transcription = await Transcription.of(file, sound, core, progress, signal);
      this.session = await startSession(
        this.root,
        { transcription, core, models },
        actions,
        signal,
      );
      const { waiting } = this;
      this.waiting = undefined;
      if (waiting) await this.session.editor.open(waiting);
    } catch (error) {
      this.fail(error, file.name, signal);
    }
  }

  private fail(error: unknown, name: string, signal: AbortSignal): void {
    if (signal.aborted) return; // the user has gone on
    this.welcome();
    this.tell(explain(error, name));
  }
}
