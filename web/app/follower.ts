// Keeps the editor's notes in step with the detail, the model and the curve.

import type { Editor } from "../editor/mount.ts";
import type { Result } from "../music/result.ts";
import type { Model, Models } from "./models.ts";
import { explain, Problem } from "./problem.ts";
import type { Transcription } from "./transcription.ts";
import { words } from "./words.ts";

export interface Wish {
  readonly detail?: number;
  readonly model?: Model;
}

export class Follower {
  /** Set once it is mounted. */
  editor?: Editor;
  /** What was asked for, and is not in the result yet. */
  wish?: Wish;
  /** Called when it starts to follow a curve, and whenever work ends. */
  onChange = (): void => {};
  /** The result that the last change of detail made: a further one is undone with it. */
  private slid?: Result;
  private mendings = 0;

  constructor(
    private readonly transcription: Transcription,
    private readonly models: Models,
  ) {}

  get isBusy(): boolean {
    return this.wish !== undefined || this.mendings > 0;
  }

  /** While the core is busy, only the latest wish waits. */
  ask(wish: Wish): void {
    const isIdle = !this.wish;
    this.wish = { ...this.wish, ...wish };
    if (isIdle && this.editor) void this.meetWishes(this.editor);
  }

  /** For the editor, after it has mended the curve. If that fails, the notes stay as they are. */
  readonly follow = async (mended: Result): Promise<Result> => {
    this.mendings++;
    this.onChange();
    try {
      return await this.decode(mended, {});
    } catch (error) {
      this.report(error);
      return mended;
    } finally {
      this.mendings--;
      this.onChange();
    }
  };

  private async decode(result: Result, wish: Wish): Promise<Result> {
    const model = wish.model ?? this.models.named(result.model);
    if (!model) throw new Problem(() => words().modelMissing(this.models.nameOf(result.model)));
    const options = { ...result.options, detail: wish.detail ?? result.options.detail };
    return await this.transcription.again(result.pitch, options, model);
  }

  private async meetWishes(editor: Editor): Promise<void> {
    try {
      for (let met: Wish | undefined; this.wish && this.wish !== met; ) {
        const [wish, before] = [this.wish, editor.result];
        const found = await this.decode(before, wish);
        // The curve was mended meanwhile, or a key chosen, or something undone.
        if (editor.result.pitch !== before.pitch || editor.result.options !== before.options)
          continue;
        editor.takeNotes(found, !wish.model && editor.result === this.slid);
        this.slid = wish.model ? undefined : editor.result;
        met = wish;
      }
    } catch (error) {
      this.report(error);
    }
    this.wish = undefined;
    this.onChange();
  }

  private report(error: unknown): void {
    this.editor?.notify(explain(error, this.transcription.file.name));
  }
}
