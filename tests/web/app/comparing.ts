// Run in the app's page by test_comparison.py: the app's own comparison, with its worker.

import { Core } from "../../../web/app/core/client.ts";
import { readResult } from "../../../web/formats/json.ts";
import { parseJson } from "../../../web/formats/json-text.ts";
import type { Span } from "../../../web/music/spans.ts";
import { compareResults, Incomparable } from "../../../web/study/comparison.ts";

type Given = { json: string; span: Span | null };

const started = Core.start(new AbortController().signal);
const inputOf = ({ json, span }: Given) => ({
  name: "take",
  result: readResult(parseJson(new TextEncoder().encode(json))),
  span: span ?? undefined,
});

async function compare([a, b]: [Given, Given]): Promise<unknown> {
  const core = await started;
  try {
    return await compareResults(inputOf(a), inputOf(b), (...takes) => core.call("compare", ...takes));
  } catch (error) {
    if (error instanceof Incomparable) return { side: error.side, notes: error.notes };
    throw error;
  }
}

Object.assign(window, { compare, started });
