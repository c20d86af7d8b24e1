// One recording, from its sound to the editor.

import { type Editor, mountEditor } from "../editor/mount.ts";
import { type Actions, Controls } from "./controls.ts";
import type { Core } from "./core/client.ts";
import { Follower } from "./follower.ts";
import type { Model, Models } from "./models.ts";
import type { Transcription } from "./transcription.ts";

export interface Session {
  readonly core: Core;
  readonly editor: Editor;
  readonly follower: Follower;
}

export const titleOf = ({ name }: File): string => name.replace(/(?<=.)\.[^.]*$/, "");

export async function startSession(
  root: HTMLElement,
  { transcription, core, models }: { transcription: Transcription; core: Core; models: Models },
  actions: Actions,
  signal: AbortSignal,
): Promise<Session> {
  const { file } = transcription;
  const usual = models.all[0] as Model;
  let result = transcription.first(usual);
  if (models.chosen !== usual)
    result = await transcription.again(result.pitch, result.options, models.chosen);

  const follower = new Follower(transcription, models);
  const controls = new Controls(follower, models, actions, signal);
  root.replaceChildren();
  const editor = await mountEditor(root, {
    title: titleOf(file),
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
  return { core, editor, follower };
}
