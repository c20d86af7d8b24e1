// The ways in which a browser turns packets into samples. Each call starts a new decoder.

import type { EncodedPacket, OutputFormat } from "mediabunny";
import { joined } from "../../formats/bytes.ts";
import { clamp } from "../../music/numbers.ts";
import { pcmChannels, pcmOf } from "./pcm.ts";
import { floats } from "./pool.ts";
import { SURE_RATES } from "./sound.ts";
import { mediabunny, type Track } from "./track.ts";

export interface Decoded {
  readonly rate: number; // Hz
  readonly channels: Float32Array[];
}

/** Rejects if the browser lacks the codec, and may if a packet is damaged. */
export type Engine = (track: Track, packets: readonly EncodedPacket[]) => Promise<Decoded>;

/** With nothing for the browser to trim, since browsers differ on whether they do. */
function plainConfig({ codec, config }: Track): AudioDecoderConfig {
  if (!config) throw new Error("unknown codec");
  if (!(config.description instanceof Uint8Array)) return config;
  const description = config.description.slice();
  if (codec === "opus") description.fill(0, 10, 12); // the pre-skip
  if (codec === "flac") description.fill(0, 22); // the length and the checksum
  return { ...config, description };
}

const pcm: Engine = async ({ codec, rate, channels }, packets) => {
  const kind = pcmOf(codec);
  if (!kind) throw new Error("not PCM");
  const view = new DataView(joined(packets.map(({ data }) => data)).buffer);
  return { rate, channels: pcmChannels(view, kind, channels) };
};

const webCodecs: Engine = async (track, packets) => {
  const frames: AudioData[] = [];
  // An error also rejects `flush`.
  const decoder = new AudioDecoder({ output: (frame) => frames.push(frame), error: () => {} });
  try {
    decoder.configure(plainConfig(track));
    const start = packets[0]?.timestamp ?? 0;
    for (const { data, timestamp } of packets) {
      const microseconds = Math.round(1e6 * (timestamp - start));
      decoder.decode(new EncodedAudioChunk({ type: "key", data, timestamp: microseconds }));
    }
    await decoder.flush();
    const { sampleRate = track.rate, numberOfChannels = 1 } = frames.at(-1) ?? {};
    const length = frames.reduce((sum, frame) => sum + frame.numberOfFrames, 0);
    const channels = Array.from({ length: numberOfChannels }, (_, channel) => {
      const samples = floats(length);
      let at = 0;
      for (const frame of frames.filter(({ numberOfFrames }) => numberOfFrames)) {
        const planeIndex = Math.min(channel, frame.numberOfChannels - 1);
        frame.copyTo(samples.subarray(at), { planeIndex, format: "f32-planar" });
        at += frame.numberOfFrames;
      }
      return samples;
    });
    return { rate: sampleRate, channels };
  } finally {
    for (const frame of frames) frame.close();
    if (decoder.state !== "closed") decoder.close();
  }
};

/** Web Audio gives the rate that it is asked for, and only a file's own leaves the samples alone. */
export async function decodeFile(bytes: ArrayBuffer, rate: number): Promise<Decoded> {
  let context: OfflineAudioContext;
  try {
    context = new OfflineAudioContext(1, 1, rate);
  } catch {
    context = new OfflineAudioContext(1, 1, clamp(rate, ...SURE_RATES));
  }
  const sound = await context.decodeAudioData(bytes);
  const channel = (_: unknown, index: number) => sound.getChannelData(index);
  return {
    rate: sound.sampleRate,
    channels: Array.from({ length: sound.numberOfChannels }, channel),
  };
}

/** Web Audio takes only whole files. MP3 and FLAC packets make one by standing in a row. */
const asBareFile: Engine = async (track, packets) => {
  if (track.codec !== "mp3" && track.codec !== "flac") throw new Error("needs a container");
  const header = track.codec === "flac" ? [plainConfig(track).description as Uint8Array] : [];
  return await decodeFile(
    joined([...header, ...packets.map(({ data }) => data)]).buffer,
    track.rate,
  );
};

function asFileOf(name: `${"Adts" | "Ogg" | "WebM" | "Mp4"}OutputFormat`): Engine {
  return async (track, packets) => {
    const library = await mediabunny();
    const [format, target]: [OutputFormat, InstanceType<typeof library.BufferTarget>] = [
      new library[name](),
      new library.BufferTarget(),
    ];
    const output = new library.Output({ format, target });
    const source = new library.EncodedAudioPacketSource(track.codec ?? "aac");
    const decoderConfig = plainConfig(track);
    output.addAudioTrack(source);
    await output.start();
    let timestamp = 0;
    for (const packet of packets) {
      await source.add(packet.clone({ timestamp, type: "key" }), { decoderConfig });
      timestamp += packet.duration;
    }
    await output.finalize();
    return await decodeFile(target.buffer as ArrayBuffer, track.rate);
  };
}

/** WebKitGTK's WebCodecs crashes the page on some files, and hangs on others. Safari's is untried. */
const IS_WEBKIT = /^(?!.*Chrome\/).*AppleWebKit/.test(navigator.userAgent);

/** The best first. */
export const ENGINES: readonly Engine[] = [
  pcm,
  ...(IS_WEBKIT ? [] : [webCodecs]),
  asBareFile,
  asFileOf("AdtsOutputFormat"),
  asFileOf("OggOutputFormat"),
  asFileOf("WebMOutputFormat"),
  asFileOf("Mp4OutputFormat"),
];
