// The sound track of a compressed file, as Mediabunny finds it.

import type { AudioCodec, EncodedPacket, EncodedPacketSink, InputAudioTrack } from "mediabunny";
import { readingAhead } from "../../formats/bytes.ts";
import { unpackedModule } from "../contents.ts";

const CACHE_BYTES = 2 << 20;

type Library = typeof import("./mediabunny.ts");

let loaded: Promise<Library> | undefined;

export function mediabunny(): Promise<Library> {
  loaded ??= unpackedModule<Library>("mediabunny");
  return loaded;
}

/** The first three are bare: frames one after another, whose times are counted. */
export type Container = "mp3" | "adts" | "flac" | "ogg" | "matroska" | "mp4";

export interface Track {
  readonly file: Blob;
  readonly container: Container;
  readonly audio: InputAudioTrack;
  readonly packets: EncodedPacketSink;
  readonly first: EncodedPacket;
  /** Nothing for a codec that Mediabunny does not know, such as ALAC. */
  readonly codec: AudioCodec | null;
  readonly config: AudioDecoderConfig | null;
  readonly rate: number; // Hz, as the container says
  readonly channels: number;
}

export const isBare = ({ container }: Track): boolean => /mp3|adts|flac/.test(container);

export const endOf = (packet: EncodedPacket): number => packet.timestamp + packet.duration;

/** Nothing in place of Mediabunny's error at damage. A file that cannot be read still throws. */
export function unlessDamaged<Value>(work: Promise<Value>): Promise<Value | null> {
  return work.catch((error) => {
    if (error instanceof DOMException) throw error;
    return null;
  });
}

/** The default track, or else the first. Nothing if the file has none, or is of another kind. */
export async function trackOf(file: Blob): Promise<Track | null> {
  const { ADTS, FLAC, MATROSKA, MP3, MP4, OGG, QTFF, WEBM, ...library } = await mediabunny();
  const containers = new Map<object, Container>([
    [MP3, "mp3"],
    [ADTS, "adts"],
    [FLAC, "flac"],
    [OGG, "ogg"],
    [MATROSKA, "matroska"],
    [WEBM, "matroska"],
  ]);
  async function find(): Promise<Track | null> {
    const source = new library.CustomSource({
      getSize: () => file.size,
      read: readingAhead(file),
      prefetchProfile: "fileSystem",
      maxCacheSize: CACHE_BYTES,
    });
    const formats = [MP4, QTFF, MATROSKA, WEBM, OGG, FLAC, MP3, ADTS];
    const input = new library.Input({ source, formats });
    const tracks = await input.getAudioTracks();
    const marks = await Promise.all(tracks.map((each) => each.getDisposition()));
    const audio = tracks.find((_, index) => marks[index]?.default) ?? tracks[0];
    const packets = audio && new library.EncodedPacketSink(audio);
    const first = await packets?.getFirstPacket();
    if (!audio || !packets || !first) return null;
    return {
      file,
      container: containers.get(await input.getFormat()) ?? "mp4",
      audio,
      packets,
      first,
      codec: await audio.getCodec(),
      config: await audio.getDecoderConfig(),
      rate: await audio.getSampleRate(),
      channels: await audio.getNumberOfChannels(),
    };
  }
  return await unlessDamaged(find());
}
