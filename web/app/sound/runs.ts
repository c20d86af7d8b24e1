// A track's packets in runs of a few seconds, going on past damage.

import type { EncodedPacket } from "mediabunny";
import { FrameFollower, restAfter } from "./frames.ts";
import { BLOCK } from "./sound.ts";
import { endOf, isBare, type Track, unlessDamaged } from "./track.ts";

const LEAP_S = 0.05;
const SEARCH_STEP_S = 0.25;

export interface Run {
  readonly packets: readonly EncodedPacket[];
  readonly time: number; // s, on the track's clock
  /** Something was lost just before it. */
  readonly followsLoss: boolean;
  /** Reads the packets from the file once more. */
  readonly again: () => Promise<EncodedPacket[]>;
}

/** From `first` on, until the end or until damage that stops Mediabunny. */
async function* packetsFrom(track: Track, first: EncodedPacket | null) {
  for (
    let packet = first;
    packet;
    packet = await unlessDamaged(track.packets.getNextPacket(packet))
  )
    yield packet;
}

/** Finds packets by their time, since to keep one would keep all that was read with it. */
function rereader(track: Track, time: number, count: number, kept?: EncodedPacket): Run["again"] {
  return async () => {
    const packets = [];
    for await (const packet of packetsFrom(track, kept ?? (await track.packets.getPacket(time))))
      if (packets.push(packet) === count) break;
    return packets;
  };
}

/** Those of one unbroken stretch. `shift`, in s, puts its times on the whole track's clock. */
async function* runsFrom(
  track: Track,
  first: EncodedPacket,
  shift: number,
  follower?: FrameFollower,
): AsyncGenerator<Run> {
  let packets: EncodedPacket[] = [];
  let followsLoss = false;
  const run = (start: EncodedPacket): Run => {
    // An Ogg packet has bytes of its own, and after a loss its counted time is not its page's.
    const kept = track.container === "ogg" ? start : undefined;
    const again = rereader(track, start.timestamp, packets.length, kept);
    return { packets, time: start.timestamp + shift, followsLoss, again };
  };
  for await (const packet of packetsFrom(track, first)) {
    const isAfterJunk = (await follower?.pass(packet)) ?? false;
    const [start, last, earlier] = [packets[0], packets.at(-1), packets.at(-2)];
    if (start && last) {
      const step = packet.timestamp - last.timestamp;
      const isFull = step > 0 && packet.timestamp - start.timestamp > BLOCK / track.rate;
      if (isFull || isAfterJunk || step > (earlier ?? last).duration + LEAP_S) {
        yield run(start);
        [packets, followsLoss] = [[], isAfterJunk];
      }
    }
    packets.push(packet);
  }
  if (packets[0]) yield run(packets[0]);
}

/** The first packet that seeking finds beyond the one at which reading stopped. */
async function packetBeyond(track: Track, last: EncodedPacket): Promise<EncodedPacket | null> {
  const isBeyond = (packet: EncodedPacket | null) =>
    packet && packet.sequenceNumber > last.sequenceNumber && packet.timestamp > last.timestamp;
  const final = await unlessDamaged(track.packets.getPacket(Infinity));
  if (!final || !isBeyond(final)) return null;
  let [early, late, found] = [last.timestamp, final.timestamp, final];
  while (late - early > SEARCH_STEP_S) {
    const middle = (early + late) / 2;
    const packet = await unlessDamaged(track.packets.getPacket(middle));
    if (packet && isBeyond(packet)) [late, found] = [middle, packet];
    else early = middle;
  }
  return found;
}

/** Calls `onBreak` if sound is left that cannot be read: that of a joined file at another rate. */
export async function* runsOf(whole: Track, onBreak: () => void): AsyncGenerator<Run> {
  let [track, first, shift] = [whole, whole.first, 0];
  let follower = isBare(whole) ? new FrameFollower(whole, 0) : undefined;
  for (let isResumed = false; ; isResumed = true) {
    let last = first;
    for await (const run of runsFrom(track, first, shift, follower)) {
      yield isResumed && run.packets[0] === first ? { ...run, followsLoss: true } : run;
      last = run.packets.at(-1) ?? last;
    }
    if (!follower) {
      const beyond = await packetBeyond(track, last);
      if (!beyond) return;
      first = beyond;
      continue;
    }
    // A last FLAC packet takes in whatever comes after it.
    const from = follower.position - (whole.container === "flac" ? last.byteLength : 0);
    const rest = await restAfter(whole, from, last.timestamp + shift + last.duration / 2);
    if (!rest) return;
    if (rest.track.rate !== whole.rate) return onBreak();
    ({ track } = rest);
    first = track.first;
    shift = (rest.time ?? endOf(last) + shift) - first.timestamp;
    follower = new FrameFollower(whole, rest.position);
  }
}
