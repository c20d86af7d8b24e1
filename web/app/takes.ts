// The takes of one recording's lines: sung, stored in the list of recordings, and transcribed.

import type { LessonTake, TakeFacts } from "../formats/lesson.ts";
import type { KeptTake, Recorder, Studio, Transcribed } from "../lesson/studio.ts";
import type { Extent } from "../music/form.ts";
import type { Result } from "../music/result.ts";
import type { CoreCompare } from "../study/comparison.ts";
import { Core } from "./core/client.ts";
import type { Model, Models } from "./models.ts";
import { explain } from "./problem.ts";
import type { Entry } from "./recordings/database.ts";
import type { Recordings } from "./recordings/recordings.ts";
import { record, takeName } from "./sound/microphone.ts";
import { checkSound } from "./sound/open.ts";
import { Transcription } from "./transcription.ts";
import { words } from "./words.ts";

const MOST_KEPT = 40; // transcriptions in memory, each with about 1 MB of sound
/** The filter against guitars would drop the start of a short take, or all of it. */
const ALONE = { a_cappella: true };

export interface Workshop {
  readonly recordings: Recordings;
  readonly models: Models;
  /** That of the master, which is idle while the pupil sings. */
  readonly core: Core;
}

export class Takes implements Studio {
  takes: readonly KeptTake[] = [];
  onChange = (): void => {};
  private isRecording = false;
  private entries: Entry[] = [];
  /** A worker of their own, since a worker holds one recording. */
  private ownCore?: Promise<Core>;
  private readonly transcribed = new Map<string, Transcribed>();

  /** `onFailure` is called if the browser will not store a take. */
  constructor(
    private readonly digest: string,
    private readonly workshop: Workshop,
    private readonly onFailure: () => void,
    private readonly signal: AbortSignal,
  ) {
    workshop.recordings.onChange = () => void this.read();
  }

  /** Takes in what this browser has stored, perhaps from another tab. */
  async read(): Promise<void> {
    const all = await this.workshop.recordings.all();
    if (this.isRecording) return; // that take is only half there
    this.show(all.filter((it) => it.take?.recording === this.digest && it.held && !it.deleted));
  }

  private show(entries: Entry[]): void {
    if (JSON.stringify(entries) === JSON.stringify(this.entries)) return;
    this.entries = entries;
    this.takes = entries
      .flatMap(({ id, take }) => (take ? [{ ...take.facts, id }] : []))
      .sort((a, b) => a.time - b.time);
    this.onChange();
  }

  private entryOf({ id }: KeptTake): Entry {
    const entry = this.entries.find((it) => it.id === id);
    if (!entry) throw new DOMException("", "NotFoundError");
    return entry;
  }

  async soundOf(take: KeptTake): Promise<File> {
    const file = await this.workshop.recordings.fileOf(this.entryOf(take));
    if (!file) throw new DOMException("", "NotFoundError");
    return file;
  }

  private get core(): Promise<Core> {
    this.ownCore ??= Core.start(this.signal);
    return this.ownCore;
  }

  async record(facts: TakeFacts, onSound: Parameters<Studio["record"]>[1]): Promise<Recorder> {
    const name = takeName();
    const about = { recording: this.digest, facts: { ...facts, time: Date.now() } };
    const keeper = this.workshop.recordings.newTake(name, this.onFailure, about);
    const { stop, file } = await record(name, (samples, rate) => {
      keeper.add(samples, rate);
      onSound(samples, rate);
    });
    this.isRecording = true;
    const kept = async () => {
      const entry = await keeper.finish(await file);
      this.isRecording = false;
      await this.read();
      return this.takes.find(({ id }) => id === entry?.id);
    };
    return { stop, take: kept() };
  }

  trackPitch(samples: Int16Array, rate: number) {
    return this.workshop.core.call("trackPitch", samples, rate);
  }

  /** One at a time. */
  async transcribe(take: KeptTake, master: Result): Promise<Transcribed> {
    const { models } = this.workshop;
    const usual = models.all[0] as Model;
    const [model, { detail }] = [models.named(master.model) ?? usual, master.options];
    // Another tab may still be singing it.
    const key = JSON.stringify([
      take.id,
      this.entryOf(take).seconds,
      model.name,
      model.sha256,
      detail,
    ]);
    const known = this.transcribed.get(key);
    if (known) return known;

    const file = await this.soundOf(take);
    const sound = await (await checkSound(file))();
    const found = await Transcription.of(
      file,
      sound,
      await this.core,
      () => {},
      this.signal,
      ALONE,
    );
    let result = found.first(usual);
    if (model !== usual || detail !== result.options.detail) {
      result = await found.again(result.pitch, { ...result.options, detail }, model);
    }
    const transcribed = { result, tape: found.tape };
    this.transcribed.set(key, transcribed);
    for (const old of [...this.transcribed.keys()].slice(0, -MOST_KEPT))
      this.transcribed.delete(old);
    return transcribed;
  }

  readonly compare: CoreCompare = async (a, b) => await (await this.core).call("compare", a, b);

  delete(take: KeptTake): () => void {
    const { recordings } = this.workshop;
    const entry = this.entryOf(take);
    this.show(this.entries.filter((it) => it !== entry));
    void recordings.delete(entry);
    return () => void recordings.bringBack(entry);
  }

  async move(take: KeptTake, line: Extent): Promise<void> {
    const { id: _, ...facts } = { ...take, ...line };
    await this.workshop.recordings.update({
      ...this.entryOf(take),
      take: { recording: this.digest, facts },
    });
    await this.read();
  }

  /** Adds those of a lesson. Returns the new ones, and those that were deleted here. */
  async merge(sent: readonly LessonTake[]): Promise<{ added: LessonTake[]; deleted: Entry[] }> {
    const { recordings } = this.workshop;
    const whole = (await recordings.all()).filter((it) => it.held || !it.take);
    const unknown = sent.filter(({ id }) => !whole.some((it) => it.id === id));
    for (const { id, sound, ...facts } of unknown) {
      const file = new File([sound], takeName(facts.time), { type: "audio/wav" });
      const take = { recording: this.digest, facts: { ...facts, singer: facts.singer ?? "" } };
      await recordings.adopt({ id, name: file.name, time: facts.time, take }, file);
    }
    await this.read();
    return {
      added: unknown,
      deleted: whole.filter((it) => it.deleted && sent.some(({ id }) => id === it.id)),
    };
  }

  explain(error: unknown): () => string {
    return explain(error, words().take);
  }
}
