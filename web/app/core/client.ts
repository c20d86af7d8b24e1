// The page's end of the worker.

import { unpacked } from "../contents.ts";
import { Problem } from "../problem.ts";
import { words } from "../words.ts";
import type { Answer, Calls, Question } from "./worker.ts";

async function compile(): Promise<{ script: string; module: WebAssembly.Module }> {
  try {
    const script = new Blob([await unpacked("worker")], { type: "text/javascript" });
    const module = await WebAssembly.compile(await unpacked("core"));
    return { script: URL.createObjectURL(script), module };
  } catch {
    throw new Problem(() => words().oldBrowser);
  }
}

/** These calls take their samples away from the caller, which saves a copy. */
const TAKE_SOUND: (keyof Calls)[] = ["push", "ridges"];

let compiled: ReturnType<typeof compile> | undefined;

/** Rejects in a browser that cannot run the core. */
export function compiledCore(): ReturnType<typeof compile> {
  compiled ??= compile();
  return compiled;
}

/** One worker, for one recording. */
export class Core {
  private readonly waiting = new Map<number, (answer: Answer) => void>();
  private lastId = 0;

  private constructor(
    private readonly worker: Worker,
    private readonly signal: AbortSignal,
  ) {
    const failAll = (failure: string) => {
      for (const [id, settle] of this.waiting) settle({ id, failure });
    };
    worker.onmessage = ({ data }: MessageEvent<Answer>) => this.waiting.get(data.id)?.(data);
    worker.onerror = (event) => failAll(event.message ?? "the worker stopped");
    signal.addEventListener("abort", () => {
      worker.terminate();
      failAll("stopped");
    });
  }

  /** `signal` ends the worker at once, whatever it is doing, and frees its memory. */
  static async start(signal: AbortSignal): Promise<Core> {
    const { script, module } = await compiledCore();
    signal.throwIfAborted();
    const core = new Core(new Worker(script), signal);
    await core.call("start", module);
    return core;
  }

  /** Calls are answered in turn. */
  async call<Name extends keyof Calls>(
    name: Name,
    ...given: Parameters<Calls[Name]>
  ): Promise<Awaited<ReturnType<Calls[Name]>>> {
    this.signal.throwIfAborted();
    const id = ++this.lastId;
    const handed = new Set(TAKE_SOUND.includes(name) ? given.filter(ArrayBuffer.isView) : []);
    const transfer = [...(handed as Set<ArrayBufferView>)].map((samples) => samples.buffer);
    this.worker.postMessage({ id, name, given } satisfies Question, transfer);
    const answer = await new Promise<Answer>((settle) => this.waiting.set(id, settle));
    this.waiting.delete(id);
    if (answer.failure === undefined) return answer.value as Awaited<ReturnType<Calls[Name]>>;
    throw answer.noMemory ? new RangeError(answer.failure) : new Error(answer.failure);
  }
}
