// The picture with its controls. It shows one pair of takes at a time.

import "../view/base.css";
import "./stage.css";
import type { Span } from "../music/spans.ts";
import { h, setAttribute, setText } from "../view/dom.ts";
import { Timeline } from "../view/timeline.ts";
import { clock, inEachLanguage } from "../words/language.ts";
import { type Aligned, type Both, SIDES, type Side } from "./data.ts";
import { Duet, type Voice } from "./duet.ts";
import { GUTTER, type Marked, Overlay } from "./overlay.ts";
import { percent, words } from "./words.ts";

const SPEEDS = [1, 0.75, 0.5];
const MARGIN_S = 0.25; // heard around a phrase
const LEAD_S = 0.6; // heard before a note that is pointed out
const DRAG_PIXELS = 5;
const ZOOM = 1.6;

interface Shown {
  readonly duet: Duet;
  readonly timeline: Timeline;
  readonly overlay: Overlay;
}

export interface StageOptions {
  /** Shown in place of "A" and "B". */
  readonly names?: () => Both<string>;
  /** What the buttons call the two sides after their names, where there is room. */
  readonly roles?: () => Both<string>;
  /** Ends its listeners and its sound. */
  readonly signal?: AbortSignal;
}

const LETTERS = (): Both<string> => ["A", "B"];

const button = (attributes = {}, text = "") => h("button", { type: "button", ...attributes }, text);

export class Stage {
  /** It fills the height of its parent, if that has one. */
  readonly element: HTMLElement;
  readonly loop = button({ class: "repeat" });
  /** Called before it starts to sound. */
  onPlay?: () => void;
  private readonly canvas = h("canvas", { role: "img" });
  private readonly plays = [button({ class: "a" }), button({ class: "b" })] as const;
  private readonly signs = [h("span"), h("span")] as const;
  private readonly clocks = [h("output", { class: "a" }), h("output", { class: "b" })] as const;
  private readonly speed = h("select");
  private readonly scroll = h("input", { type: "range", min: 0, step: "any" });
  private readonly outlines = h("p", { class: "outlines" });
  private readonly keys: [number, number] = [0, 0]; // semitones
  private readonly names: () => Both<string>;
  private readonly signal?: AbortSignal;
  private shown?: Shown;
  private frame = 0;

  constructor({ names = LETTERS, roles, signal }: StageOptions = {}) {
    this.names = names;
    this.signal = signal;
    const [closer, wider] = [button({}, "+"), button({}, "−")];
    const help = h("p", { class: "help", hidden: names !== LETTERS });
    const transport = SIDES.flatMap((side) => [this.plays[side], this.clocks[side]]);
    const bar = h("div", { class: "bar" }, ...transport, this.loop, this.speed);
    const view = h("div", { class: "view" }, wider, this.scroll, closer);
    const captions = h("div", { class: "captions" }, this.outlines, help);
    this.element = h("section", { class: "stage" }, bar, this.canvas, view, captions);
    this.speed.append(...SPEEDS.map((speed) => new Option(percent(speed), String(speed))));
    inEachLanguage(() => {
      this.loop.textContent = words().loop;
      help.textContent = words().help;
      this.outlines.textContent = words().outlines;
      for (const side of SIDES) {
        const role = roles ? h("span", { class: "role" }, ` · ${roles()[side]}`) : "";
        this.plays[side].replaceChildren(this.signs[side], ` ${names()[side]}`, role);
      }
      this.speed.ariaLabel = words().speed;
      this.scroll.ariaLabel = words().scroll;
      this.canvas.ariaLabel = words().picture;
      closer.ariaLabel = words().zoomIn;
      wider.ariaLabel = words().zoomOut;
      this.redraw();
    }, signal);
    for (const side of SIDES) this.plays[side].onclick = () => this.shown?.duet.toggle(side);
    this.loop.onclick = () => this.shown?.duet.setLooping(!this.shown.duet.looping);
    this.speed.onchange = () => this.shown?.duet.setSpeed(Number(this.speed.value));
    this.scroll.oninput = () => this.shown?.timeline.moveTo(Number(this.scroll.value));
    closer.onclick = () => this.zoom(ZOOM);
    wider.onclick = () => this.zoom(1 / ZOOM);
    this.canvas.onpointerdown = (event) => this.drag(event);
    this.canvas.addEventListener("wheel", (event) => this.wheel(event), { passive: false });
    addEventListener("keydown", (event) => this.press(event), { signal });
    const sizes = new ResizeObserver(() => this.redraw());
    sizes.observe(this.canvas);
    signal?.addEventListener("abort", () => {
      sizes.disconnect();
      this.shown?.duet.close();
      this.shown = undefined;
    });
  }

