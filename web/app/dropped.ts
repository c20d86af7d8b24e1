// Which of some files that were dropped or chosen together is what.

import { explainResult } from "../editor/files.ts";
import { explainLyrics } from "../editor/typist.ts";
import { latestJson, readResultFile } from "../formats/json-file.ts";
import { isLessonFile, type Lesson, readLesson } from "../formats/lesson.ts";
import { explainLesson } from "../formats/lesson-words.ts";
import { isTextFile, readLyricsFile } from "../formats/lyrics.ts";
import type { Recording } from "../music/result.ts";
import { MODEL_SUFFIX } from "./models.ts";
import { explain, Problem } from "./problem.ts";
import { checkSound } from "./sound/open.ts";
import { words } from "./words.ts";

/** Notes and pictures, as jondo and its neighbours write them beside a recording. */
const NOT_SOUND =
  /\.(json|txt|jams|midi?|[ct]sv|svl|sv|musicxml|mxl|xml|textgrid|pitchtier|html|pdf|png|svg|jpe?g)$/i;
/** The notes as a tone. */
const PLAYED_NOTES = /\.notes\.wav$/i;

export interface SavedResult {
  readonly file: File;
  readonly recording?: Recording | null;
}

export interface CheckedSound {
  readonly file: File;
  readonly open: Awaited<ReturnType<typeof checkSound>>;
}

export interface Dropped {
  readonly models: readonly File[];
  readonly result?: File;
  /** All that may be lyrics. */
  readonly texts: readonly File[];
  /** All that may be recordings. */
  readonly sounds: readonly File[];
}

/** Throws a Problem if there are files, and the app has no use for any. */
export function sortOut(files: readonly File[]): Dropped {
  const models = files.filter((file) => MODEL_SUFFIX.test(file.name));
  const result = latestJson(files);
  const all = files.filter((file) => !models.includes(file) && !NOT_SOUND.test(file.name));
  const sung = all.filter((file) => !PLAYED_NOTES.test(file.name));
  const texts = files.filter(isTextFile);
  const [first] = files;
  if (first && !result && !models.length && !texts.length && !all.length) {
    throw new Problem(() => words().notOpened(first.name));
  }
  return { models, result, texts, sounds: sung.length ? sung : all };
}

export async function lessonsAmong(files: readonly File[]): Promise<File[]> {
  const areLessons = await Promise.all(files.map(isLessonFile));
  return files.filter((_, i) => areLessons[i]);
}

/** Throws a Problem. */
export async function checkLesson(file: File): Promise<Lesson> {
  try {
    return await readLesson(file);
  } catch (error) {
    throw new Problem(explainLesson(error, file.name));
  }
}

/** A copy, since the lesson's file may be deleted, or saved over, while its recording is in use. */
export async function recordingOf({ recording }: Lesson): Promise<File> {
  const copy = await new Response(recording.stream()).blob().catch(() => recording);
  return new File([copy], recording.name, { type: recording.type });
}

/** Throws a Problem. */
export async function checkResult(file: File): Promise<SavedResult> {
  try {
    return { file, recording: (await readResultFile(file)).others.recording };
  } catch (error) {
    throw new Problem(explainResult(error, file.name));
  }
}

/** Throws a Problem. */
export async function checkLyrics(file: File): Promise<void> {
  const fault = await readLyricsFile(file);
  if (typeof fault === "string") throw new Problem(() => explainLyrics(fault, file.name));
}

/** The first that is sound, starting with that of the saved result. Throws the first's Problem. */
export async function firstSound(
  files: readonly File[],
  result?: SavedResult,
): Promise<CheckedSound> {
  const rank = ({ size, type }: File) =>
    2 * Number(size === result?.recording?.bytes) + Number(/^(audio|video)\//.test(type));
  const errors: Problem[] = [];
  for (const file of [...files].sort((a, b) => rank(b) - rank(a))) {
    try {
      return { file, open: await checkSound(file) };
    } catch (error) {
      errors.push(new Problem(explain(error, file.name)));
    }
  }
  throw errors[0];
}
