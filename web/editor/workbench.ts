// The editor's state, and the few moves that every key, button and gesture is made of.

import { type Item, itemOf, type Part } from "../music/form.ts";
import { type Note, notesIn, notesMostlyIn, SLACK_S, spanOf } from "../music/notes.ts";
import { phrasesOf, sungSpans } from "../music/phrases.ts";
import { pitchRange, type Result } from "../music/result.ts";
import { covers, type Span, spansBetween, united } from "../music/spans.ts";
import type { Naming } from "../music/spelling.ts";
import { Player } from "../player/player.ts";
import type { Line } from "../player/synth.ts";
import type { Tape } from "../player/tape.ts";
import { PitchAxis, type PitchRange } from "../view/pitch-axis.ts";
import { Scale } from "../view/scale.ts";
import { Timeline } from "../view/timeline.ts";
import { usualNaming } from "../words/keys.ts";
import type { Mend } from "./edits/curve.ts";
import { withNotesOf } from "./edits/decoding.ts";
import { type Edit, stillIn } from "./edits/edit.ts";
import type { FormEdit } from "./edits/form/cells.ts";
import type { Placed, Placing } from "./edits/form/placing.ts";
import { History } from "./history.ts";
import { isDoubtful } from "./review.ts";

/** A core that writes the notes again, in the background. */
export interface Decoder {
  /** The notes for a curve that was mended. */
  follow(mended: Result): Promise<Result>;
  /** The times of some words, in the recording of `result`. */
  placeWords(result: Result, placing: Placing): Promise<Placed>;
  /** Whether notes for other settings are on their way. */
  readonly isAsked: boolean;
  /** Drops those. Returns whether asking for them was a step of its own, and the last. */
  callOff(): boolean;
}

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
  withHarmonics = false;
  isDrawing = false;
  movesNeighbour = true;
  usesTouch = matchMedia("(pointer: coarse)").matches;
  /** The selected stretch. The player's is only what it loops, and may outlast this one. */
  stretch: Span | null = null;
  /** The selected word, line or verse. No note is selected then. */
  part?: Part;

  /** `refresh` asks for the screen to be brought up to date. */
  constructor(
    start: Result,
    tape: Tape | undefined,
    readonly refresh: () => void,
    private readonly decoder?: Decoder,
  ) {
    this.history = new History(start);
    this.player = new Player({ duration: start.duration, tape, melody: () => this.shown }, refresh);
    this.timeline = new Timeline(start.duration, refresh, innerWidth < 640 ? 4 : undefined);
    this.voiceRange = pitchRange(start);
    this.axis = new PitchAxis(this.voiceRange, refresh);
    this.scale = new Scale(this.timeline, this.axis);
    let last = start.form;
    const review = () => {
      // Its number would now be another's.
      const { form } = this.result;
      if (this.part && form[this.part.lane].length !== last[this.part.lane].length) {
        this.part = undefined;
      }
      last = form;
      this.phrases = phrasesOf(this.result);
      this.doubtful = this.result.notes.filter((note) => isDoubtful(this.result, note));
      refresh();
    };
    this.history.subscribe(review);
    review();
  }

  get naming(): Naming {
    return usualNaming();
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

  get item(): Item | undefined {
    return this.part && itemOf(this.result.form, this.part);
  }

  /** Whether a core places the words. */
  get hearsWords(): boolean {
    return this.decoder !== undefined;
  }

  /** What an edit of the curve applies to. */
  get spans(): Span[] {
    return this.stretch ? [this.stretch] : united(this.selected.map(spanOf));
  }

  /** Whether notes over a mended curve count as edited: not where they are decoded again. */
  get marksMended(): boolean {
    return !this.decoder;
  }

  get canUndo(): boolean {
    return this.history.canUndo || Boolean(this.decoder?.isAsked);
  }

  select(notes: readonly Note[], anchor = notes[0]): void {
    this.history.select(notes);
    this.anchor = anchor;
    this.stretch = null;
    this.part = undefined;
    this.refresh();
  }

  selectPart(part: Part | undefined): void {
    this.select([]);
    this.part = part && itemOf(this.result.form, part) && part;
  }

  /** Selects all from the anchor to a note. */
  extendTo(note: Note): void {
    const { notes } = this.result;
    const anchor =
      this.anchor && this.selected.includes(this.anchor) ? this.anchor : (this.selected[0] ?? note);
    const ends = [notes.indexOf(anchor), notes.indexOf(note)];
    this.select(notes.slice(Math.min(...ends), Math.max(...ends) + 1), anchor);
  }

  selectStretch([from, to]: Span, { looping = true, withNotes = true } = {}): void {
    this.player.select(from, to, looping);
    const { selection } = this.player;
    this.select(withNotes && selection ? notesMostlyIn(this.result.notes, selection) : []);
    this.stretch = selection;
  }

  /** A stretch is let go once the user has moved on from it. */
  private moveOn(time: number): void {
    if (this.stretch && !covers([this.stretch], [time, time], SLACK_S)) this.select([]);
  }

  goTo(time: number): void {
    this.player.seek(time);
    this.moveOn(this.player.time);
    this.timeline.reveal(this.player.time);
  }

  /** In play, turns the page with the playhead. */
  turnPage(time: number): void {
    if (this.timeline.shows(time)) return;
    this.moveOn(time);
    this.timeline.reveal(time);
  }

  /** Brings the first of the spans into view if none is there. Returns whether it had to. */
  bringIntoView(spans: readonly Span[]): boolean {
    const { start, end } = this.timeline;
    // One that only touches the edge of the view cannot be seen.
    const isShown = ([a, b]: Span) =>
      a === b
        ? a >= start - SLACK_S && a <= end + SLACK_S
        : b > start + SLACK_S && a < end - SLACK_S;
    if (!spans[0] || spans.some(isShown)) return false;
    this.timeline.revealSpan(...spans[0]);
    return true;
  }

  /** Shows a note and plays it. While a loop plays, the playhead stays in it. */
  goToNote(note: Note): void {
    this.timeline.revealSpan(...spanOf(note));
    this.axis.include(note.midi);
    if (this.player.playing && this.player.loop) return;
    this.player.seek(note.onset);
    this.moveOn(note.onset + note.duration / 2);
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
      if (edit.selected.length) this.part = undefined;
      // An edit that picks some notes out of the stretch has moved the selection on to them.
      const chosen = new Set(edit.selected);
      const inside =
        this.stretch && chosen.size ? notesMostlyIn(edit.result.notes, this.stretch) : [];
      if (!inside.every((note) => chosen.has(note))) this.stretch = null;
      this.present(edit, before);
    }
    this.refresh();
    return edit !== null;
  }

  /** The same for an edit of the form, after which the core, if there is one, places its words. */
  reform(edit: FormEdit | null, continues = false): boolean {
    if (!edit) return this.apply(null);
    const { unplaced } = this.history;
    // Words that were still waiting are placed with these.
    const all = [unplaced.get(this.result.form), edit.unplaced].filter((it) => it !== undefined);
    if (this.decoder && all.length) {
      const times = all.flatMap(({ span }) => span);
      unplaced.set(edit.result.form, {
        span: [Math.min(...times), Math.max(...times)],
        isNewText: all.some((it) => it.isNewText),
        names: edit.unplaced?.names,
        openEnded: all.flatMap((it) => it.openEnded ?? []),
        setEnds: all.flatMap((it) => it.setEnds ?? []),
      });
    }
    this.apply(edit, continues);
    this.selectPart(edit.part);
    return true;
  }

  /**
   * The same for an edit of the curve, after which the core, if there is one, finds the notes of
   * its phrases. It would change others too, out of sight, since it hears a given curve otherwise.
   */
  mend(edit: Mend | null): boolean {
    if (edit && this.decoder) {
      const { result, place, takesBack } = edit;
      const { unfollowed } = this.history;
      // Singing that was brought back is no phrase yet, since it has no note.
      const phrases = united([
        ...this.phrases,
        ...phrasesOf(result),
        ...sungSpans(result.pitch),
        place,
      ]);
      const waiting = unfollowed.get((takesBack ?? this.result).pitch) ?? [];
      unfollowed.set(
        result.pitch,
        united([...waiting, ...(takesBack ? [] : spansBetween(phrases, place))]),
      );
      this.follow(result);
    }
    return this.apply(edit);
  }

  private follow(result: Result): void {
    const { history } = this;
    const within = history.unfollowed.get(result.pitch);
    if (!within?.length) return;
    void this.decoder?.follow(result).then((found) => {
      history.unfollowed.delete(result.pitch);
      // The notes belong to the mend, even if that has been undone or built on since.
      history.amend((each) =>
        each.pitch === result.pitch ? withNotesOf(each, found, within) : each,
      );
      this.hearNewNotes();
    });
  }

  takeNotes(found: Result, continues = false): void {
    const result = withNotesOf(this.result, found);
    this.history.commit({ result, selected: stillIn(result, this.selected) }, continues);
    this.hearNewNotes();
  }

  private hearNewNotes(): void {
    this.preview = null;
    if (this.player.playing) this.player.seek(this.player.time);
  }

  /** Puts another result in place of the whole, as one step. */
  replace(result: Result): void {
    this.replaceBy(() => this.history.commit({ result, selected: [] }));
  }

  replaceBy(change: () => void): void {
    this.decoder?.callOff();
    [this.stretch, this.part] = [null, undefined];
    change();
    this.follow(this.result);
    this.fitPitches();
    this.hearNewNotes();
  }

  travel(direction: "undo" | "redo"): void {
    // Notes that came later would be a new step, and nothing could be redone after it.
    if (this.decoder?.callOff() && direction === "undo") return;
    const before = this.result;
    const edit = this.history[direction]();
    this.stretch = null;
    if (this.selected.length) this.part = undefined;
    if (edit) this.present(edit, before);
  }

  private present({ place, isSilent }: Edit, before: Result): void {
    const isMended = this.result.pitch !== before.pitch;
    if (isMended) this.fitPitches();
    for (const note of this.selected) this.axis.include(note.midi);
    if (!place) return;
    this.bringIntoView([place]);
    if (isSilent) return;
    const hasNoNotes = !notesIn(this.result.notes, place).length;
    this.hear(place, EDIT_BALANCE, isMended && hasNoNotes ? "curve" : "notes");
  }

  /** Shows all that is sung. */
  fitPitches(): void {
    this.voiceRange = pitchRange(this.result);
    this.axis.show([this.voiceRange[0], this.voiceRange[1] + (this.withHarmonics ? HARMONICS : 0)]);
  }
}
