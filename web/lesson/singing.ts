// One take, from the microphone's opening until the pupil stops.

import { FRAME_RATE } from "../music/curve.ts";
import type { SungLine } from "../music/lines.ts";
import { endOf } from "../music/notes.ts";
import { CLIPPING, peakOf, WARNING_S } from "../player/level.ts";
import { Fitting, startOf } from "./fitting.ts";
import type { Listening } from "./listening.ts";
import { LiveCurve } from "./live-curve.ts";
import { curveIn, notesOf, type Point } from "./picture.ts";
import type { KeptTake, Studio } from "./studio.ts";

const COUNT_IN_S = 1.5; // of the master, before one sings along
const WAIT_S = 8; // for the singing to begin
const END_S = 1.2; // of silence after the whole line, beyond the master's longest rest
const GIVEN_UP_S = 3; // of silence after a part of it
const WHOLE = 0.7; // of the line's length
const LONGEST = 3; // times the line's length: a noisy room may never fall silent

export class Singing {
  state: "allow" | "singNow" | "tooLoud" | "judging" = "allow";
  /** The pupil's curve so far, in the master's time and key. */
  curve: readonly Point[] = [];
  /** Nothing if no sound came. It rejects if the microphone cannot be used. */
  readonly take: Promise<KeptTake | undefined>;
  private readonly live: LiveCurve;
  private readonly fitting: Fitting;
  private readonly longestRest: number; // s, at the speed that is played
  private readonly stopped = new AbortController();
  private clippedAt = -Infinity; // s
  private masterAtStart?: number; // s

  /** With `isAlong`, the master is played meanwhile. */
  constructor(
    private readonly listening: Listening,
    private readonly line: SungLine,
    private readonly isAlong: boolean,
    studio: Studio,
    private readonly onChange: () => void,
  ) {
    const { result, speed } = listening;
    const notes = notesOf(result, line);
    const rests = notes.map((note, i) => (notes[i + 1]?.onset ?? 0) - endOf(note));
    this.longestRest = Math.max(0, ...rests) / speed;
    this.fitting = new Fitting(curveIn(result, [line.start, line.end]), speed);
    this.live = new LiveCurve(studio, () => this.follow());
    listening.choose(listening.index);
    this.take = this.record(studio);
  }

  stop(): void {
    this.stopped.abort();
  }

  private async record(studio: Studio): Promise<KeptTake | undefined> {
    const { listening, line } = this;
    const facts = { start: line.start, end: line.end, key: listening.key, speed: listening.speed };
    const { signal } = this.stopped;
    const stopped = new Promise<void>((done) => signal.addEventListener("abort", () => done()));
    const opening = studio.record(facts, (samples, rate) => this.hear(samples, rate));
    // The browser's question may be answered late or never, and must not hold the screen.
    Promise.all([opening, stopped]).then(
      ([late]) => late.stop(),
      () => {},
    );
    const recorder = await Promise.race([opening, stopped]);
    if (!recorder) return undefined;
    if (this.isAlong) listening.accompany(COUNT_IN_S * listening.speed);
    try {
      return await recorder.take;
    } finally {
      this.state = "judging";
      listening.choose(listening.index);
    }
  }

  private hear(samples: Int16Array, rate: number): void {
    const { live } = this;
    const { player, speed } = this.listening;
    live.add(samples, rate);
    if (peakOf(samples) >= CLIPPING) this.clippedAt = live.seconds;
    this.state = live.seconds - this.clippedAt < WARNING_S ? "tooLoud" : "singNow";
    // The loudspeaker may start late, so this is settled only as the line begins.
    if (
      player.playing &&
      (this.masterAtStart === undefined || player.time < this.line.start + 0.3)
    ) {
      this.masterAtStart = player.time - live.seconds * speed;
    }
    if (this.isOver) this.stop();
    this.onChange();
  }

  private follow(): void {
    this.curve = this.fitting.over(this.live.frames, this.masterAtStart);
    this.onChange();
  }

  private get isOver(): boolean {
    const { frames, seconds } = this.live;
    const { player, speed } = this.listening;
    const length = this.line.end - this.line.start;
    if (seconds > (LONGEST * length) / speed + WAIT_S) return true;
    if (player.playing) return false;
    const start = startOf(frames);
    // Sound that has not been tracked yet must not count as silence.
    const now = frames.length / FRAME_RATE;
    if (start === undefined) return now > WAIT_S;
    const end = (frames.findLastIndex(Boolean) + 1) / FRAME_RATE;
    const isWhole = end - start / FRAME_RATE > (WHOLE * length) / speed;
    return now - end > this.longestRest + (isWhole ? END_S : GIVEN_UP_S);
  }
}
