// The tasks of twin.ts that read and write lessons.

import { readFileSync, writeFileSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { digestOf } from "../../web/formats/digest.ts";
import { readResult, writeJson } from "../../web/formats/json.ts";
import {
  isLessonFile,
  type Lesson,
  LessonError,
  readLesson,
  standingRemarks,
  writeLesson,
} from "../../web/formats/lesson.ts";

const fileAt = (path: string, type = "") =>
  new File([readFileSync(path)], basename(path), { type });

async function save(lesson: Lesson, path: string): Promise<void> {
  writeFileSync(path, new Uint8Array(await (await writeLesson(lesson)).arrayBuffer()));
}

function refusal(error: unknown) {
  if (error instanceof LessonError) return { refused: error.fault, part: error.part };
  throw error;
}

async function describe({ recording, result, remarks, takes, others }: Lesson) {
  const sounds = await Promise.all(takes.map((it) => digestOf(it.sound)));
  return {
    recording: { name: recording.name, type: recording.type, sha256: await digestOf(recording) },
    result: JSON.parse(writeJson(result).join("")),
    standing: standingRemarks(remarks).map((it) => it.text.toWellFormed()),
    remarks,
    takes: takes.map((it, index) => ({ ...it, sound: sounds[index] })),
    others,
  };
}

export const lessonTasks: Record<string, (path: string) => unknown> = {
  isLesson: (path) => isLessonFile(fileAt(path)),
  readLesson: (path) => readLesson(fileAt(path)).then(describe, refusal),
  /** To PATH.again. */
  rewriteLesson: async (path) => await save(await readLesson(fileAt(path)), `${path}.again`),
  /** To PATH.jondo, from a lesson in JSON that has the names of files beside it for its parts. */
  writeLesson: (path) => {
    const plan = JSON.parse(readFileSync(path, "utf8"));
    const beside = (name: string) => join(dirname(path), name);
    const lesson = {
      ...plan,
      recording: fileAt(beside(plan.recording), plan.type),
      result: readResult(JSON.parse(readFileSync(beside(plan.result), "utf8"))),
      takes: plan.takes.map((it: { sound: string }) => ({
        ...it,
        sound: fileAt(beside(it.sound)),
      })),
    };
    return save(lesson, `${path}.jondo`).then(() => ({}), refusal);
  },
};
