// A recording's samples, for the player.

export type Stereo = [left: Float32Array<ArrayBuffer>, right: Float32Array<ArrayBuffer>];

export interface Tape {
  readonly rate: number; // Hz
  /** Called if the browser cannot decode it. */
  onError?: () => void;
  /** Says that a sample will soon be read. */
  prepare(sample: number): void;
  /** From `start`, which may lie just before 0; or null if that is not ready yet. */
  read(start: number, length: number): Stereo | null;
}

/** For notes that have no recording. */
export const SILENT_TAPE: Tape = {
  rate: 44100,
  prepare() {},
  read: (_start, length) => [new Float32Array(length), new Float32Array(length)],
};

/** In samples: see pyhost/jondo/_render/page_sound.py. */
export interface PieceLayout {
  readonly rate: number;
  readonly pieceLength: number;
  readonly margin: number;
  readonly afterClick: number;
}

const PIECES_KEPT = 6;

/** A recording in short MP3 pieces, of which only a few are decoded at a time. */
export class PieceTape implements Tape {
  readonly rate: number;
  onError?: () => void;
  private readonly decoded = new Map<number, Float32Array[] | undefined>();

  constructor(
    private readonly layout: PieceLayout,
    private readonly pieces: readonly (() => ArrayBuffer)[],
  ) {
    this.rate = layout.rate;
  }

  private indexOf(sample: number): number {
    return Math.max(Math.floor(sample / this.layout.pieceLength), 0);
  }

  /** Starts to decode the piece that holds a sample, and returns it if it is ready. */
  prepare(sample: number): Float32Array[] | undefined {
    const index = this.indexOf(sample);
    const mp3 = this.pieces[index];
    if (!mp3) return [];
    const isNew = !this.decoded.has(index);
    const piece = this.decoded.get(index);
    // A map keeps its order, so the first key is the one that was used longest ago.
    this.decoded.delete(index);
    this.decoded.set(index, piece);
    for (const old of [...this.decoded.keys()].slice(0, -PIECES_KEPT)) this.decoded.delete(old);
    if (isNew) void this.decode(mp3).then((channels) => this.decoded.set(index, channels));
    return piece;
  }

  private async decode(mp3: () => ArrayBuffer): Promise<Float32Array[]> {
    const { afterClick } = this.layout;
    try {
      const bytes = mp3();
      if (!bytes.byteLength) return []; // it lies before an excerpt
      const sound = await new OfflineAudioContext(1, 1, this.rate).decodeAudioData(bytes);
      // Decoders differ on the encoder's delay, so the sound is counted from a click before it.
      const opening = sound.getChannelData(0).subarray(0, afterClick);
      const click = opening.indexOf(opening.reduce((a, b) => Math.max(a, b)));
      const sides = [0, sound.numberOfChannels - 1];
      return sides.map((side) => sound.getChannelData(side).subarray(click + afterClick));
    } catch {
      this.onError?.();
      return [];
    }
  }

  read(start: number, length: number): Stereo | null {
    const { pieceLength, margin } = this.layout;
    const sides: Stereo = [new Float32Array(length), new Float32Array(length)];
    // A piece reaches only a margin into the next, so a longer stretch is read in parts.
    for (let done = 0; done < length; done += margin) {
      const from = start + done;
      const piece = this.prepare(from);
      if (!piece) return null;
      const offset = from - this.indexOf(from) * pieceLength + margin;
      const end = offset + Math.min(margin, length - done);
      for (const [side, samples] of sides.entries()) {
        samples.set(piece[side]?.subarray(offset, end) ?? [], done);
      }
    }
    return sides;
  }
}
