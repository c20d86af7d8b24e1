// The picture behind the notes. It comes as grey tiles, at several levels of detail.

import type { PitchRange } from "./pitch-axis.ts";
import type { Scale } from "./scale.ts";
import { colour } from "./surface.ts";

/** Its top row is the highest pitch. */
export type Tile = () => Promise<ImageBitmap>;

export interface Level {
  readonly start: number; // s, the left edge of the first column
  readonly step: number; // s, the width of a column
  readonly tileColumns: number;
  readonly tiles: readonly Tile[];
}

export interface Spectrogram {
  readonly range: PitchRange;
  /** The finest first. */
  readonly levels: readonly Level[];
}

const TILES_KEPT = 16;
const MOST_COLUMNS_IN_PIXEL = 3;

function tinted(grey: ImageBitmap): HTMLCanvasElement {
  const canvas = Object.assign(document.createElement("canvas"), {
    width: grey.width,
    height: grey.height,
  });
  const context = canvas.getContext("2d", { alpha: false });
  if (!context) return canvas;
  context.drawImage(grey, 0, 0);
  context.globalCompositeOperation = "multiply";
  context.fillStyle = colour("spectrum");
  context.fillRect(0, 0, canvas.width, canvas.height);
  return canvas;
}

export class SpectrogramLayer {
  private readonly images = new Map<Tile, HTMLCanvasElement | undefined>();

  constructor(
    private readonly spectrogram: Spectrogram,
    private readonly onTileLoaded: () => void,
  ) {}

  /** Starts to load a tile, and returns it if it is ready. */
  private image(tile: Tile): HTMLCanvasElement | undefined {
    const isNew = !this.images.has(tile);
    const image = this.images.get(tile);
    // A map keeps its order, so the first key is the one that was used longest ago.
    this.images.delete(tile);
    this.images.set(tile, image);
    for (const old of [...this.images.keys()].slice(0, -TILES_KEPT)) this.images.delete(old);
    if (isNew) {
      const keep = (grey: ImageBitmap) => {
        if (this.images.has(tile)) this.images.set(tile, tinted(grey));
        this.onTileLoaded();
      };
      tile().then(keep, () => {}); // a tile that cannot be made stays dark
    }
    return image;
  }

  draw(context: CanvasRenderingContext2D, scale: Scale): void {
    const { levels, range } = this.spectrogram;
    const { timeline } = scale;
    const finest = timeline.span / scale.width / MOST_COLUMNS_IN_PIXEL;
    const level = levels.find(({ step }) => step >= finest) ?? levels.at(-1);
    if (!level) return;
    const seconds = level.tileColumns * level.step;
    const [top, bottom] = [scale.y(range[1]), scale.y(range[0])];
    const first = Math.max(Math.floor((timeline.start - level.start) / seconds), 0);
    const last = Math.floor((timeline.end - level.start) / seconds);
    for (let index = first; index <= last; index++) {
      const tile = level.tiles[index];
      const image = tile && this.image(tile);
      if (!image) continue;
      // Whole pixels, or a seam shows between two tiles.
      const start = level.start + index * seconds;
      const left = Math.round(scale.x(start));
      const right = Math.round(scale.x(start + image.width * level.step));
      context.drawImage(image, left, top, right - left, bottom - top);
    }
    const next = level.tiles[last + 1];
    if (next) this.image(next);
  }
}
