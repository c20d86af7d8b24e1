// From a file to its sound, refusing first what is past a limit.

import { clamp } from "../../music/numbers.ts";
import { Problem } from "../problem.ts";
import { words } from "../words.ts";
import { CompressedSound } from "./compressed.ts";
import { Decoder } from "./decoder.ts";
import { countedSeconds, MAX_MINUTES, MAX_SECONDS, seemsTooLong } from "./length.ts";
import type { Sound } from "./sound.ts";
import { trackOf } from "./track.ts";
import { wavHeader, wavSound } from "./wav.ts";
import { checkWhole } from "./whole.ts";
import { soundWords } from "./words.ts";

export { MAX_MINUTES };

const RATES = [4000, 384000] as const; // Hz: the core's limits

export const tooLong = (name: string): Problem =>
  new Problem(() => soundWords().overLimit(name, MAX_MINUTES));

function checkRate(name: string, rate: number): void {
  if (rate !== clamp(rate, ...RATES)) throw new Problem(() => words().undecodable(name));
}

/** Quickly checks a file, and gives the slow work of opening it. Both throw a Problem. */
export async function checkSound(file: File): Promise<() => Promise<Sound>> {
  const { name } = file;
  const wav = await wavHeader(file);
  if (wav) checkRate(name, wav.rate);
  if (wav?.pcm) {
    const sound = wavSound(name, wav, wav.pcm);
    if (!sound.expectedSeconds) throw new Problem(() => words().empty(name));
    if (sound.expectedSeconds > MAX_SECONDS) throw tooLong(name);
    return async () => sound;
  }
  if (!file.size) throw new Problem(() => words().empty(name));
  if (wav && !wav.isMpeg) return await checkWhole(file, wav);

  const track = await trackOf(wav?.data ?? file);
  if (track && (await seemsTooLong(track))) throw tooLong(name);
  const decoder = track && (await Decoder.for(track));
  if (!track || !decoder) return await checkWhole(file, track ?? wav);
  checkRate(name, decoder.rate);
  return async () => {
    const seconds = await countedSeconds(track);
    if (seconds > MAX_SECONDS) throw tooLong(name);
    return new CompressedSound(name, track, decoder, seconds, wav?.isCut);
  };
}