  show(voices: Both<Voice>, aligned: Aligned, marked: Marked = [new Set(), new Set()]): void {
    if (this.signal?.aborted) return;
    const looping = this.shown?.duet.looping ?? false;
    this.shown?.duet.close();
    const duet = new Duet(
      voices,
      aligned,
      () => this.redraw(),
      () => this.onPlay?.(),
    );
    const timeline = new Timeline(duet.axis.length, () => this.redraw());
    const overlay = new Overlay(this.canvas, duet, timeline, marked, this.names);
    this.shown = { duet, timeline, overlay };
    this.outlines.hidden = !marked.some((notes) => notes.size);
    duet.setSpeed(Number(this.speed.value));
    for (const side of SIDES) duet.setKey(side, this.keys[side]);
    duet.setLooping(looping);
  }

  /** Brings all of both takes into view, with nothing selected. */
  showAll(): void {
    if (!this.shown) return;
    const { duet, timeline } = this.shown;
    duet.selectNothing();
    timeline.zoom(timeline.span / timeline.duration, 0);
  }

  /** Brings into view, and selects, what holds these times of each side. */
  focus(spans: Both<Span | null>): void {
    if (!this.shown) return;
    const { duet, timeline } = this.shown;
    const places = SIDES.flatMap(
      (side) => spans[side]?.map((t) => duet.axis.placeOf(side, t)) ?? [],
    );
    const [from, to] = [Math.min(...places) - MARGIN_S, Math.max(...places) + MARGIN_S];
    duet.select([from, to]);
    timeline.zoom(timeline.span / Math.max(1.15 * (to - from), 4), from);
    timeline.moveTo((from + to - timeline.span) / 2);
  }

  /** Whether a time of one side is in the selection. */
  holds(side: Side, time: number): boolean {
    if (!this.shown?.duet.selection) return false;
    const [from, to] = this.shown.duet.selection;
    const place = this.shown.duet.axis.placeOf(side, time);
    return from <= place && place < to;
  }

  /** Goes to a moment before a time of one side, but not out of the selection. */
  leadUpTo(side: Side, time: number): void {
    if (!this.shown) return;
    const { duet, timeline } = this.shown;
    duet.seek(Math.max(duet.axis.placeOf(side, time - LEAD_S), duet.selection?.[0] ?? 0));
    timeline.revealSpan(duet.place, duet.axis.placeOf(side, time + LEAD_S));
  }

  /** Starts the picture a moment before a time of A, since B may sing long before that. */
  openAt(time: number): void {
    this.leadUpTo(0, time);
    this.shown?.timeline.moveTo(this.shown.duet.place - LEAD_S);
  }

  hear(side: Side): void {
    this.shown?.duet.pause();
    this.shown?.duet.toggle(side);
  }

  /** Shows these times, and plays A's and then B's. */
  hearBoth(spans: Both<Span>): void {
    this.pause();
    this.focus(spans);
    this.shown?.duet.playInTurn(spans);
  }

  pause(): void {
    this.shown?.duet.pause();
  }

  /** Plays one side so many semitones higher, here and in whatever is shown later. */
  setKey(side: Side, semitones: number): void {
    if (semitones === this.keys[side]) return;
    this.keys[side] = semitones;
    this.shown?.duet.setKey(side, semitones);
  }

  private zoom(factor: number): void {
    if (!this.shown) return;
    const { duet, timeline } = this.shown;
    timeline.zoom(factor, timeline.shows(duet.place) ? duet.place : timeline.timeAt(0.5));
  }

