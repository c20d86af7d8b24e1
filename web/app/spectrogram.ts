// The picture behind the notes, made a tile at a time as the editor asks for it.

import { toHz } from "../music/notes.ts";
import { clamp } from "../music/numbers.ts";
import { pitchRange, type Result } from "../music/result.ts";
import type { Core } from "./core/client.ts";
import { Glimpses } from "./glimpses.ts";
import { FULL_SCALE, type Sound } from "./sound/sound.ts";
import type { SoundStore } from "./sound/store.ts";

const HARMONICS = 24; // semitones above the voice, shown on request
const ROWS = 320;
const WINDOW_S = 0.07;
const FINEST_STEP_S = 0.01;
const TILE = 256; // columns
const SHRINK = 3; // from one level to the next
const SCREEN = 1024; // columns: a level with fewer is the last
const RANGE_DB = 48;
const MOST_LIFT_DB = 15;
const SILENT_DB = -90;
const FINEST_GLIMPSE_S = FINEST_STEP_S * SHRINK ** 4;
const MOST_GLIMPSE_BYTES = 128e6;
const BRIEF_S = 100; // a shorter recording has too few glimpses to judge its levels by

const toDb = (power: number): number => 10 * Math.log10(power + 1e-14);

/** Where the picture's samples come from. */
export interface Heard {
  readonly store: SoundStore;
  readonly glimpses: Glimpses;
  /** The channels in which the singer was heard. */
  readonly channels: readonly number[];
}

/** Empty, at the step of the finest level whose windows fit in memory. */
export function glimpsesFor({ rate, channels, expectedSeconds }: Sound): Glimpses {
  const size = Math.round(WINDOW_S * rate);
  const bytes = size * channels * Int16Array.BYTES_PER_ELEMENT;
  let step = FINEST_GLIMPSE_S;
  while ((expectedSeconds / step) * bytes > MOST_GLIMPSE_BYTES) step *= SHRINK;
  return new Glimpses(step, size, rate);
}

/** The mean of the channels around each time, end to end. */
async function windowsAt(times: number[], heard: Heard): Promise<Float32Array> {
  const { store, glimpses, channels } = heard;
  const { size } = glimpses;
  const scale = 1 / channels.length / FULL_SCALE;
  const windows = new Float32Array(times.length * size);
  for (const [column, time] of times.entries()) {
    const sides = glimpses.at(time) ?? (await store.read(glimpses.startAt(time), size));
    for (const channel of channels) {
      const side = sides[channel] as Int16Array;
      for (let i = 0; i < size; i++)
        (windows[column * size + i] as number) += scale * (side[i] as number);
    }
  }
  return windows;
}

/** In s, for at most two tiles that span the recording. */
function overviewStep(duration: number, { step }: Glimpses): number {
  const even = duration / (2 * TILE);
  return duration < BRIEF_S ? even : Math.ceil(even / step) * step;
}

/** The level that is white in each row. Weak registers are lifted, such as the fundamental's. */
function whiteDb(overview: Float32Array, rowsInOctave: number): number[] {
  const columns = overview.length / ROWS;
  const loud = Array.from({ length: ROWS }, (_, row) => {
    const powers = new Float32Array(columns).map((_, column) => overview[column * ROWS + row] ?? 0);
    return toDb(powers.sort()[Math.floor(0.98 * columns)] ?? 0);
  });
  const peak = toDb(overview.reduce((most, power) => Math.max(most, power), 0));
  const least = Math.max(Math.max(...loud) - MOST_LIFT_DB, peak - 30, SILENT_DB);
  const reach = Math.round(rowsInOctave / 2);
  const around = (levels: number[]) =>
    levels.map((_, row) => levels.slice(Math.max(row - reach, 0), row + reach + 1));
  const highest = around(loud).map((near) => Math.max(least, ...near));
  return around(highest).map((near) => near.reduce((sum, db) => sum + db) / near.length);
}

function shaded(power: Float32Array, white: number[]): ImageData {
  const image = new ImageData(power.length / ROWS, ROWS);
  const pixels = new Uint32Array(image.data.buffer);
  for (const [row, top] of white.entries()) {
    for (let column = 0; column < image.width; column++) {
      const shade = clamp(1 + (toDb(power[column * ROWS + row] as number) - top) / RANGE_DB, 0, 1);
      pixels[row * image.width + column] = 0xff000000 + 0x010101 * Math.round(255 * shade * shade);
    }
  }
  return image;
}

export function spectrogramOf(result: Result, heard: Heard, core: Core) {
  const { store, glimpses } = heard;
  const [low, highestSung] = pitchRange(result);
  const range: [number, number] = [low, highestSung + HARMONICS];
  const [lowHz, highHz] = [toHz(low, result.tuning_hz), toHz(range[1], result.tuning_hz)];
  const grid = { rate: store.rate, windowSize: glimpses.size, lowHz, highHz, rows: ROWS };
  const power = async (first: number, count: number, step: number) => {
    const times = Array.from({ length: count }, (_, column) => (first + column) * step);
    return await core.call("ridges", await windowsAt(times, heard), grid);
  };

  let white: Promise<number[]> | undefined;
  async function tile(first: number, count: number, step: number): Promise<ImageBitmap> {
    const stride = overviewStep(result.duration, glimpses);
    white ??= power(0, Math.round(result.duration / stride), stride).then((overview) =>
      whiteDb(overview, (12 * ROWS) / (range[1] - low)),
    );
    const [powers, levels] = await Promise.all([power(first, count, step), white]);
    return await createImageBitmap(shaded(powers, levels));
  }

  const levels = [];
  for (let step = FINEST_STEP_S; ; step *= SHRINK) {
    const columns = Math.ceil(result.duration / step) + 1;
    const tiles = Array.from({ length: Math.ceil(columns / TILE) }, (_, index) => {
      return () => tile(index * TILE, Math.min(TILE, columns - index * TILE), step);
    });
    levels.push({ start: -step / 2, step, tileColumns: TILE, tiles });
    if (columns <= SCREEN) return { range, levels };
  }
}
