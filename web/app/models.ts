// The ways of writing notes: those built in, and those that `jondo learn` taught.

import type { Core } from "./core/client.ts";
import { causeOf, explain, Problem } from "./problem.ts";
import { words } from "./words.ts";

export const MODEL_SUFFIX = /\.safetensors$/i;
const MAX_MODEL_MB = 8; // the core's limit, checked here before the file is read

export interface Model {
  readonly name: string;
  readonly sha256: string;
  readonly bytes: Uint8Array;
}

async function modelOf(name: string, bytes: Uint8Array<ArrayBuffer>): Promise<Model> {
  // A page that came by plain HTTP may not hash. Its models then go by their names.
  const hash = new Uint8Array((await crypto.subtle?.digest("SHA-256", bytes)) ?? []);
  const sha256 = Array.from(hash, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return { name, sha256, bytes };
}

export class Models {
  /** The one for the next recording: that of the last. */
  chosen: Model;

  /** `all` starts with the default. */
  private constructor(readonly all: Model[]) {
    this.chosen = all[0] as Model;
  }

  static async builtInto(core: Core): Promise<Models> {
    const files = Object.entries(await core.call("builtInModels"));
    return new Models(await Promise.all(files.map(([name, bytes]) => modelOf(name, bytes))));
  }

  /** Adds a model, or throws a Problem. */
  async add(file: File, core: Core): Promise<Model> {
    if (file.size > MAX_MODEL_MB * 2 ** 20) {
      throw new Problem(() => words().notModel(file.name, `> ${MAX_MODEL_MB} MB`));
    }
    const content = await file.arrayBuffer().catch((error) => {
      throw new Problem(explain(error, file.name));
    });
    const bytes = new Uint8Array(content);
    await core.call("checkModel", bytes).catch((error) => {
      throw new Problem(() => words().notModel(file.name, causeOf(error)));
    });
    const model = await modelOf(file.name.replace(MODEL_SUFFIX, ""), bytes);
    const known = this.all.find((each) => each.name === model.name && each.sha256 === model.sha256);
    if (!known) this.all.push(model);
    return known ?? model;
  }

  /** What a result calls its model. */
  nameOf(stored: unknown): string {
    return String((stored as Partial<Model> | null)?.name);
  }

  /** The one that a result names: those very weights, or else the latest of that name. */
  named(stored: unknown): Model | undefined {
    const { name, sha256 } = (stored ?? this.all[0]) as Partial<Model>;
    const namesakes = this.all.filter((model) => model.name === name);
    const same = (model: Model) => sha256 && model.sha256 === sha256;
    return namesakes.find(same) ?? this.all.find(same) ?? namesakes.at(-1);
  }
}
