// lesson.json: see docs/formats.md. Python must agree on every case in tests/formats/lesson-cases.json.

import {
  LessonError,
  MOST_DEPTH,
  MOST_FILE_NAME_LENGTH,
  MOST_NAME_LENGTH,
  MOST_REMARK_LENGTH,
  MOST_REMARKS,
  MOST_TAKES,
  within,
} from "./lesson-limits.ts";
import {
  damaged,
  isAbsent,
  isObject,
  LATEST_S,
  list,
  number,
  object,
  ResultError,
  type Stored,
  text,
  whole,
  without,
} from "./values.ts";

export const CONTENTS = "lesson.json";
export const RESULT = "result.json";
export const HEAD = { format: "jondo-lesson", format_version: 1 };
const LATEST_MS = 253_402_300_799_000; // the end of the year 9999, where Python's dates end

/**
 * Never changed once it has travelled: an edit is a new remark that `replaces` the old ids; an
 * empty text deletes. So two lessons merge as a union by id.
 */
export interface Remark {
  readonly id: string;
  readonly start: number; // s, of its line in the recording
  readonly end: number;
  readonly text: string;
  readonly time: number; // ms since 1970
  readonly replaces: readonly string[];
  readonly author?: string;
}

export interface TakeFacts {
  readonly start: number; // s, of its line in the recording
  readonly end: number;
  readonly key: number; // semitones, -12 to 12, at which the master was played
  readonly speed: number;
  readonly singer?: string;
}

/** `sound` and `recording_sound` are names of files in the archive. */
interface StoredTake extends TakeFacts {
  readonly id: string;
  readonly time: number;
  readonly sound: string;
}

export interface Contents {
  readonly recording_name: string;
  readonly recording_type: string;
  readonly recording_sound: string;
  readonly remarks: readonly Remark[];
  readonly takes: readonly StoredTake[];
  readonly others: Stored;
}

const nestsPast = (value: unknown, depth: number): boolean =>
  typeof value === "object" &&
  value !== null &&
  (depth === 0 || Object.values(value).some((it) => nestsPast(it, depth - 1)));

function shortText(value: unknown, name: string, most: number): string {
  const found = text(value, name);
  // A character takes one or two of a string's units.
  within([...found.slice(0, 2 * most + 1)].length, [most, "characters"], `${CONTENTS}: ${name}`);
  return found;
}

const nameOf = (value: unknown, name: string): string | undefined =>
  isAbsent(value) ? undefined : shortText(value, name, MOST_NAME_LENGTH);

/** An id or a name in the archive. In ASCII, so that every reader sorts and matches them alike. */
const label = (value: unknown, name: string): string =>
  /^[ -~]{1,200}$/.test(text(value, name)) ? text(value, name) : damaged(name);

/** Checks what remarks and takes have in common. */
function rowsOf<Own>(
  stored: Stored,
  key: "remarks" | "takes",
  most: number,
  own: (row: Stored, name: string) => Own,
) {
  const rows = list(stored[key] ?? [], key);
  within(rows.length, [most, key]);
  const ids = new Set<string>();
  return rows.map((it, index) => {
    const name = `${key}[${index}]`;
    const row = object(it, name);
    const id = label(row.id, `${name}.id`);
    if (ids.has(id)) damaged(`${name}.id`);
    ids.add(id);
    const start = number(row.start, `${name}.start`, 0, LATEST_S);
    const end = number(row.end, `${name}.end`, start, LATEST_S);
    const time = number(row.time, `${name}.time`, 0, LATEST_MS);
    return { ...row, id, start, end, time, ...own(row, name) };
  });
}

/** Throws a LessonError, or a ResultError that names the key. */
export function readContents(stored: unknown): Contents {
  if (!isObject(stored) || stored.format !== HEAD.format) throw new LessonError("foreign");
  if (whole(stored.format_version, "format_version", 1, 1_000_000) > HEAD.format_version) {
    throw new ResultError("newer");
  }
  if (nestsPast(stored, MOST_DEPTH)) damaged("");
  const names = new Set([CONTENTS, RESULT]);
  const soundName = (value: unknown, name: string) => {
    const found = label(value, name);
    if (names.has(found)) damaged(name);
    names.add(found);
    return found;
  };
  const type = text(stored.recording_type ?? "", "recording_type");
  const own = {
    recording_name:
      shortText(stored.recording_name, "recording_name", MOST_FILE_NAME_LENGTH) ||
      damaged("recording_name"),
    // A browser would run a Blob of some other types as a page.
    recording_type: /^(audio|video)\/[\w.-]{1,60}$/.test(type) ? type : "",
    recording_sound: soundName(stored.recording_sound, "recording_sound"),
    remarks: rowsOf(stored, "remarks", MOST_REMARKS, (row, name) => ({
      text: shortText(row.text, `${name}.text`, MOST_REMARK_LENGTH),
      author: nameOf(row.author, `${name}.author`),
      replaces: list(row.replaces ?? [], `${name}.replaces`).map((it) =>
        label(it, `${name}.replaces`),
      ),
    })),
    takes: rowsOf(stored, "takes", MOST_TAKES, (row, name) => ({
      key: number(row.key, `${name}.key`, -12, 12),
      speed: number(row.speed, `${name}.speed`, 0.1, 4),
      singer: nameOf(row.singer, `${name}.singer`),
      sound: soundName(row.sound, `${name}.sound`),
    })),
  };
  return { ...own, others: without(stored, [...Object.keys(HEAD), ...Object.keys(own)]) };
}
