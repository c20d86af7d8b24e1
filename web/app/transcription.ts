// One recording in the core: first through all of it, and then through its last stages again.

import type { Placed, Placing } from "../editor/edits/form/placing.ts";
import { digestOf } from "../formats/digest.ts";
import { readResult } from "../formats/json.ts";
import { isSameCurve } from "../music/curve.ts";
import type { Result } from "../music/result.ts";
import type { Tape } from "../player/tape.ts";
import type { Spectrogram } from "../view/spectrogram.ts";
import { pageText } from "./contents.ts";
import type { Core } from "./core/client.ts";
import type { Found, Keywords } from "./core/worker.ts";
import type { Glimpses } from "./glimpses.ts";
import type { Model } from "./models.ts";
import { Problem } from "./problem.ts";
import { MAX_SECONDS } from "./sound/length.ts";
import { tooLong } from "./sound/open.ts";
import { recycle } from "./sound/pool.ts";
import type { Sound } from "./sound/sound.ts";
import { SoundStore } from "./sound/store.ts";
import { StoreTape } from "./sound/store-tape.ts";
import { glimpsesFor, spectrogramOf } from "./spectrogram.ts";
import { words } from "./words.ts";

interface Analysis {
  readonly found: Found;
  readonly store: SoundStore;
  readonly glimpses: Glimpses;
}

async function analyse(
  name: string,
  sound: Sound,
  core: Core,
  options: Keywords,
  progress: (share: number) => void,
): Promise<Analysis> {
  const [store, glimpses] = [new SoundStore(sound), glimpsesFor(sound)];
  let pushed = core.call("begin", sound.rate, sound.channels, options);
  // The next block is read while the core works on the last, and a failure waits for its turn.
  pushed.catch(() => {});
  for await (const block of sound.blocks()) {
    const seconds = store.length / sound.rate;
    if (seconds > MAX_SECONDS) throw tooLong(name); // a header may understate it
    store.add(block);
    glimpses.add(block.sides);
    await pushed;
    progress(Math.min(seconds / sound.expectedSeconds, 1));
    const [left = new Float32Array(), right = left] = block.sides;
    pushed = core.call("push", left, right).then(recycle);
    pushed.catch(() => {});
  }
  await pushed;
  if (!store.length) throw new Problem(() => words().empty(name));
  progress(1);
  return { found: await core.call("finish"), store, glimpses };
}

export class Transcription {
  private constructor(
    readonly file: File,
    /** What to tell the user of the file, such as that it is damaged. */
    readonly warnings: readonly (() => string)[],
    private readonly core: Core,
    private readonly analysis: Analysis,
    private readonly defaults: Keywords,
    readonly digest: string,
  ) {}

  /** `progress` gets the share done, up to 1. */
  static async of(
    file: File,
    sound: Sound,
    core: Core,
    progress: (share: number) => void,
    signal: AbortSignal,
    options: Keywords = {},
  ) {
    const defaults = await core.call("withDefaults", options);
    const [analysis, digest] = await Promise.all([
      analyse(file.name, sound, core, defaults, progress),
      digestOf(file, signal),
    ]);
    return new Transcription(file, sound.warnings, core, analysis, defaults, digest);
  }

  get tape(): Tape {
    return new StoreTape(this.analysis.store);
  }

  /** Of the channels in which the singer was heard. */
  spectrogram(result: Result): Spectrogram {
    const { found, store, glimpses } = this.analysis;
    const last = store.channels - 1;
    const channels = { left: [0], right: [last], mix: last ? [0, last] : [0] }[found.channel];
    glimpses.keepOnly(channels);
    return spectrogramOf(result, { store, glimpses, channels }, this.core);
  }

  /** As the analysis left it, with the default model. */
  first(model: Model): Result {
    return this.toResult(this.analysis.found, this.defaults, model);
  }

  /** The notes that Python finds with these options, this model and, if it was mended, this curve. */
  async again(pitch: Float32Array, options: Keywords, model: Model): Promise<Result> {
    const mended = isSameCurve(pitch, this.analysis.found.curves.pitch) ? null : pitch;
    // An opened result may be the paper's method's.
    const learned = options.method === "paper" ? { ...options, method: "best" } : options;
    return this.toResult(
      await this.core.call("revise", learned, model.bytes, mended),
      learned,
      model,
    );
  }

  placeWords({ pitch, notes }: Result, placing: Placing): Promise<Placed> {
    const onsets = Float32Array.from(notes, (note) => note.onset);
    return this.core.call("placeWords", { ...placing, pitch, onsets });
  }

  private toResult(found: Found, options: Keywords, { name, sha256 }: Model): Result {
    const { pitch, level: _, ...curves } = found.curves;
    const { file } = this;
    const { store } = this.analysis;
    return readResult({
      format: "jondo-result",
      format_version: 1,
      jondo_version: pageText("version"),
      // A browser does not say where a file lies. Python looks for it beside the saved result.
      recording: {
        path: file.name,
        relative_path: file.name,
        bytes: file.size,
        sha256: this.digest,
      },
      duration: store.length / store.rate,
      sample_rate: store.rate,
      options,
      model: { name, sha256 },
      ...found,
      pitch,
      curves,
    });
  }
}
