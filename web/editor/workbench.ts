// The editor's state, and the few moves that every key, button and gesture is made of.

import { type Note, notesIn, spanOf } from "../music/notes.ts";
import { clamp } from "../music/numbers.ts";
import { phrasesOf, sungSpans } from "../music/phrases.ts";
import { pitchRange, type Result } from "../music/result.ts";
import { type Span, spansBetween, united } from "../music/spans.ts";
import type { Naming } from "../music/spelling.ts";
import { Player } from "../player/player.ts";
import type { Line } from "../player/synth.ts";
import type { Tape } from "../player/tape.ts";
import { PitchAxis, type PitchRange } from "../view/pitch-axis.ts";
import { Scale } from "../view/scale.ts";
import { Timeline } from "../view/timeline.ts";
import { usualNaming } from "../words/keys.ts";
import { withNotesOf } from "./edits/decoding.ts";
import type { Edit } from "./edits/edit.ts";
import { History } from "./history.ts";
import { isDoubtful } from "./review.ts";

/** Decodes a result's curve again. */
export type Follow = (mended: Result) => Promise<Result>;

const LONGEST_AUDITION_S = 2.5;
const EDIT_BALANCE = 0.5; // at least, so that an edit is heard over the recording
const HARMONICS = 24; // semitones above the voice, shown on request

export class Workbench {
  readonly history: History;
  readonly player: Player;
  readonly timeline: Timeline;
  readonly axis: PitchAxis;
  readonly scale: Scale;
  /** What a drag would do if it ended now. */
  preview: Edit | null = null;
  /** The note from which the selection is extended. */
  anchor?: Note;
  hoveredTime: number | null = null;
  phrases: readonly Span[] = [];
  doubtful: readonly Note[] = [];
  voiceRange: PitchRange;
  naming: Naming = usualNaming();
  withHarmonics = false;
  isDrawing = false;
  movesNeighbour = true;
  usesTouch = matchMedia("(pointer: coarse)").matches;
  /** Whether the player's stretch was chosen after the notes were. */
  private stretchIsLatest = false;
  /** The phrases whose curve was mended, and whose notes have yet to follow. */
  private mended: Span[] = [];

  /** `refresh` asks for the screen to be brought up to date. */
  constructor(
    start: Result,
    tape: Tape | undefined,
    readonly refresh: () => void,
    private readonly follow?: Follow,
  ) {
    this.history = new History(start);
    this.player = new Player({ duration: start.duration, tape, melody: () => this.shown }, refresh);
    this.timeline = new Timeline(start.duration, refresh, innerWidth < 640 ? 4 : undefined);
    this.voiceRange = pitchRange(start);
    this.axis = new PitchAxis(this.voiceRange, refresh);
    this.scale = new Scale(this.timeline, this.axis);
    const review = () => {
      this.phrases = phrasesOf(this.result);
      this.doubtful = this.result.notes.filter((note) => isDoubtful(this.result, note));
      refresh();
    };
    this.history.subscribe(review);
    review();
  }

  get result(): Result {
    return this.history.result;
  }

  /** The result with the drag that is under way. */
  get shown(): Result {
    return this.preview?.result ?? this.result;
  }

  get selected(): readonly Note[] {
    return this.history.selected;
  }

  /** The selected stretch, unless notes have been chosen since. */
  get stretch(): Span | null {
    return this.stretchIsLatest || !this.selected.length ? this.player.selection : null;
  }

  /** What an edit of the curve applies to. */
  get spans(): Span[] {
    return this.stretch ? [this.stretch] : united(this.selected.map(spanOf));
  }

  /** Whether notes over a mended curve count as edited: not where they are decoded again. */
  get marksMended(): boolean {
    return !this.follow;
  }

  select(notes: readonly Note[], anchor = notes[0]): void {
    this.history.select(notes);
    this.anchor = anchor;
    this.stretchIsLatest = false;
    this.refresh();
  }

