// A lesson on its way into a file, and out of one.

import type { Editor } from "../editor/mount.ts";
import { LESSON_SUFFIX, type Lesson, writeLesson } from "../formats/lesson.ts";
import { explainLesson } from "../formats/lesson-words.ts";
import type { Remarks } from "../lesson/remarks.ts";
import type { KeptTake } from "../lesson/studio.ts";
import { words as lessonWords } from "../lesson/words.ts";
import type { Extent } from "../music/form.ts";
import { download } from "../view/storage.ts";
import { words as editorWords } from "../words/editor.ts";
import type { Recordings } from "./recordings/recordings.ts";
import type { Takes } from "./takes.ts";

export interface LessonParts {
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
  /** Saves take turns, since a long recording takes seconds. */
  private saved = Promise.resolve();

  constructor(private readonly parts: LessonParts) {}

  /** Each of the takes has its singer. */
  save(takes: readonly KeptTake[]): void {
    this.saved = this.saved.then(() => this.write(takes));
  }

  private async write(chosen: readonly KeptTake[]): Promise<void> {
    const { title, recording, editor, remarks, takes, recordings } = this.parts;
    // So that the files of two pupils, or the answers to them, are not taken for each other.
    const singers = [...new Set(chosen.map((take) => take.singer))];
    const name =
      [title, singers.length === 1 && singers[0]].filter(Boolean).join("-") + LESSON_SUFFIX;
    try {
      editor.notices.say(lessonWords().saving);
      await remarks.read();
      const [outgoing, written, { standing }] = [editor.forLesson(), remarks.forSending(), remarks];
      const sung = await Promise.all(
        chosen.map(async (it) => ({ ...it, sound: await takes.soundOf(it) })),
      );
      const { result } = outgoing;
      const lesson = { recording, result, remarks: written, takes: sung, others: this.others };
      download(await writeLesson(lesson), name);
      outgoing.markSaved();
      if (remarks.standing === standing) remarks.areEndangered = false;
      for (const take of chosen) recordings.markSaved(take);
      editor.notices.say(editorWords().saved(name));
    } catch (error) {
      editor.notify(explainLesson(error, name));
    }
  }

  /** Adds a lesson of this recording to what is here. Returns the first place that has news. */
  async takeIn(lesson: Lesson, name: string): Promise<Extent | undefined> {
    const { editor, remarks, takes } = this.parts;
    this.others = lesson.others;
    editor.fromLesson(lesson.result, name);
    await remarks.read();
    const { added, rescued } = remarks.merge(lesson.remarks);
    for (const remark of rescued) {
      editor.notices.post(
        () => lessonWords().rescued(name, remark.text),
        [() => lessonWords().deleteRemark, () => remarks.write(remark, "", remark)],
      );
    }
    const sung = await takes.merge(lesson.takes);
    if (!added.length && !sung.length) return undefined;
    editor.notices.say(lessonWords().arrived(added.length, sung.length));
    return [...added, ...sung].sort((a, b) => a.start - b.start)[0];
  }
}
