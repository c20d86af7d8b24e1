// From a file to its sound, refusing first what would not fit in memory.

import { clamp } from "../../music/numbers.ts";
import { Problem } from "../problem.ts";
import { words } from "../words.ts";
import { type Coding, layoutOf } from "./layout.ts";
import { folded, type Sound } from "./sound.ts";
import { wavHeader, wavSound } from "./wav.ts";

export const MAX_MINUTES = 35;
/** So many minutes of stereo at 48 kHz, as a browser decodes them. */
const MAX_KEPT_BYTES = MAX_MINUTES * 60 * 48000 * 2 * Float32Array.BYTES_PER_ELEMENT;
/** The browser must hold the whole of a file that it decodes, pictures and all. */
const MAX_COMPRESSED_MB = 1000;
const WAV_RATES = [4000, 384000] as const; // Hz: the core's limits
const DECODED_RATES = [8000, 96000] as const; // Hz: what every browser must offer
const PATIENCE_MS = 20_000;

function checkLength(name: string, seconds: number, bytesPerSecond: number): void {
  const minutes = Math.min(MAX_MINUTES, Math.floor(MAX_KEPT_BYTES / bytesPerSecond / 60));
  if (!seconds) throw new Problem(() => words().empty(name));
  if (seconds < minutes * 60 + 1) return;
  const dense = minutes < MAX_MINUTES;
  throw new Problem(() => words().tooLong(name, Math.ceil(seconds / 60), minutes, dense));
}

/** By the browser's player, which decodes nothing for it. NaN if the player cannot open it. */
async function secondsOf(file: Blob): Promise<number> {
  const player = new Audio();
  const address = URL.createObjectURL(file);
  let timer = 0;
  try {
    return await new Promise((resolve) => {
      timer = window.setTimeout(() => resolve(NaN), PATIENCE_MS);
      player.onerror = () => resolve(NaN);
      player.ondurationchange = () => {
        if (Number.isFinite(player.duration)) resolve(player.duration);
      };
      // What a browser recorded does not say its length, until one seeks past its end.
      player.onloadedmetadata = () => {
        if (player.duration === Infinity) player.currentTime = 1e7;
      };
      Object.assign(player, { preload: "metadata", src: address }).load();
    });
  } finally {
    clearTimeout(timer);
    player.removeAttribute("src");
    player.load();
    URL.revokeObjectURL(address);
  }
}

async function decoded(file: File, coding: Coding): Promise<Sound> {
  const rate = clamp(coding.rate, ...DECODED_RATES);
  const context = new OfflineAudioContext(1, 1, rate);
  const whole = await context.decodeAudioData(await file.arrayBuffer()).catch(() => {
    throw new Problem(() => words().undecodable(file.name));
  });
  checkLength(file.name, whole.duration, 1); // a header may understate it
  const delay = Math.min(Math.round(((coding.delay ?? 0) * rate) / coding.rate), whole.length - 1);
  const channel = (_: unknown, index: number) => whole.getChannelData(index).subarray(delay);
  const kept = folded(Array.from({ length: whole.numberOfChannels }, channel));
  const read = async (start: number, end: number) => kept.map((side) => side.slice(start, end));
  return { rate, length: whole.length - delay, kept, read };
}

/** Quickly checks a file, and gives the slow work of opening it. Both throw a Problem. */
export async function checkSound(file: File): Promise<() => Promise<Sound>> {
  const { name, size } = file;
  const wav = await wavHeader(file);
  if (wav) {
    if (wav.rate !== clamp(wav.rate, ...WAV_RATES))
      throw new Problem(() => words().undecodable(name));
    const bytesPerSecond = wav.rate * Math.min(wav.channels, 2) * Int16Array.BYTES_PER_ELEMENT;
    checkLength(name, wav.length / wav.rate, bytesPerSecond);
    return async () => wavSound(file, wav);
  }
  if (!size) throw new Problem(() => words().empty(name));
  const seconds = await secondsOf(file);
  if (Number.isNaN(seconds)) throw new Problem(() => words().undecodable(name));
  const coding = await layoutOf(file);
  const bytesPerSecond = coding.rate * coding.channels * Float32Array.BYTES_PER_ELEMENT;
  if (seconds) checkLength(name, seconds, bytesPerSecond); // WebKitGTK says 0 if it cannot tell
  if (size > MAX_COMPRESSED_MB * 1e6) {
    throw new Problem(() => words().tooLarge(name, MAX_COMPRESSED_MB));
  }
  return () => decoded(file, coding);
}
