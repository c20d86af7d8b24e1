// A lesson as one file: a recording, its result, remarks on its lines and takes. See docs/formats.md.

import type { Result } from "../music/result.ts";
import { digestOf } from "./digest.ts";
import { readResult, writeJson } from "./json.ts";
import { parseJson } from "./json-text.ts";
import {
  CONTENTS,
  HEAD,
  RESULT,
  type Remark,
  readContents,
  type TakeFacts,
} from "./lesson-contents.ts";
import {
  LessonError,
  MOST_BYTES,
  MOST_CONTENTS_BYTES,
  MOST_RESULT_BYTES,
  within,
} from "./lesson-limits.ts";
import { checkSizes, entriesOf, localRecord, pack, unpack } from "./lesson-zip.ts";
import { ResultError, type Stored } from "./values.ts";

export type { Remark, TakeFacts } from "./lesson-contents.ts";
export { LessonError, MOST_NAME_LENGTH, MOST_REMARK_LENGTH } from "./lesson-limits.ts";

export const LESSON_SUFFIX = ".jondo";
/** To a type that it knows, such as ZIP's, a browser may add that type's ending. */
const LESSON_TYPE = "application/octet-stream";

export interface LessonTake extends TakeFacts {
  readonly id: string;
  readonly time: number; // ms since 1970
  readonly sound: Blob; // WAV
}

export interface Lesson {
  readonly recording: File;
  readonly result: Result;
  readonly remarks: readonly Remark[];
  readonly takes: readonly LessonTake[];
  /** The unknown keys of lesson.json. Those of a remark or a take stay on it. */
  readonly others?: Stored;
}

/** Those that are neither replaced nor empty, the oldest first. */
export function standingRemarks(all: readonly Remark[]): Remark[] {
  const replaced = new Set(all.flatMap((it) => it.replaces));
  return all
    .filter((it) => it.text && !replaced.has(it.id))
    .sort((a, b) => a.time - b.time || (a.id < b.id ? -1 : 1));
}

/** By its first file, which is there even if it is cut off; or else it may have been packed anew. */
async function holdsLesson(file: Blob): Promise<boolean> {
  const first = await localRecord(file, 0);
  if (!first || first.name === CONTENTS) return Boolean(first);
  return (await entriesOf(file).catch(() => undefined))?.has(CONTENTS) ?? false;
}

/** By its name or, as mail may have changed that, by its content. Little is read. */
export async function isLessonFile(file: File): Promise<boolean> {
  if (file.name.toLowerCase().endsWith(LESSON_SUFFIX)) return true;
  return await holdsLesson(file).catch(() => false);
}

/** Says in which file of the archive a check has failed. */
function checked<Value>(part: string, read: () => Value): Value {
  try {
    return read();
  } catch (error) {
    if (error instanceof LessonError) throw error;
    if (!(error instanceof ResultError)) throw new LessonError("damaged", part);
    if (error.fault === "newer") throw new LessonError("newer");
    throw new LessonError("damaged", error.part ? `${part}: ${error.part}` : part);
  }
}

async function resultIn(json: Blob): Promise<Result> {
  const bytes = new Uint8Array(await json.arrayBuffer());
  return checked(RESULT, () => readResult(parseJson(bytes)));
}

async function checkWav(sound: Blob, part: string): Promise<void> {
  const head = String.fromCharCode(...new Uint8Array(await sound.slice(0, 12).arrayBuffer()));
  if (!/^RIFF.{4}WAVE$/s.test(head)) throw new LessonError("damaged", part);
}

function asLessonError(error: unknown): never {
  // A browser can no longer read a file that was moved or changed after it was chosen.
  throw error instanceof DOMException ? new LessonError("unreadable") : error;
}

async function read(file: File): Promise<Lesson> {
  if (!(await holdsLesson(file))) throw new LessonError("foreign");
  within(file.size, [MOST_BYTES, "bytes"]);
  const entries = await entriesOf(file);
  checkSizes(file.size, entries.values());
  const member = (name: string, most = MOST_BYTES) => {
    const entry = entries.get(name);
    if (!entry) throw new LessonError("damaged", name);
    within(entry.size, [most, "bytes"], name);
    return unpack(file, entry);
  };
  const json = await (await member(CONTENTS, MOST_CONTENTS_BYTES)).arrayBuffer();
  const text = new TextDecoder().decode(json);
  const contents = checked(CONTENTS, () => readContents(JSON.parse(text)));
  const result = await resultIn(await member(RESULT, MOST_RESULT_BYTES));
  const sound = await member(contents.recording_sound);
  if ((await digestOf(sound)) !== result.others.recording?.sha256) {
    throw new LessonError("damaged", contents.recording_sound);
  }
  const takes = [];
  for (const take of contents.takes) {
    const wav = await member(take.sound);
    await checkWav(wav, take.sound);
    takes.push({ ...take, sound: wav.slice(0, wav.size, "audio/wav") });
  }
  const recording = new File([sound], contents.recording_name, { type: contents.recording_type });
  return { recording, result, remarks: contents.remarks, takes, others: contents.others };
}

/** Its sounds are slices of `file`, and last while that is unchanged. Throws a LessonError. */
export const readLesson = (file: File): Promise<Lesson> => read(file).catch(asLessonError);

async function write({ recording, result, remarks, takes, others }: Lesson): Promise<Blob> {
  const { name, type, size } = recording;
  const ending = /\.[a-z0-9]{1,8}$/.exec(name.toLowerCase())?.[0] ?? "";
  const takeName = (index: number) => `takes/${index + 1}.wav`;
  const own = {
    recording_name: name,
    recording_type: type,
    recording_sound: `recording${ending}`,
    remarks,
    takes: takes.map((take, index) => ({ ...take, sound: takeName(index) })),
  };
  // The head comes first, and no unknown key may take its place.
  const stored = { ...HEAD, ...others, ...HEAD, ...own };
  checked(CONTENTS, () => readContents(stored));
  const contents = new Blob([JSON.stringify(stored, null, 1), "\n"]);
  within(contents.size, [MOST_CONTENTS_BYTES, "bytes"], CONTENTS);
  const sounds = new Map<string, Blob>([[own.recording_sound, recording]]);
  for (const [index, { sound }] of takes.entries()) {
    await checkWav(sound, takeName(index));
    sounds.set(takeName(index), sound);
  }
  checkSizes(MOST_BYTES, sounds.values()); // before the long work

  const sha256 = await digestOf(recording);
  const its = result.others.recording;
  if ((its?.sha256 ?? sha256) !== sha256) throw new LessonError("damaged", own.recording_sound);
  const known = { path: name, ...its, bytes: size, sha256 };
  const json = new Blob(writeJson({ ...result, others: { ...result.others, recording: known } }));
  within(json.size, [MOST_RESULT_BYTES, "bytes"], RESULT);
  await resultIn(json);

  const files = new Map([[CONTENTS, contents], [RESULT, json], ...sounds]);
  const archive = await pack(files, LESSON_TYPE);
  checkSizes(archive.size, files.values());
  return archive;
}

/** Throws a LessonError rather than write what no reader takes. */
export const writeLesson = (lesson: Lesson): Promise<Blob> => write(lesson).catch(asLessonError);
