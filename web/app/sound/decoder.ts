// Exactly the samples of some packets, from anywhere in a track, in any browser.
//
// A decoder needs the packets before them to settle. Those are decoded twice, alone and with the
// rest, and the difference in length is the rest's, whatever the browser trims from the start.

import type { EncodedPacket } from "mediabunny";
import { unpacked } from "../contents.ts";
import { type Decoded, ENGINES, type Engine } from "./engines.ts";
import { pcmOf } from "./pcm.ts";
import { floats, recycle } from "./pool.ts";
import { folded } from "./sound.ts";
import { endOf, type Track, trackOf } from "./track.ts";

type Packets = readonly EncodedPacket[];

/** In s. It covers an MP3's store of bits, and lets Opus converge. */
const SETTLING_S = 0.5;
const OPENING_PACKETS = 40;
export const JITTER_S = 0.1; // timestamps in most containers are this rough
const SHORTEST_LOSS_S = 0.05;
/** Samples by which the usual encoder and decoder delay the sound: see docs/audio.md. */
export const USUAL_DELAYS = { mp3: 1105, mp2: 481, aac: 1024, ac3: 256, eac3: 256 };
/** Samples: where scripts/build_web.py puts the click of each probe. */
const CLICK = 8192;

/** Samples that a browser takes off the start of what it decodes, and adds to the end. */
interface Habits {
  readonly dropped: number;
  readonly added: number;
}

const lengthOf = ({ channels }: Decoded): number => channels[0]?.length ?? 0;

/** What they must hold, however rough their times. Most codecs' packets are of one length. */
function leastSeconds(packets: Packets): number {
  const span = (packets.at(-1)?.timestamp ?? 0) - (packets[0]?.timestamp ?? 0);
  const shortest = packets.reduce((least, { duration }) => Math.min(least, duration), JITTER_S);
  return Math.max(span - JITTER_S, (packets.length - 0.5) * shortest);
}

async function openingOf(track: Track): Promise<Packets> {
  const packets = [];
  for await (const packet of track.packets.packets())
    if (packets.push(packet) === OPENING_PACKETS) break;
  return packets;
}

/** Measured on a click, since some decoders take an encoder's usual delay off unasked. */
async function habitsOf(engine: Engine, { codec }: Track): Promise<Habits> {
  if (codec !== "mp3" && codec !== "aac") return { dropped: 0, added: 0 };
  const probe = (await trackOf(new Blob([await unpacked(`click-${codec}`)]))) as Track;
  const packets = await openingOf(probe);
  const [samples = new Float32Array()] = (await engine(probe, packets)).channels;
  const click = samples.indexOf(samples.reduce((a, b) => Math.max(a, b)));
  const dropped = CLICK + USUAL_DELAYS[codec] - click;
  const whole = Math.round(packets.length * probe.first.duration * probe.rate);
  return { dropped, added: Math.max(samples.length + dropped - whole, 0) };
}

export interface Piece {
  readonly sides: Float32Array[];
  /** In samples from its start: where silence first stands in for packets that would not decode. */
  readonly damagedAt?: number;
}

export class Decoder {
  private constructor(
    private readonly track: Track,
    private readonly engine: Engine,
    private readonly habits: Habits,
    readonly rate: number,
    readonly channels: number,
  ) {}

  /** Nothing if this browser cannot decode the track's opening. */
  static async for(track: Track): Promise<Decoder | undefined> {
    const opening = await openingOf(track).catch(() => [track.first]);
    // The last may be cut short, and any may be damaged.
    for (const packets of [opening, opening.slice(0, opening.length >> 1)]) {
      for (const engine of ENGINES) {
        try {
          const sound = await engine(track, packets);
          if (!lengthOf(sound)) continue;
          const channels = Math.min(sound.channels.length, 2);
          return new Decoder(track, engine, await habitsOf(engine, track), sound.rate, channels);
        } catch {
          // The next may do it.
        }
      }
    }
  }

  /** The last of these packets, as many as those that follow depend on. */
  settling(packets: Packets): Packets {
    const { codec } = this.track;
    const last = packets.at(-1);
    if (!last || codec === "flac" || pcmOf(codec)) return [];
    return packets.filter((packet) => endOf(packet) > last.timestamp - SETTLING_S);
  }

  /** In samples. A Vorbis decoder gives nothing for its first packet. */
  unheard([first, second]: Packets): number {
    if (this.track.codec !== "vorbis" || !first) return this.habits.dropped;
    return Math.round(((second?.timestamp ?? endOf(first)) - first.timestamp) * this.rate);
  }

  /** `before` are the packets that come just before, if there are any. */
  async decode(before: Packets, packets: Packets): Promise<Piece> {
    const [first, last] = [packets[0], packets.at(-1)];
    if (!first || !last) return { sides: this.silence(0) };
    let sides = await this.attempt(before, packets).catch(() => undefined);
    // The damage may lie in those before.
    if (before.length) sides ??= await this.attempt([], packets).catch(() => undefined);
    if (sides) return { sides };
    const seconds = endOf(last) - first.timestamp;
    if (packets.length === 1 || seconds < SHORTEST_LOSS_S)
      return { sides: this.silence(Math.round(seconds * this.rate)), damagedAt: 0 };
    // Halving finds the bad packets, and keeps the rest.
    const early = packets.slice(0, packets.length >> 1);
    const a = await this.decode(before, early);
    const b = await this.decode(this.settling([...before, ...early]), packets.slice(early.length));
    const middle = a.sides[0]?.length ?? 0;
    const whole = this.silence(middle + (b.sides[0]?.length ?? 0));
    for (const [index, side] of whole.entries()) {
      side.set(a.sides[index] ?? []);
      side.set(b.sides[index] ?? [], middle);
    }
    const damagedAt = a.damagedAt ?? (b.damagedAt === undefined ? undefined : middle + b.damagedAt);
    return { sides: whole, damagedAt };
  }

  silence(length: number): Float32Array[] {
    return Array.from({ length: this.channels }, () => floats(length));
  }

  private async attempt(before: Packets, packets: Packets): Promise<Float32Array[]> {
    const { track, engine, rate } = this;
    const { added } = this.habits;
    const [alone, sound] = await Promise.all([
      before.length ? engine(track, before) : undefined,
      engine(track, [...before, ...packets]),
    ]);
    const start = alone ? lengthOf(alone) - added : -this.unheard(packets);
    const end = lengthOf(sound) - added;
    // Some decoders stop at damage, or skip it, without an error.
    if (sound.rate !== rate || end - start < leastSeconds(packets) * rate)
      throw new Error("damaged");
    const heard = folded(sound.channels.map((one) => one.subarray(Math.max(start, 0), end)));
    const sides = this.silence(end - start);
    for (const [index, side] of sides.entries())
      side.set(heard[index] ?? heard[0] ?? [], Math.max(-start, 0));
    recycle(sound.channels);
    return sides;
  }
}
