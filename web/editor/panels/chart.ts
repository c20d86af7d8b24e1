// The stage and its strips. A canvas is drawn only when what it shows has changed; what moves in
// play is plain elements.

import { type Note, notesIn } from "../../music/notes.ts";
import { clamp } from "../../music/numbers.ts";
import type { Span } from "../../music/spans.ts";
import { drawPitchLines, drawPitchNames, drawRuler } from "../../view/axes.ts";
import { h, place } from "../../view/dom.ts";
import { drawLaneNames, drawLanes } from "../../view/lanes.ts";
import { drawCurve, drawLabels, drawNotes, drawSelection } from "../../view/melody.ts";
import { type Spectrogram, SpectrogramLayer } from "../../view/spectrogram.ts";
import { drawOverview, drawPhrases } from "../../view/strips.ts";
import { surface } from "../../view/surface.ts";
import { words } from "../../words/editor.ts";
import { language } from "../../words/language.ts";
import { isChecked, lookOf } from "../review.ts";
import type { Workbench } from "../workbench.ts";

const canvas = (id: string) => h("canvas", { id, "aria-hidden": "true" });

export class Chart {
  readonly phrases = canvas("phrases");
  readonly stage: HTMLElement;
  readonly lanes: HTMLElement;
  readonly overview: HTMLElement;
  readonly element: HTMLElement;
  private readonly names = canvas("keys");
  private readonly spectrum = canvas("spectrum");
  private readonly picture = canvas("picture");
  private readonly form = canvas("form");
  private readonly laneNames = canvas("lane-names");
  private readonly lanePlayhead = h("div", { id: "lane-playhead" });
  private readonly map = canvas("map");
  private readonly stretch = h("div", { id: "selection" });
  private readonly loop = h("div", { id: "looped" });
  private readonly current = h("div", { id: "current" });
  private readonly playhead = h("div", { id: "playhead" });
  private readonly window = h("div", { id: "window" });
  private readonly mapPlayhead = h("div", { id: "map-playhead" });
  private readonly layer?: SpectrogramLayer;
  /** What each canvas was last drawn from. */
  private readonly drawn = new Map<HTMLCanvasElement, unknown[]>();

  constructor(
    private readonly bench: Workbench,
    spectrogram?: Spectrogram,
  ) {
    const slider = {
      role: "slider",
      tabindex: 0,
      "aria-valuemin": 0,
      "aria-valuemax": bench.result.duration.toFixed(2),
    };
    this.stage = h(
      "div",
      { id: "stage", ...slider },
      this.spectrum,
      this.picture,
      this.stretch,
      this.loop,
      this.current,
      this.playhead,
    );
    this.lanes = h("div", { id: "lanes", "aria-hidden": "true" }, this.form, this.lanePlayhead);
    this.overview = h(
      "div",
      { id: "overview", "aria-hidden": "true" },
      this.map,
      this.window,
      this.mapPlayhead,
    );
    this.element = h(
      "div",
      { id: "chart" },
      this.phrases,
      h("div", { id: "axis" }, this.names),
      this.stage,
      this.laneNames,
      this.lanes,
      this.overview,
    );
    const onTileLoaded = () => {
      this.drawn.delete(this.spectrum);
      bench.refresh();
    };
    this.layer = spectrogram && new SpectrogramLayer(spectrogram, onTileLoaded);
    new ResizeObserver(bench.refresh).observe(this.stage);
  }

  private isStale(target: HTMLCanvasElement, ...sources: unknown[]): boolean {
    const before = this.drawn.get(target);
    this.drawn.set(target, sources);
    return !before || sources.some((source, i) => source !== before[i]);
  }

  private drawPicture(selected: readonly Note[]): void {
    const { scale, timeline, shown, naming, usesTouch } = this.bench;
    const { context } = surface(this.picture);
    const inView: Span = [timeline.start, timeline.end];
    const notes = notesIn(shown.notes, inView);
    const look = (note: Note) => lookOf(shown, note);
    drawPitchLines(context, scale, shown);
    drawNotes(context, scale, notes, look);
    const chosen = notesIn(selected, inView);
    drawSelection(context, scale, chosen, usesTouch && selected.length === 1);
    drawCurve(context, scale, shown);
    drawLabels(context, scale, shown, notes, chosen[0], naming, look);
    drawRuler(context, scale);
  }

  private drawCanvases(): void {
    const { bench } = this;
    const { scale, timeline, axis, result, naming } = bench;
    const across = [devicePixelRatio, scale.width, timeline.start, timeline.span];
    const down = [devicePixelRatio, scale.height, axis.low, axis.high];
    const selected = bench.preview?.selected ?? bench.selected;
    if (this.isStale(this.spectrum, ...across, ...down)) {
      // It is blurred already, so a sharp screen would gain nothing.
      this.layer?.draw(surface(this.spectrum, 1).context, scale);
    }
    if (
      this.isStale(
        this.picture,
        ...across,
        ...down,
        bench.shown,
        selected,
        naming,
        bench.usesTouch,
        language(),
      )
    ) {
      this.drawPicture(selected);
    }
    if (this.isStale(this.names, ...down, result.tonic, result.mode, naming)) {
      drawPitchNames(surface(this.names), scale, result, naming);
    }
    if (this.isStale(this.phrases, ...across, result)) {
      drawPhrases(surface(this.phrases), scale, bench.phrases, (phrase) =>
        isChecked(result, phrase),
      );
    }
    const { part, usesTouch } = bench;
    const { form } = bench.shown;
    // The lanes change their height only when the stage does.
    const lanes = [devicePixelRatio, scale.height, language()];
    if (this.isStale(this.form, ...across, ...lanes, form, part, usesTouch)) {
      const { invitation, verse: verseName } = words();
      const look = { selected: part, withKnobs: usesTouch, invitation, verseName };
      drawLanes(surface(this.form), scale, form, look);
    }
    if (this.isStale(this.laneNames, ...lanes, scale.width)) {
      drawLaneNames(surface(this.laneNames), words().lanes);
    }
    if (this.isStale(this.map, scale.width, scale.height, result)) {
      drawOverview(surface(this.map), result, bench.voiceRange);
    }
  }

  /** `note` is the one to frame. */
  render(time: number, note: Note | undefined): void {
    const { scale, timeline, player, stretch, isDrawing } = this.bench;
    scale.width = this.stage.clientWidth || 1;
    scale.height = this.stage.clientHeight || 1;
    this.drawCanvases();

    const onMap = scale.width / timeline.duration;
    const x = (at: number) => clamp(scale.x(at), -2, scale.width + 2);
    const across = (span: Span | null) => span && [x(span[0]), 0, x(span[1]) - x(span[0])];
    place(this.playhead, [x(time)]);
    place(this.lanePlayhead, [x(time)]);
    place(this.mapPlayhead, [time * onMap]);
    place(this.window, [timeline.start * onMap, 0, timeline.span * onMap]);
    place(this.stretch, across(stretch));
    place(this.loop, across(player.loop));
    place(this.current, note && scale.box(note));
    this.stage.classList.toggle("drawing", isDrawing);
  }
}
