// A compressed track as blocks on the recording's own clock, as in pyhost/jondo/_audio/ffmpeg.py.

import type { EncodedPacket } from "mediabunny";
import { type Decoder, JITTER_S, USUAL_DELAYS } from "./decoder.ts";
import { type Ending, endingOf, preSkipOf } from "./length.ts";
import { type Run, runsOf } from "./runs.ts";
import { type Block, evenBlocks, type Sound } from "./sound.ts";
import { type Track, unlessDamaged } from "./track.ts";
import { soundWords } from "./words.ts";

const ROUNDING_S = 0.001; // Matroska's times are in whole milliseconds
const LONGEST_GAP_S = 600; // a longer leap is a clock that was reset, not sound that was lost
const SHORTFALL_S = 0.25; // a claimed length may include priming and padding

/** In s, of the encoder, where the file does not declare it. */
function usualDelay(track: Track, decoder: Decoder): number {
  const { codec, first } = track;
  if (codec === "opus") return preSkipOf(track) / track.rate;
  if (codec === "vorbis") return 0;
  const isLayer2 = codec === "mp3" && ((first.data[1] ?? 0) & 6) === 4;
  const delays: Record<string, number> = USUAL_DELAYS;
  return (delays[isLayer2 ? "mp2" : (codec ?? "")] ?? 0) / decoder.rate;
}

/** In s on the track's clock: the recording's time 0. */
async function originOf(track: Track, decoder: Decoder): Promise<number> {
  const { timestamp, duration } = track.first;
  const [picture] = await track.audio.input.getVideoTracks();
  const shown = picture && (await unlessDamaged(picture.getFirstTimestampOrNull()));
  if (typeof shown === "number" && timestamp > Math.max(shown, 0) + ROUNDING_S)
    return Math.max(shown, 0);
  if (track.codec === "vorbis") return timestamp + duration; // its first packet has no sound
  const usual = timestamp + usualDelay(track, decoder);
  const isDeclared =
    timestamp < 0 && (track.container !== "matroska" || Math.abs(usual) > ROUNDING_S);
  return isDeclared ? 0 : usual;
}

/** Made apart from the reading, so that it holds on to no packets and no samples. */
function rereader(
  decoder: Decoder,
  runs: [before: Run["again"] | undefined, own: Run["again"]],
  [start, end]: [number, number],
): Block["again"] {
  return async () => {
    const before = decoder.settling((await runs[0]?.()) ?? []);
    const { sides } = await decoder.decode(before, await runs[1]());
    return sides.map((side) => side.subarray(start, end));
  };
}

export class CompressedSound implements Sound {
  readonly rate: number;
  readonly channels: number;
  readonly warnings: (() => string)[] = [];
  private length = 0; // samples so far
  private damagedAt?: number; // s

  /** `isCut` is the word of a WAV file around the track. */
  constructor(
    private readonly name: string,
    private readonly track: Track,
    private readonly decoder: Decoder,
    readonly expectedSeconds: number,
    private isCut = false,
  ) {
    this.rate = decoder.rate;
    this.channels = decoder.channels;
  }

  async *blocks(): AsyncGenerator<Block> {
    const { track, decoder, rate } = this;
    const ending = await endingOf(track);
    let origin = await originOf(track, decoder);
    // Samples from time 0 to the next that is decoded: below 0 during the priming.
    let position = Math.round((track.first.timestamp - origin) * rate);
    let settling: readonly EncodedPacket[] = [];
    let previous: Run["again"] | undefined;
    const runs = runsOf(track, () => {
      this.isCut = true;
    });
    for (let run = (await runs.next()).value as Run | undefined; run; ) {
      const next: Run | undefined = (await runs.next()).value;
      const gap = run.time - origin - position / rate;
      const isGap = gap > (run.followsLoss ? ROUNDING_S : JITTER_S) && gap < LONGEST_GAP_S;
      if (isGap || run.followsLoss) {
        this.damagedAt ??= Math.max(position, 0) / rate;
        [settling, previous] = [[], undefined];
      }
      if (isGap) position += Math.round(gap * rate);
      else if (Math.abs(gap) > JITTER_S) origin += gap;
      // Silence stands in for what is lost, so that what follows keeps its time.
      yield* this.silenceUntil(position);

      const { sides, damagedAt } = await decoder.decode(settling, run.packets);
      if (damagedAt !== undefined) this.damagedAt ??= Math.max(position + damagedAt, 0) / rate;
      const decoded = sides[0]?.length ?? 0;
      const padding = next ? 0 : this.paddingAt(origin + (position + decoded) / rate, ending);
      const [start, end] = [Math.max(-position, 0), decoded - padding];
      if (end > start) {
        this.length += end - start;
        const own = end - start === decoded ? sides : sides.map((side) => side.slice(start, end));
        yield { sides: own, again: rereader(decoder, [previous, run.again], [start, end]) };
      }
      position += decoded;
      settling = decoder.settling(run.packets);
      previous = settling.length ? run.again : undefined;
      run = next;
    }
    this.warn(ending.isCut || origin + position / rate < (ending.end ?? 0) - SHORTFALL_S);
  }

  private async *silenceUntil(position: number): AsyncGenerator<Block> {
    const missing = Math.max(position - this.length, 0);
    this.length += missing;
    yield* evenBlocks(missing, async (start, end) => this.decoder.silence(end - start));
  }

  /** In samples, of a track whose last packet ends at `time`. */
  private paddingAt(time: number, { end = time }: Ending): number {
    return time > end && time < end + SHORTFALL_S ? Math.round((time - end) * this.rate) : 0;
  }

  private warn(isShort: boolean): void {
    const { name, damagedAt } = this;
    const seconds = this.length / this.rate;
    const isCut = this.isCut || isShort;
    // The last second of a truncated file is damaged as a matter of course.
    if (damagedAt !== undefined && damagedAt < seconds - (isCut ? 1 : 0))
      this.warnings.push(() => soundWords().damaged(name, damagedAt));
    if (isCut) this.warnings.push(() => soundWords().truncated(name, seconds));
  }
}
