// One recording in the core: first through all of it, and then through its last stages again.

import { digestOf } from "../formats/digest.ts";
import { readResult } from "../formats/json.ts";
import type { Result } from "../music/result.ts";
import { SampleTape, type Tape } from "../player/tape.ts";
import type { Spectrogram } from "../view/spectrogram.ts";
import { pageText } from "./contents.ts";
import type { Core } from "./core/client.ts";
import type { Found, Keywords } from "./core/worker.ts";
import type { Model } from "./models.ts";
import type { Sound } from "./sound/sound.ts";
import { spectrogramOf } from "./spectrogram.ts";

const BLOCK = 1 << 18; // samples

function isSameCurve(a: Float32Array, b: Float32Array): boolean {
  return a === b || (a.length === b.length && a.every((hz, frame) => hz === b[frame]));
}

async function analyse(
  sound: Sound,
  core: Core,
  options: Keywords,
  progress: (share: number) => void,
): Promise<Found> {
  let pushed = core.call("begin", sound.rate, sound.kept.length, options);
  for (let start = 0; start < sound.length; start += BLOCK) {
    // The next block is read while the core works on the last.
    const [sides] = await Promise.all([
      sound.read(start, Math.min(start + BLOCK, sound.length)),
      pushed,
    ]);
    progress(start / sound.length);
    const [left = new Float32Array(), right = left] = sides;
    pushed = core.call("push", left, right);
  }
  await pushed;
  progress(1);
  return await core.call("finish");
}

export class Transcription {
  private constructor(
    readonly file: File,
    private readonly sound: Sound,
    private readonly core: Core,
    private readonly found: Found,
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
  ) {
    const defaults = await core.call("withDefaults", {});
    const [found, digest] = await Promise.all([
      analyse(sound, core, defaults, progress),
      digestOf(file, signal),
    ]);
    return new Transcription(file, sound, core, found, defaults, digest);
  }

  get tape(): Tape {
    return new SampleTape(this.sound.kept, this.sound.rate);
  }

  /** What to tell the user of the file, such as that it is damaged. */
  get warnings(): readonly (() => string)[] {
    return [];
  }

  /** Of the channels in which the singer was heard. */
  spectrogram(result: Result): Spectrogram {
    const { kept, rate } = this.sound;
    const heard = { left: kept.slice(0, 1), right: kept.slice(-1), mix: kept }[this.found.channel];
    return spectrogramOf(result, heard, rate, this.core);
  }

  /** As the analysis left it, with the default model. */
  first(model: Model): Result {
    return this.toResult(this.found, this.defaults, model);
  }

  /** The notes that Python finds with these options, this model and, if it was mended, this curve. */
  async again(pitch: Float32Array, options: Keywords, model: Model): Promise<Result> {
    const mended = isSameCurve(pitch, this.found.curves.pitch) ? null : pitch;
    // An opened result may be the paper's method's.
    const learned = options.method === "paper" ? { ...options, method: "best" } : options;
    return this.toResult(
      await this.core.call("revise", learned, model.bytes, mended),
      learned,
      model,
    );
  }

  private toResult(found: Found, options: Keywords, { name, sha256 }: Model): Result {
    const { pitch, level: _, ...curves } = found.curves;
    const { file, sound } = this;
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
      duration: sound.length / sound.rate,
      sample_rate: sound.rate,
      options,
      model: { name, sha256 },
      ...found,
      pitch,
      curves,
    });
  }
}
