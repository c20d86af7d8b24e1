// A lesson on its way into a file, and out of one.

import type { Editor } from "../editor/mount.ts";
import { LESSON_SUFFIX, type Lesson, writeLesson } from "../formats/lesson.ts";
import { explainLesson } from "../formats/lesson-words.ts";
import type { Remarks } from "../lesson/remarks.ts";
import type { Sending } from "../lesson/save-dialog.ts";
import { words as lessonWords } from "../lesson/words.ts";
import type { Extent } from "../music/form.ts";
import { download } from "../view/storage.ts";
import { words as editorWords } from "../words/editor.ts";
import type { Recordings } from "./recordings/recordings.ts";
import type { Takes } from "./takes.ts";

export interface Luggage {
  readonly title: string;
  readonly recording: File;
  readonly editor: Editor;
  readonly remarks: Remarks;
  readonly takes: Takes;
  readonly recordings: Recordings;
}

export class Travel {
  /** The keys of the last lesson that this page does not know, which it passes on. */
  private others: Lesson["others"];
  private isSaving = false;

  constructor(private readonly luggage: Luggage) {}

  async save({ takes: chosen, name: singer }: Sending): Promise<void> {
    if (this.isSaving) return;
    this.isSaving = true;
    const { title, recording, editor, remarks, takes, recordings } = this.luggage;
    const name = [title, singer].filter(Boolean).join("-") + LESSON_SUFFIX;
    try {
      editor.notices.say(lessonWords().saving);
      await remarks.read();
      remarks.settle();
      const outgoing = editor.forLesson();
      const sung = await Promise.all(
        chosen.map(async (it) => ({ ...it, sound: await takes.soundOf(it) })),
      );
      const { result } = outgoing;
      const lesson = { recording, result, remarks: remarks.all, takes: sung, others: this.others };
      download(await writeLesson(lesson), name);
      outgoing.markSaved();
      remarks.areEndangered = false;
      for (const take of chosen) recordings.markSaved(take);
      editor.notices.say(editorWords().saved(name));
    } catch (error) {
      editor.notify(explainLesson(error, name));
    } finally {
      this.isSaving = false;
    }
  }

  /** Adds a lesson of this recording to what is here. Returns the first place that has news. */
  async takeIn(lesson: Lesson, name: string): Promise<Extent | undefined> {
    const { editor, remarks, takes } = this.luggage;
    this.others = lesson.others;
    editor.fromLesson(lesson.result, name);
    await remarks.read();
    const [remarked, sung] = [remarks.merge(lesson.remarks), await takes.merge(lesson.takes)];
    if (!remarked.length && !sung.length) return undefined;
    editor.notices.say(lessonWords().arrived(remarked.length, sung.length));
    return [...remarked, ...sung].sort((a, b) => a.start - b.start)[0];
  }
}
