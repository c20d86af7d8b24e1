import { words } from "./words.ts";

/** Something to tell the user, in whichever language is on when it is shown. */
export class Problem extends Error {
  constructor(readonly say: () => string) {
    super(say());
  }
}

export const causeOf = (error: unknown): string =>
  error instanceof Error ? error.message : String(error);

/** What to say of anything that was thrown during work on a file. */
export function explain(error: unknown, name: string): () => string {
  if (error instanceof Problem) return error.say;
  if (error instanceof RangeError) return () => words().noMemory(name);
  const gone = error instanceof DOMException && /^Not(Found|Readable)Error$/.test(error.name);
  return () => (gone ? words().unreadable(name) : words().failed(name, causeOf(error)));
}