  /** Selects all from the anchor to a note. */
  extendTo(note: Note): void {
    const { notes } = this.result;
    const anchor =
      this.anchor && this.selected.includes(this.anchor) ? this.anchor : (this.selected[0] ?? note);
    const ends = [notes.indexOf(anchor), notes.indexOf(note)];
    this.select(notes.slice(Math.min(...ends), Math.max(...ends) + 1), anchor);
  }

  /** The notes that lie mostly in the player's stretch. */
  notesInStretch(): Note[] {
    const [start, end] = this.player.selection ?? [0, 0];
    const middle = (note: Note) => note.onset + note.duration / 2;
    return notesIn(this.result.notes, [start, end]).filter(
      (n) => middle(n) >= start && middle(n) <= end,
    );
  }

  selectStretch([from, to]: Span, { looping = true, withNotes = true } = {}): void {
    this.player.select(from, to, looping);
    this.select(withNotes ? this.notesInStretch() : []);
    this.stretchIsLatest = true;
  }

  goTo(time: number): void {
    this.player.seek(time);
    this.timeline.reveal(clamp(time, 0, this.result.duration));
  }

  /** Shows a note and plays it. While a loop plays, the playhead stays in it. */
  goToNote(note: Note): void {
    this.timeline.revealSpan(...spanOf(note));
    this.axis.include(note.midi);
    if (this.player.playing && this.player.loop) return;
    this.player.seek(note.onset);
    if (!this.player.playing) this.hear(spanOf(note), 0);
  }

  hear([start, end]: Span, leastBalance = EDIT_BALANCE, line: Line = "notes"): void {
    this.player.audition([start, Math.min(end, start + LONGEST_AUDITION_S)], leastBalance, line);
  }

  /** Makes an edit, and shows and plays it. Returns whether there was one. */
  apply(edit: Edit | null, continues = false): boolean {
    const before = this.result;
    this.preview = null;
    if (edit) {
      this.history.commit(edit, continues);
      this.present(edit, before);
    }
    this.refresh();
    return edit !== null;
  }

  /**
   * The same for an edit of the curve, after which the core, if there is one, finds the notes of
   * its phrases. It would change others too, out of sight, since it hears a given curve otherwise.
   */
  mend(edit: Edit | null): boolean {
    if (edit?.place && this.follow) {
      const { result, place } = edit;
      // Singing that was brought back is no phrase yet, since it has no note.
      const phrases = united([
        ...this.phrases,
        ...phrasesOf(result),
        ...sungSpans(result.pitch),
        place,
      ]);
      this.mended = united([...this.mended, ...spansBetween(phrases, place)]);
      void this.follow(result).then((found) => {
        if (this.result.pitch !== result.pitch) return;
        this.takeNotes(found, this.result === result, this.mended.splice(0));
      });
    }
    return this.apply(edit);
  }

  takeNotes(found: Result, continues = false, within?: readonly Span[]): void {
    const result = withNotesOf(this.result, found, within);
    const staying = new Set(result.notes);
    this.preview = null;
    this.history.commit(
      { result, selected: this.selected.filter((n) => staying.has(n)) },
      continues,
    );
    if (this.player.playing) this.player.seek(this.player.time);
  }

  travel(direction: "undo" | "redo"): void {
    const before = this.result;
    const edit = this.history[direction]();
    if (edit) this.present(edit, before);
  }

  private present({ place }: Edit, before: Result): void {
    const isMended = this.result.pitch !== before.pitch;
    if (isMended) this.fitPitches();
    for (const note of this.selected) this.axis.include(note.midi);
    if (!place) return;
    const { start, end } = this.timeline;
    if (place[1] < start || place[0] > end) this.timeline.revealSpan(...place);
    const hasNoNotes = !notesIn(this.result.notes, place).length;
    this.hear(place, EDIT_BALANCE, isMended && hasNoNotes ? "curve" : "notes");
  }

  /** Shows all that is sung. */
  fitPitches(): void {
    this.voiceRange = pitchRange(this.result);
    this.axis.show([this.voiceRange[0], this.voiceRange[1] + (this.withHarmonics ? HARMONICS : 0)]);
  }
}