  private placeAt({ offsetX }: MouseEvent, timeline: Timeline): number {
    return timeline.timeAt((offsetX - GUTTER) / (this.canvas.clientWidth - GUTTER));
  }

  /** A click moves the position, and a drag selects. */
  private drag(down: PointerEvent): void {
    if (!this.shown || down.button) return;
    const { duet, timeline } = this.shown;
    const from = this.placeAt(down, timeline);
    const dragged = (event: PointerEvent): Span | null => {
      const to = this.placeAt(event, timeline);
      const isFar = Math.abs(event.clientX - down.clientX) > DRAG_PIXELS;
      return isFar ? [Math.min(from, to), Math.max(from, to)] : null;
    };
    this.canvas.setPointerCapture(down.pointerId);
    this.canvas.onpointermove = (event) => {
      const span = event.buttons && !duet.playing ? dragged(event) : null;
      if (span) duet.select(span);
    };
    this.canvas.onpointerup = (event) => {
      const span = dragged(event);
      if (span) duet.select(span);
      else duet.seek(from);
      this.canvas.onpointermove = this.canvas.onpointerup = null;
    };
  }

  private wheel(event: WheelEvent): void {
    const sideways = event.shiftKey ? event.deltaY || event.deltaX : event.deltaX;
    if (!this.shown || !(event.ctrlKey || sideways)) return;
    const { timeline } = this.shown;
    event.preventDefault();
    if (event.ctrlKey) timeline.zoom(Math.exp(-event.deltaY / 300), this.placeAt(event, timeline));
    else timeline.moveTo(timeline.start + (sideways * timeline.span) / this.canvas.clientWidth);
  }

  /** Its own menu and slider take no text, and keep the up and down arrows for themselves. */
  private isMeantHere({ target, key, ctrlKey, metaKey, altKey }: KeyboardEvent): boolean {
    const { element } = this;
    const within = (selector: string) => target instanceof Element && target.closest(selector);
    const [field, dialog] = [
      within("textarea, input, select"),
      document.querySelector("dialog[open]"),
    ];
    if (ctrlKey || metaKey || altKey || !element.offsetWidth) return false;
    if ([field, dialog].some((it) => it && !element.contains(it) && !it.contains(element)))
      return false;
    return key !== " " || !within("button, summary") || Boolean(within("[data-space-plays]"));
  }

  private press(event: KeyboardEvent): void {
    if (!this.shown || !this.isMeantHere(event)) return;
    const { duet, timeline } = this.shown;
    const step = (seconds: number) => {
      duet.seek(duet.place + seconds);
      timeline.reveal(duet.place);
    };
    const actions: Record<string, () => void> = {
      " ": () => duet.toggle(duet.side),
      a: () => duet.toggle(0),
      b: () => duet.toggle(1),
      l: () => duet.setLooping(!duet.looping),
      arrowleft: () => step(-1),
      arrowright: () => step(1),
      "+": () => this.zoom(ZOOM),
      "-": () => this.zoom(1 / ZOOM),
    };
    const action = actions[event.key.toLowerCase()];
    if (action) event.preventDefault();
    action?.();
  }

  private redraw(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => this.draw());
  }

  private draw(): void {
    if (!this.shown) return;
    const { duet, timeline, overlay } = this.shown;
    if (!this.element.isConnected) {
      if (duet.playing) duet.pause();
      return;
    }
    duet.stopAtEnd();
    if (duet.playing) timeline.reveal(duet.place);
    overlay.draw();
    for (const side of SIDES) {
      const isHeard = duet.playing && duet.side === side;
      setText(this.signs[side], isHeard ? "❚❚" : "▶");
      setAttribute(this.plays[side], "aria-pressed", isHeard);
      setText(this.clocks[side], clock(duet.axis.timeAt(side, duet.place), 1));
    }
    setAttribute(this.loop, "aria-pressed", duet.looping);
    this.scroll.max = String(timeline.duration - timeline.span);
    this.scroll.value = String(timeline.start);
    if (duet.playing) this.redraw();
  }
}
