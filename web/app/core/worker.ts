// Runs the core away from the page's thread. The build puts Emscripten's loader before this.

import type { Placed, Placing } from "../../editor/edits/form/placing.ts";
import type { Compared, TakeToCompare } from "../../study/core.ts";
import type { Samples } from "../sound/sound.ts";

export type Keywords = Readonly<Record<string, unknown>>;

/** Named as in jondo's JSON: see plugin/wasm/values.cpp. */
export interface Found {
  readonly channel: "left" | "right" | "mix";
  readonly curves: { pitch: Float32Array } & Record<string, Float32Array>;
}

/** See plugin/wasm/ridges.h. */
export interface RidgeGrid {
  readonly rate: number;
  readonly windowSize: number;
  readonly lowHz: number;
  readonly highHz: number;
  readonly rows: number;
}

/** The text has "\n" between lines, an empty line between verses, and one space between words. */
export interface WordsRequest extends Placing {
  readonly pitch: Float32Array;
  readonly onsets: Float32Array; // s, of the notes
}

interface Analysis {
  push(left: Samples, right: Samples): void;
  finish(): Found;
  revise(keywords: Keywords, model: Uint8Array, pitch: Float32Array | null): Found;
  placeWords(request: WordsRequest): Placed;
  delete(): void;
}

/** See plugin/wasm/module.cpp. */
interface Core {
  Analysis: new (rate: number, channels: number, keywords: Keywords) => Analysis;
  withDefaults(keywords: Keywords): Keywords;
  checkModel(bytes: Uint8Array): void;
  builtInModels(): Record<string, Uint8Array<ArrayBuffer>>;
  ridges(windows: Float32Array, grid: RidgeGrid): Float32Array;
  compare(a: TakeToCompare, b: TakeToCompare): Compared;
}

declare function createCore(settings: {
  instantiateWasm(imports: WebAssembly.Imports, done: (made: WebAssembly.Instance) => void): object;
}): Promise<Core>;

let core: Core;
let analysis: Analysis;

const calls = {
  async start(module: WebAssembly.Module): Promise<void> {
    core = await new Promise((resolve, reject) => {
      createCore({
        instantiateWasm: (imports, done) =>
          WebAssembly.instantiate(module, imports).then(done, reject),
      }).then(resolve, reject);
    });
  },
  begin(rate: number, channels: number, keywords: Keywords): void {
    analysis?.delete();
    analysis = new core.Analysis(rate, channels, keywords);
  },
  /** Gives the arrays back, to be filled again. */
  push(left: Samples, right: Samples): Samples[] {
    analysis.push(left, right);
    return [left, right];
  },
  /** Of a moment of one voice, apart from the recording in hand. */
  trackPitch(samples: Samples, rate: number): { pitch: Float32Array; level?: Float32Array } {
    const moment = new core.Analysis(rate, 1, { a_cappella: true, vocal_filter: false });
    try {
      moment.push(samples, samples);
      const { pitch, level } = moment.finish().curves;
      return { pitch, level };
    } finally {
      moment.delete();
    }
  },
  finish: () => analysis.finish(),
  revise: (...given: Parameters<Analysis["revise"]>) => analysis.revise(...given),
  placeWords: (request: WordsRequest) => analysis.placeWords(request),
  withDefaults: (keywords: Keywords) => core.withDefaults(keywords),
  checkModel: (bytes: Uint8Array) => core.checkModel(bytes),
  builtInModels: () => core.builtInModels(),
  ridges: (windows: Float32Array, grid: RidgeGrid) => core.ridges(windows, grid),
  compare: (a: TakeToCompare, b: TakeToCompare) => core.compare(a, b),
};

export type Calls = typeof calls;
export type Question = { id: number; name: keyof Calls; given: unknown[] };
export type Answer = { id: number; value?: unknown; failure?: string; noMemory?: boolean };

const answer = (message: Answer, transfer: Transferable[] = []): void =>
  self.postMessage(message, { transfer });

/** Sound goes back with its answer. Here, some 60 MB would pile up before it was collected. */
function spentSound(name: keyof Calls, given: unknown[]): ArrayBuffer[] {
  if (name !== "push" && name !== "ridges") return [];
  return [...new Set(given.filter(ArrayBuffer.isView).map(({ buffer }) => buffer as ArrayBuffer))];
}

self.onmessage = async ({ data: { id, name, given } }: MessageEvent<Question>) => {
  try {
    answer(
      { id, value: await Reflect.apply(calls[name], undefined, given) },
      spentSound(name, given),
    );
  } catch (error) {
    const failure = error instanceof Error ? error.message : String(error);
    // Emscripten aborts where it cannot get memory.
    answer({ id, failure, noMemory: error instanceof RangeError || /^abort/i.test(failure) });
  }
};
