// What the lesson needs of the app: a microphone, the core, and a place for takes.

import type { TakeFacts } from "../formats/lesson.ts";
import type { Extent } from "../music/form.ts";
import type { Result } from "../music/result.ts";
import type { Tape } from "../player/tape.ts";
import type { CoreCompare } from "../study/comparison.ts";

/** A take that was sung here has no `singer`. */
export interface KeptTake extends TakeFacts {
  readonly id: string;
  readonly time: number; // ms since 1970
}

export interface Recorder {
  stop(): void;
  /** Once it has ended and is stored; nothing if no sound came. */
  readonly take: Promise<KeptTake | undefined>;
}

export interface Transcribed {
  readonly result: Result;
  readonly tape: Tape;
}

/** For each frame: Hz, or 0; and the RMS, 1 at full scale. */
export interface Tracked {
  readonly pitch: Float32Array;
  readonly level?: Float32Array;
}

export interface Studio {
  /** Those of this recording, the oldest first. It is another list whenever one has changed. */
  readonly takes: readonly KeptTake[];
  /** Called whenever they have. */
  onChange(): void;
  /** Must be called in answer to the user. Throws if there is no microphone to be had. */
  record(facts: TakeFacts, onSound: (samples: Int16Array, rate: number) => void): Promise<Recorder>;
  trackPitch(samples: Int16Array, rate: number): Promise<Tracked>;
  /** With the master's detail and model, so that both are written alike. */
  transcribe(take: KeptTake, master: Result): Promise<Transcribed>;
  readonly compare: CoreCompare;
  /** Returns how to bring it back. */
  delete(take: KeptTake): () => void;
  move(take: KeptTake, line: Extent): Promise<void>;
  /** What to tell the user of anything that these throw. */
  explain(error: unknown): () => string;
}
