// The last resort, for a format that only the browser knows, such as ALAC in Safari or FLAC in Ogg.
// It decodes the whole file at once, so the limits are lower.

import { textOf, viewOf } from "../../formats/bytes.ts";
import { Problem } from "../problem.ts";
import { words } from "../words.ts";
import { decodeFile } from "./engines.ts";
import { evenBlocks, folded, type Sound, toInt16 } from "./sound.ts";
import { soundWords } from "./words.ts";

interface Layout {
  readonly rate: number; // Hz
  readonly channels: number;
}

const USUAL: Layout = { rate: 48000, channels: 2 };
const MOST_MINUTES = 35;
const MOST_SAMPLES = MOST_MINUTES * 60 * USUAL.rate * USUAL.channels; // 800 MB of floats
/** The browser must hold the whole file, pictures and all. */
const MOST_MB = 1000;
const PATIENCE_MS = 20_000;

/** By the browser's player, which decodes nothing. NaN if it cannot open it; 0 if it cannot tell. */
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

async function oggFlacLayout(file: Blob): Promise<Layout | undefined> {
  const head = await viewOf(file, 0, 100);
  const [before] = /^OggS.*?(?=fLaC.{18})/s.exec(textOf(head)) ?? [];
  const bits = before && head.getUint32(before.length + 18);
  return bits ? { rate: bits >>> 12, channels: ((bits >> 9) & 7) + 1 } : undefined;
}

/** Apart from the decoding, so that the floats are let go. */
function soundOf(sides: Int16Array[], rate: number): Sound {
  const length = sides[0]?.length ?? 0;
  const read = async (start: number, end: number) => sides.map((side) => side.slice(start, end));
  const blocks = () => evenBlocks(length, read);
  return { rate, channels: sides.length, expectedSeconds: length / rate, warnings: [], blocks };
}

/** As `checkSound`. `known` is what the file's header says, if it could be read. */
export async function checkWhole(file: File, known?: Layout): Promise<() => Promise<Sound>> {
  const { name } = file;
  const undecodable = new Problem(() => words().undecodable(name));
  const seconds = await secondsOf(file);
  if (Number.isNaN(seconds)) throw undecodable;
  const { rate, channels } = known ?? (await oggFlacLayout(file)) ?? USUAL;
  const minutes = Math.min(MOST_MINUTES, Math.floor(MOST_SAMPLES / rate / channels / 60));
  if (seconds > minutes * 60 + 1)
    throw new Problem(() => soundWords().overLimitOfFormat(name, minutes));
  if (file.size > MOST_MB * 1e6) throw new Problem(() => words().tooLarge(name, MOST_MB));
  return async () => {
    const whole = await decodeFile(await file.arrayBuffer(), rate).catch(() => {
      throw undecodable;
    });
    return soundOf(folded(whole.channels).map(toInt16), whole.rate);
  };
}
