// A canvas to draw on, and the style sheet's colours to draw with.

export interface Surface {
  readonly context: CanvasRenderingContext2D;
  readonly width: number; // CSS pixels
  readonly height: number;
}

const MOST_PIXEL_RATIO = 2; // a phone's 3 costs twice the time, and looks the same

/** A cleared context, in CSS pixels, at the screen's resolution. */
export function surface(canvas: HTMLCanvasElement, mostRatio = MOST_PIXEL_RATIO): Surface {
  const { clientWidth: width, clientHeight: height } = canvas;
  const ratio = Math.min(devicePixelRatio, mostRatio);
  const [across, down] = [Math.round(width * ratio), Math.round(height * ratio)];
  if (canvas.width !== across || canvas.height !== down) {
    Object.assign(canvas, { width: across, height: down });
  }
  const context = canvas.getContext("2d");
  if (!context) throw new Error("This browser cannot draw.");
  context.setTransform(ratio, 0, 0, ratio, 0, 0);
  context.clearRect(0, 0, width, height);
  context.font = "12px system-ui, sans-serif";
  context.textBaseline = "middle";
  context.lineJoin = "round";
  return { context, width, height };
}

const colours = new Map<string, string>();

/** The value of `--name` in the style sheet. */
export function colour(name: string): string {
  const value =
    colours.get(name) ?? getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
  colours.set(name, value);
  return value;
}
