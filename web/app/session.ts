// One recording, from its sound to the lesson and the editor, of which one is on the screen.

import { type Editor, mountEditor } from "../editor/mount.ts";
import type { Lesson } from "../formats/lesson.ts";
import { mountLesson } from "../lesson/mount.ts";
import { Remarks } from "../lesson/remarks.ts";
import { words as lessonWords } from "../lesson/words.ts";
import { keepPreference, preference } from "../view/storage.ts";
import { words as editorWords } from "../words/editor.ts";
import { type Actions, appButtons, Controls } from "./controls.ts";
import type { Core } from "./core/client.ts";
import { Follower } from "./follower.ts";
import type { Model } from "./models.ts";
import { Takes, type Workshop } from "./takes.ts";
import type { Transcription } from "./transcription.ts";
import { Travel } from "./travel.ts";

const SCREEN = "jondo-screen";

export interface Session {
  readonly digest: string;
  readonly core: Core;
  readonly editor: Editor;
  readonly follower: Follower;
  readonly isSinging: boolean;
  /** Whether leaving would lose a remark. */
  readonly hasUnkeptRemarks: boolean;
  /** For a lesson of this recording. It is shown, whichever screen was chosen last. */
  takeIn(lesson: Lesson, name: string): Promise<void>;
}

export const titleOf = ({ name }: File): string => name.replace(/(?<=.)\.[^.]*$/, "");

export async function startSession(
  root: HTMLElement,
  transcription: Transcription,
  workshop: Workshop,
  actions: Actions,
  signal: AbortSignal,
): Promise<Session> {
  const { core, models, recordings } = workshop;
  const { file, digest } = transcription;
  const title = titleOf(file);
  const usual = models.all[0] as Model;
  let result = transcription.first(usual);
  if (models.chosen !== usual)
    result = await transcription.again(result.pitch, result.options, models.chosen);

  const follower = new Follower(transcription, models);
  const controls = new Controls(follower, models, actions, () => choose("lesson"), signal);
  const editor = await mountEditor(root, {
    title,
    result,
    tape: transcription.tape,
    spectrogram: transcription.spectrogram(result),
    controls: controls.parts,
    decoder: follower,
    chooseFile: actions.chooseFile,
  });
  if (signal.aborted) editor.close();
  signal.throwIfAborted();
  signal.addEventListener("abort", () => editor.close());
  for (const warning of transcription.warnings) editor.notify(warning);
  follower.editor = editor;
  controls.watch(editor);

  const remarks = new Remarks(digest, () => editor.notify(() => lessonWords().remarksNotKept));
  const takes = new Takes(
    digest,
    workshop,
    () => editor.notify(() => lessonWords().takeNotKept),
    signal,
  );
  const travel = new Travel({ title, recording: file, editor, remarks, takes, recordings });
  const read = () => void Promise.all([remarks.read(), takes.read()]);
  addEventListener("focus", read, { signal }); // another tab may have added some
  read();

  const { tape } = transcription;
  tape.onError = () => editor.notify(() => editorWords().cannotPlay);
  const lesson = mountLesson(
    root,
    {
      title,
      editor,
      tape,
      studio: takes,
      remarks,
      buttons: appButtons(
        { ...actions, saveRecording: actions.isSung ? actions.saveRecording : undefined },
        signal,
      ),
      correct: () => choose("editor"),
      save: (sending) => travel.save(sending),
    },
    signal,
  );

  const screens = { lesson, editor };
  let shown = preference(SCREEN) === "editor" ? screens.editor : screens.lesson;
  const show = (screen: typeof shown) => {
    if (screen === shown) return;
    const time = shown.hide();
    shown = screen;
    screen.show(time);
  };
  function choose(name: keyof typeof screens): void {
    keepPreference(SCREEN, name);
    show(screens[name]);
  }
  root.replaceChildren();
  shown.show();

  return {
    digest,
    core,
    editor,
    follower,
    get isSinging() {
      return lesson.isSinging;
    },
    get hasUnkeptRemarks() {
      return remarks.areEndangered;
    },
    async takeIn(sent, name) {
      show(lesson);
      const news = await travel.takeIn(sent, name);
      if (news && !lesson.isSinging) lesson.goTo(news);
    },
  };
}
