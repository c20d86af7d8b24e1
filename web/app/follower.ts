// Keeps the editor's notes in step with the detail, the model and the curve, and places words.

import type { Placed, Placing } from "../editor/edits/form/placing.ts";
import type { Editor } from "../editor/mount.ts";
import type { Decoder } from "../editor/workbench.ts";
import type { Result } from "../music/result.ts";
import type { Model, Models } from "./models.ts";
import { explain, Problem } from "./problem.ts";
import type { Transcription } from "./transcription.ts";
import { words } from "./words.ts";

export interface Wish {
  readonly detail?: number;
  readonly model?: Model;
}

export class Follower implements Decoder {
  /** Set once it is mounted. */
  editor?: Editor;
  /** What was asked for, and is not in the result yet. */
  wish?: Wish;
  /** Called whenever work starts or ends. */
  onChange = (): void => {};
  /** The result that the last change of detail made: a further one is undone with it. */
  private slid?: Result;
  /** The result when the wish was last changed. */
  private askedOf?: Result;
  private isMeeting = false;
  private callsOff = 0;
  private jobs = 0;

  constructor(
    private readonly transcription: Transcription,
    private readonly models: Models,
  ) {}

  get isAsked(): boolean {
    return this.wish !== undefined;
  }

  get isBusy(): boolean {
    return this.isAsked || this.jobs > 0;
  }

  /** While the core is busy, only the latest wish waits. */
  ask(wish: Wish): void {
    this.wish = { ...this.wish, ...wish };
    this.askedOf = this.editor?.result;
    this.onChange();
    if (!this.isMeeting && this.editor) void this.meetWishes(this.editor);
  }

  callOff(): boolean {
    const { wish, editor } = this;
    if (!wish || !editor) return false;
    this.wish = undefined;
    this.callsOff++;
    this.onChange();
    return editor.result === this.askedOf && !this.continuesSlide(wish, editor);
  }

  private continuesSlide(wish: Wish, editor: Editor): boolean {
    return !wish.model && editor.result === this.slid;
  }

  /** If that fails, the notes stay as they are. */
  async follow(mended: Result): Promise<Result> {
    try {
      return await this.busyWith(this.decode(mended, {}));
    } catch (error) {
      this.report(error);
      return mended;
    }
  }

  placeWords(result: Result, placing: Placing): Promise<Placed> {
    return this.busyWith(this.transcription.placeWords(result, placing));
  }

  private async busyWith<Answer>(job: Promise<Answer>): Promise<Answer> {
    this.jobs++;
    this.onChange();
    try {
      return await job;
    } finally {
      this.jobs--;
      this.onChange();
    }
  }

  private async decode(result: Result, wish: Wish): Promise<Result> {
    const model = wish.model ?? this.models.named(result.model);
    if (!model) throw new Problem(() => words().modelMissing(this.models.nameOf(result.model)));
    const options = { ...result.options, detail: wish.detail ?? result.options.detail };
    return await this.transcription.again(result.pitch, options, model);
  }

  private async meetWishes(editor: Editor): Promise<void> {
    this.isMeeting = true;
    try {
      for (let met: Wish | undefined; this.wish && this.wish !== met; ) {
        const [wish, before, callsOff] = [this.wish, editor.result, this.callsOff];
        const found = await this.decode(before, wish);
        if (callsOff !== this.callsOff) continue;
        // The curve was mended meanwhile, or a key chosen.
        if (editor.result.pitch !== before.pitch || editor.result.options !== before.options)
          continue;
        editor.takeNotes(found, this.continuesSlide(wish, editor));
        this.slid = wish.model ? undefined : editor.result;
        if (this.askedOf === before) this.askedOf = editor.result;
        met = wish;
      }
    } catch (error) {
      this.report(error);
    }
    [this.wish, this.isMeeting] = [undefined, false];
    this.onChange();
  }

  private report(error: unknown): void {
    this.editor?.notify(explain(error, this.transcription.file.name));
  }
}
