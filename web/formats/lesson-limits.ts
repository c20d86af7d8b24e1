// What a lesson may hold, and why one is refused. Python has the same limits, in
// _formats/lesson_file.py and _audio/lesson_archive.py.

export const MOST_BYTES = 2e9; // packed or unpacked; so no lesson needs ZIP64
export const MOST_RESULT_BYTES = 200e6;
export const MOST_CONTENTS_BYTES = 20e6; // of lesson.json
export const MOST_DIRECTORY_BYTES = 1e6;
export const MOST_REMARKS = 5000; // with those that were replaced
export const MOST_TAKES = 1000;
export const MOST_REMARK_LENGTH = 2000; // Unicode characters
export const MOST_NAME_LENGTH = 60;
export const MOST_FILE_NAME_LENGTH = 255;
export const MOST_DEPTH = 32; // of lesson.json, whose unknown keys must be written again

/** Sound hardly shrinks, so a lesson that swells more than this is a ZIP bomb. */
export const mostUnpacked = (packedBytes: number): number =>
  Math.min(MOST_BYTES, 20e6 + 20 * packedBytes);

export class LessonError extends Error {
  /** `part` is a file of the archive, perhaps with a key: "lesson.json: takes[2].key". */
  constructor(
    readonly fault: "unreadable" | "foreign" | "newer" | "damaged" | "cutOff" | "tooLarge",
    readonly part = "",
    readonly limit?: readonly [most: number, of: "bytes" | "remarks" | "takes" | "characters"],
  ) {
    super(`${fault} lesson ${part}`);
  }
}

export function within(count: number, limit: NonNullable<LessonError["limit"]>, part = ""): void {
  if (count > limit[0]) throw new LessonError("tooLarge", part, limit);
}
