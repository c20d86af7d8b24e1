// A person's work on two recordings: the files that were dropped with them, and stored drafts.

import type { Unplaced } from "../../editor/edits/form/cells.ts";
import { placeWords } from "../../editor/edits/form/placing.ts";
import { lyricsOf, retype } from "../../editor/edits/form/typing.ts";
import { explainResult, SAME_LENGTH_S } from "../../editor/files.ts";
import { explainLyrics } from "../../editor/typist.ts";
import { jsonsLatestFirst, readResultFile } from "../../formats/json-file.ts";
import { isNamedFor, isTextFile, readLyricsFile, writeLyrics } from "../../formats/lyrics.ts";
import { areUnlike } from "../../music/curve.ts";
import { completed } from "../../music/form.ts";
import { excerptOf, type Result } from "../../music/result.ts";
import { dateAndTime } from "../../words/language.ts";
import { causeOf } from "../problem.ts";
import type { Say } from "../screens.ts";
import { titleOf } from "../session.ts";
import type { Transcription } from "../transcription.ts";
import { latestDraft } from "./draft.ts";
import { pairWords } from "./words.ts";

interface Saved {
  readonly file: File;
  readonly result: Result;
}

/** A result, and its words that have yet to be placed. */
interface Worked {
  readonly result: Result;
  readonly unplaced?: Unplaced;
}

/** Results from before 0.3.0 have no digest. */
function isOf({ others, duration, pitch }: Result, start: Result): boolean {
  const digest = others.recording?.sha256;
  if (digest) return digest === start.others.recording?.sha256;
  const isAsLong = Math.abs(duration - start.duration) <= SAME_LENGTH_S;
  return isAsLong && pitch.some(Boolean) && !areUnlike(pitch, start.pitch);
}

export class Work {
  /** What to tell the user. */
  private readonly told: Say[] = [];
  private readonly saved: Saved[] = [];
  private readonly recognised = new Set<File>();

  private constructor(
    private readonly recordings: readonly File[],
    private readonly texts: readonly File[],
  ) {}

  static async on(recordings: readonly File[], files: readonly File[]): Promise<Work> {
    const work = new Work(recordings, files.filter(isTextFile));
    for (const file of jsonsLatestFirst(files)) {
      try {
        work.saved.push({ file, result: await readResultFile(file) });
      } catch (error) {
        work.told.push(explainResult(error, file.name));
      }
    }
    return work;
  }

  /** The result to compare in place of `start`, and the files that went into it. */
  async appliedTo(start: Result, transcription: Transcription): Promise<[Result, File[]]> {
    const { file } = transcription;
    const [saved, lyrics] = [this.savedFor(file, start), this.lyricsFor(file)];
    let worked = await this.corrected(file, start, saved);
    if (lyrics) worked = await this.withLyrics(file, worked, lyrics);
    const used = [saved?.file, lyrics].filter((it) => it !== undefined);
    return [await this.placed(worked, transcription), used];
  }

  /** Once both are done: what was used, and what could not be. */
  remarks(): Say[] {
    const isLeft = (file: File) => !this.recognised.has(file);
    const example = `${titleOf(this.recordings[0] as File)}.lyrics.txt`;
    const jsons = this.saved.map(({ file }) => file);
    return [
      ...this.told,
      ...jsons.filter(isLeft).map((it) => () => pairWords().ofNeither(it.name)),
      ...this.texts.filter(isLeft).map((it) => () => pairWords().namedForNeither(it.name, example)),
    ];
  }

  /** The latest. Where both are copies of one recording, a JSON goes to the one that it is named for. */
  private savedFor(recording: File, start: Result): Saved | undefined {
    const own = this.saved.filter(({ result }) => isOf(result, start));
    for (const { file } of own) this.recognised.add(file);
    const isOfCopy = ({ file }: Saved) =>
      titleOf(file) !== titleOf(recording) &&
      this.recordings.some((it) => it.size === recording.size && titleOf(it) === titleOf(file));
    return own.find((it) => !isOfCopy(it));
  }

  private lyricsFor(recording: File): File | undefined {
    const file = this.texts.find((it) => isNamedFor(it, titleOf(recording)));
    if (file) this.recognised.add(file);
    return file;
  }

  private async corrected(file: File, start: Result, saved?: Saved): Promise<Worked> {
    if (saved) {
      this.told.push(() => pairWords().fromFile(file.name, saved.file.name));
      return { result: { ...saved.result, form: completed(saved.result.form, start.form) } };
    }
    const draft = await latestDraft(titleOf(file), start);
    if (!draft) return { result: start };
    this.told.push(() => pairWords().fromDraft(file.name, dateAndTime(draft.time)));
    const result = { ...draft.result, curves: draft.curves ?? start.curves };
    return { result, unplaced: draft.unplaced };
  }

  /** As in the editor, lyrics that came along replace no words. */
  private async withLyrics({ name }: File, worked: Worked, file: File): Promise<Worked> {
    const { result } = worked;
    const lyrics = await readLyricsFile(file);
    const present = writeLyrics(lyricsOf(result.form));
    const [start, end] = excerptOf(result);
    if (typeof lyrics === "string") this.told.push(() => explainLyrics(lyrics, file.name));
    else if (present === writeLyrics(lyrics)) return worked;
    else if (present) this.told.push(() => pairWords().wordsKept(file.name, name));
    else if (end - start < result.duration)
      this.told.push(() => pairWords().onlyAPart(file.name, name));
    else return retype(result, undefined, lyrics, true) ?? worked;
    return worked;
  }

  private async placed(
    { result, unplaced }: Worked,
    transcription: Transcription,
  ): Promise<Result> {
    if (!unplaced) return result;
    const { name } = transcription.file;
    try {
      const { form, misfits } = await placeWords(result, unplaced, (placing) =>
        transcription.placeWords(result, placing),
      );
      if (misfits.length) this.told.push(() => pairWords().misfit(name));
      return { ...result, form };
    } catch (error) {
      this.told.push(() => pairWords().notPlaced(name, causeOf(error)));
      return result;
    }
  }
}
