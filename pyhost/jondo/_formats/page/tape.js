// The recording's samples. It is stored as short MP3 pieces, and only a few are decoded at a time.

const PIECES_KEPT = 6;

class Tape {
  constructor(layout, onError) {
    Object.assign(this, layout, { onError, decoded: new Map() });
    this.pieces = document.querySelectorAll("script.sound");
  }

  indexOf(sample) {
    return Math.max(Math.floor(sample / this.pieceLength), 0);
  }

  /** Starts to decode the piece that holds a sample, and returns it if it is ready. */
  prepare(sample) {
    const index = this.indexOf(sample);
    if (index >= this.pieces.length) return [];
    const isNew = !this.decoded.has(index);
    const piece = this.decoded.get(index);
    // A map keeps its order, so the first key is the one that was used longest ago.
    this.decoded.delete(index);
    this.decoded.set(index, piece);
    if (this.decoded.size > PIECES_KEPT) this.decoded.delete(this.decoded.keys().next().value);
    if (isNew) this.decode(index).then((channels) => this.decoded.set(index, channels));
    return piece;
  }

  async decode(index) {
    try {
      const text = atob(this.pieces[index].textContent);
      const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
      const sound = await new OfflineAudioContext(1, 1, this.rate).decodeAudioData(bytes.buffer);
      // Decoders differ on the encoder's delay, so the sound is counted from a click before it.
      const opening = sound.getChannelData(0).subarray(0, this.afterClick);
      const click = opening.indexOf(opening.reduce((a, b) => Math.max(a, b)));
      const sides = [0, sound.numberOfChannels - 1];
      return sides.map((side) => sound.getChannelData(side).subarray(click + this.afterClick));
    } catch {
      this.onError();
      return [];
    }
  }

  /** Left and right from `start`, which may lie just before 0; or nothing while it is decoded. */
  read(start, length) {
    const piece = this.prepare(start);
    if (!piece) return null;
    const offset = start - this.indexOf(start) * this.pieceLength + this.margin;
    return [0, 1].map((side) => {
      const samples = new Float32Array(length);
      samples.set(piece[side]?.subarray(offset, offset + length) ?? []);
      return samples;
    });
  }
}
