// The line in hand on the screen, with the playhead, and the pupil's curve while they sing.

import type { Span } from "../music/spans.ts";
import { h, setAttribute, svg } from "../view/dom.ts";
import { usualNaming } from "../words/keys.ts";
import { type Listening, MARGIN_S } from "./listening.ts";
import { whenChanged } from "./parts.ts";
import { GUTTER, LinePicture, type Point, rangeOf } from "./picture.ts";
import { words } from "./words.ts";

const LEAST_PIXELS_IN_S = 55; // a longer line scrolls
const SHORTEST_S = 2.5;
const HEADROOM = 3; // semitones, for a pupil who strays
const LEAST_SEMITONES = 12;

export class Board {
  readonly element = h("div", { id: "board", role: "img" });
  private readonly playhead = svg("path", { id: "board-playhead" });
  private readonly sung = svg("path", { id: "sung" });
  private readonly whenChanged = whenChanged();
  private picture?: LinePicture;
  private followed = Number.NaN; // pixels

  constructor(
    private readonly listening: Listening,
    refresh: () => void,
  ) {
    this.element.onclick = ({ clientX }) => {
      const { picture } = this;
      if (!picture || !listening.line) return;
      const time = picture.timeAt(clientX - picture.element.getBoundingClientRect().left);
      const [start, end] = listening.spanOf(listening.line);
      if (time < end) listening.seek(Math.max(time, start + 0.001));
    };
    new ResizeObserver(refresh).observe(this.element);
  }

  private draw(): void {
    const { result, line, key } = this.listening;
    const { clientWidth, clientHeight: height } = this.element;
    this.picture = undefined;
    this.element.replaceChildren();
    if (!line || !height) return;
    const seconds = Math.max(line.end - line.start + 2 * MARGIN_S, SHORTEST_S);
    const span: Span = [line.start - MARGIN_S, line.start - MARGIN_S + seconds];
    const width = Math.max(clientWidth, Math.round(GUTTER + LEAST_PIXELS_IN_S * seconds));
    const range = rangeOf(result, line, HEADROOM, LEAST_SEMITONES);
    this.picture = new LinePicture(result, line, key, { width, height, span, range });
    this.picture.plot.append(this.sung);
    this.picture.element.append(this.playhead);
    this.element.append(this.picture.element);
    this.followed = Number.NaN;
  }

  /** Turns the page as something moves, and otherwise leaves the scrolling to the user. */
  private follow(x: number): void {
    const { element } = this;
    if (x === this.followed) return;
    this.followed = x;
    const share = (x - element.scrollLeft) / element.clientWidth;
    if (share < 0.05 || share > 0.85) element.scrollLeft = x - 0.2 * element.clientWidth;
  }

  /** `sung` is the pupil's curve, in the master's time and key. */
  render(sung: readonly Point[] | undefined): void {
    const { element, listening } = this;
    const { result, line, key, player } = listening;
    const size = [element.clientWidth, element.clientHeight];
    this.whenChanged([result, line, key, usualNaming(), ...size], () => this.draw());
    setAttribute(element, "aria-label", words().picture);
    const { picture } = this;
    if (!picture) return;
    setAttribute(this.sung, "d", picture.path(sung ?? []));
    const time = player.playing ? player.time : (sung?.findLast(Boolean)?.[0] ?? player.time);
    const x = picture.x(time);
    const isShown = x >= GUTTER && (player.playing || !sung);
    setAttribute(this.playhead, "d", isShown ? `M${x.toFixed(1)} 0V${picture.frame.height}` : "");
    this.follow(x);
  }
}
