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

  save(sending: Sending): void {
    this.saved = this.saved.then(() => this.write(sending));
  }

  private async write({ takes: chosen, author, others }: Sending): Promise<void> {
    const { title, recording, editor, remarks, takes, recordings } = this.parts;
    // So that the files of two pupils, or the answers to them, are not taken for each other.
    const singers = [...new Set(chosen.map((take) => take.singer))];
    const name =
      [title, singers.length === 1 && singers[0]].filter(Boolean).join("-") + LESSON_SUFFIX;
    try {
      editor.notices.say(lessonWords().saving);
      await remarks.read();
      const [outgoing, written, { standing }] = [
        editor.forLesson(),
        remarks.forSending(author, others),
        remarks,
      ];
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
    const { editor, remarks, takes, recordings } = this.parts;
    const { notices } = editor;
    this.others = lesson.others;
    editor.fromLesson(lesson.result, name);
    await remarks.read();
    const [written, sung] = [remarks.merge(lesson.remarks), await takes.merge(lesson.takes)];
    const bringBack = () => {
      for (const remark of written.deleted) remarks.setDeleted(remark, false);
      for (const entry of sung.deleted) void recordings.bringBack(entry);
    };
    if (written.deleted.length || sung.deleted.length) {
      notices.post(
        () => lessonWords().deletedHere(name),
        [() => lessonWords().bringBack, bringBack],
      );
    }
    const news = () => lessonWords().arrived(name, written.added.length, sung.added.length);
    // A teacher who opens a whole class's files must see what came in each.
    if (sung.added.length) notices.post(news);
    else if (written.added.length) notices.say(news());
    return [...written.added, ...sung.added].sort((a, b) => a.start - b.start)[0];
  }
}
