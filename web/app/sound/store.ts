// The sound after its analysis, for playing and drawing. A few minutes of it are in memory, in
// 16 bits. The rest is read from the file again when it is wanted.

import { recycle } from "./pool.ts";
import { type Block, type Samples, type Sound, toInt16 } from "./sound.ts";

const WHOLE_BYTES = 56e6; // five minutes of stereo at 44.1 kHz
/** Of a longer recording, whose analysis needs the room. */
const PART_BYTES = 16e6;

interface Place {
  readonly start: number; // samples
  readonly end: number;
  readonly again: Block["again"];
}

const compact = (side: Samples) => (side instanceof Int16Array ? side.slice() : toInt16(side));

export class SoundStore {
  readonly rate: number; // Hz
  readonly channels: number;
  length = 0; // samples
  private readonly mostBytes: number;
  private readonly places: Place[] = [];
  /** A map keeps its order, so the first key is the one that was used longest ago. */
  private readonly kept = new Map<Place, Int16Array[]>();
  private keptBytes = 0;
  private readonly loading = new Map<Place, Promise<Int16Array[]>>();

  constructor({ rate, channels, expectedSeconds }: Sound) {
    this.rate = rate;
    this.channels = channels;
    const bytes = (expectedSeconds + 1) * rate * channels * Int16Array.BYTES_PER_ELEMENT;
    this.mostBytes = bytes < WHOLE_BYTES ? WHOLE_BYTES : PART_BYTES;
  }

  /** The next block. It is the opening that stays, since the editor starts there. */
  add({ sides, again }: Block): void {
    const place = { start: this.length, end: this.length + (sides[0]?.length ?? 0), again };
    this.places.push(place);
    this.length = place.end;
    if (this.keptBytes + this.bytesOf(place) <= this.mostBytes)
      this.keep(place, sides.map(compact));
  }

  /** Each channel from sample `start`, with silence outside the recording. */
  async read(start: number, length: number): Promise<Int16Array[]> {
    const places = this.placesIn(start, length);
    const blocks = await Promise.all(places.map((place) => this.used(place) ?? this.load(place)));
    return this.excerpt(start, length, places, blocks);
  }

  /** The same, or nothing if it is not all in memory. */
  peek(start: number, length: number): Int16Array[] | undefined {
    const places = this.placesIn(start, length);
    const blocks = places.map((place) => this.used(place));
    if (blocks.every((block) => block !== undefined))
      return this.excerpt(start, length, places, blocks);
  }

  private placesIn(start: number, length: number): Place[] {
    return this.places.filter((place) => place.end > start && place.start < start + length);
  }

  private excerpt(start: number, length: number, places: Place[], blocks: Int16Array[][]) {
    return Array.from({ length: this.channels }, (_, channel) => {
      const samples = new Int16Array(length);
      for (const [index, place] of places.entries()) {
        const offset = start - place.start;
        const part = blocks[index]?.[channel]?.subarray(Math.max(offset, 0), offset + length);
        samples.set(part ?? [], Math.max(-offset, 0));
      }
      return samples;
    });
  }

  private bytesOf({ start, end }: Place): number {
    return (end - start) * this.channels * Int16Array.BYTES_PER_ELEMENT;
  }

  private used(place: Place): Int16Array[] | undefined {
    const sides = this.kept.get(place);
    if (sides && this.kept.delete(place)) this.kept.set(place, sides);
    return sides;
  }

  private keep(place: Place, sides: Int16Array[]): Int16Array[] {
    this.keptBytes += this.bytesOf(place);
    for (const old of this.kept.keys()) {
      if (this.keptBytes <= this.mostBytes) break;
      this.kept.delete(old);
      this.keptBytes -= this.bytesOf(old);
    }
    this.kept.set(place, sides);
    return sides;
  }

  private load(place: Place): Promise<Int16Array[]> {
    const loading =
      this.loading.get(place) ??
      place
        .again()
        .then((sides) => {
          const kept = this.keep(place, sides.map(compact));
          recycle(sides);
          return kept;
        })
        .finally(() => this.loading.delete(place));
    this.loading.set(place, loading);
    return loading;
  }
}
