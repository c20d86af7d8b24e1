// Recording a take, as a WAV file that the singer can keep.

import { useMicrophone } from "../../player/audio-session.ts";
import { Problem } from "../problem.ts";
import { words } from "../words.ts";
import { toInt16 } from "./sound.ts";
import { wavFile } from "./wav.ts";

/** What cleans up speech takes a held note for noise. */
const UNTOUCHED = { echoCancellation: false, noiseSuppression: false, autoGainControl: false };
const MAX_MINUTES = 35; // a take is also in memory, and this is 200 MB
const PIECE = 1024; // samples: some 20 ms, by which a curve that is drawn live is late

// It runs on the audio thread, which loses nothing while the page is busy.
const TAP = `registerProcessor("tap", class extends AudioWorkletProcessor {
  piece = new Float32Array(${PIECE});
  filled = 0;
  process([[samples]]) {
    for (const sample of samples ?? []) {
      this.piece[this.filled++] = sample;
      if (this.filled < ${PIECE}) continue;
      this.port.postMessage(this.piece);
      this.filled = 0;
    }
    return true;
  }
});`;

export interface Take {
  /** Ends it early. It also ends at the limit of length, and if the microphone goes away. */
  stop(): void;
  readonly file: Promise<File>;
}

async function microphone(): Promise<MediaStream> {
  try {
    return await navigator.mediaDevices.getUserMedia({ audio: UNTOUCHED });
  } catch (error) {
    const refused = error instanceof DOMException && error.name === "NotAllowedError";
    throw new Problem(() => (refused ? words().microphoneRefused : words().noMicrophone));
  }
}

export function takeName(msSince1970 = Date.now()): string {
  const now = new Date(msSince1970);
  const local = new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString();
  return `${words().take}-${local.slice(0, 19).replaceAll(":", "").replace("T", "-")}.wav`;
}

/** `onSound` gets each piece as it comes. */
export async function record(
  name: string,
  onSound: (samples: Int16Array, rate: number) => void,
): Promise<Take> {
  const letGo = useMicrophone();
  // Before any wait, since a browser starts sound only in answer to the user.
  const context = new AudioContext();
  let stream: MediaStream | undefined;
  const release = () => {
    for (const track of stream?.getTracks() ?? []) track.stop();
    void context.close();
    letGo();
  };
  try {
    // A page from file:// may not load a worklet from a blob.
    await context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(TAP)}`);
    // Last, so that nothing is lost of what is sung once the microphone is open.
    stream = await microphone();
  } catch (error) {
    release();
    throw error;
  }
  const mono = { channelCount: 1, channelCountMode: "explicit" } as const;
  const tap = new AudioWorkletNode(context, "tap", mono);
  context.createMediaStreamSource(stream).connect(tap).connect(context.destination);
  void context.resume();

  const pieces: Int16Array<ArrayBuffer>[] = [];
  let stop = (): void => {};
  const stopped = new Promise<void>((resolve) => {
    stop = resolve;
  });
  for (const track of stream.getTracks()) track.onended = () => stop();
  tap.port.onmessage = ({ data }: MessageEvent<Float32Array>) => {
    const samples = toInt16(data);
    const seconds = (pieces.push(samples) * PIECE) / context.sampleRate;
    onSound(samples, context.sampleRate);
    if (seconds >= MAX_MINUTES * 60) stop();
  };
  const file = stopped.then(() => {
    tap.port.onmessage = null;
    release();
    return wavFile(pieces, context.sampleRate, name);
  });
  return { stop, file };
}
