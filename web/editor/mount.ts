// Puts the editor together, and keeps the screen in step with it.

import "../view/base.css";
import "./editor.css";
import "./small.css";
import type { Result } from "../music/result.ts";
import type { Tape } from "../player/tape.ts";
import { h } from "../view/dom.ts";
import type { Spectrogram } from "../view/spectrogram.ts";
import { words } from "../words/editor.ts";
import { languageSwitch } from "../words/language.ts";
import { Commander } from "./commands/all.ts";
import type { Commands } from "./commands/command.ts";
import { DraftKeeper } from "./drafts/keeper.ts";
import { recover } from "./drafts/recovery.ts";
import { Files, type Outgoing } from "./files.ts";
import { attachKeyboard, returnFocus } from "./input/keyboard.ts";
import { attachLanes } from "./input/lanes.ts";
import { attachMouse } from "./input/mouse.ts";
import { attachOverview, attachPhrases } from "./input/strips.ts";
import { attachTouch } from "./input/touch.ts";
import { Buttons } from "./panels/buttons.ts";
import { Chart } from "./panels/chart.ts";
import { showHelp } from "./panels/help.ts";
import { arrange, type Extras } from "./panels/layout.ts";
import { Notices } from "./panels/notice.ts";
import { Readout } from "./panels/readout.ts";
import { Settings } from "./panels/settings.ts";
import { WordsDialog } from "./panels/words-dialog.ts";
import { Placer } from "./placer.ts";
import { type Decoder, Workbench } from "./workbench.ts";

export interface Material {
  /** The recording's name, with no suffix. Saved files are named after it. */
  readonly title: string;
  /** Shown in place of the title, which still names the files. */
  readonly heading?: string;
  readonly result: Result;
  readonly tape?: Tape;
  readonly spectrogram?: Spectrogram;
  /** More controls, for the toolbar. */
  readonly controls?: Extras;
  /** Where a core is at hand. The result is then one that it has only just made. */
  readonly decoder?: Decoder;
  /** What Open does, on a page that opens more than saved results. */
  readonly chooseFile?: () => void;
}

export interface Editor {
  readonly result: Result;
  readonly unsaved: boolean;
  /** Calls `listener` whenever the result changes. Returns how to stop. */
  subscribe(listener: () => void): () => void;
  /**
   * Takes the notes of a new decoding, but for edited notes and checked phrases. If it
   * `continues` the last step, the two are undone as one.
   */
  takeNotes(found: Result, continues?: boolean): void;
  /**
   * Opens the saved JSON among some files, if it is of the same recording, and the lyrics, or says
   * why not. Lyrics that `cameAlong` with the recording replace no words unasked.
   */
  open(files: readonly File[], cameAlong?: boolean): Promise<void>;
  /** The result as a lesson's file is to hold it. */
  forLesson(): Outgoing;
  /** Takes in the result of a lesson of this recording, but never in place of later work. */
  fromLesson(result: Result, name: string): void;
  /** Opens the box for the words of the whole recording. */
  typeWords(): void;
  /** Puts it on the screen, with the playhead at `time` if that is given. */
  show(time?: number): void;
  /** Takes it off, and returns the playhead's time. The work goes on. */
  hide(): number;
  /** They go with the editor, but another screen may borrow their element while it is hidden. */
  readonly notices: Notices;
  /** Shows a message until it is closed. A function of the words follows the language. */
  notify(text: string | (() => string)): void;
  /** Brings the buttons up to date with the decoder. */
  refresh(): void;
  close(): void;
}

const DRAFTS_WAIT_MS = 2000; // the page opens even if the browser's storage never answers

/** A track often starts with half a minute of guitar. */
function openOnSinging({ result, timeline, player }: Workbench): void {
  const onset = result.notes[0]?.onset ?? 0;
  const lead = timeline.span / 12;
  if (onset <= timeline.end - 2 * lead || timeline.end >= result.duration) return;
  player.seek(onset - lead);
  timeline.moveTo(player.time - lead / 2);
}

/** It is hidden at first. */
export async function mountEditor(parent: HTMLElement, material: Material): Promise<Editor> {
  const { title, result, tape, decoder } = material;
  const life = new AbortController();
  const { signal } = life;
  const root = h("main", { class: "editor" });
  let frame = 0; // the one that has been asked for
  let lastTime = 0;
  const refresh = () => {
    if (!frame) frame = requestAnimationFrame(render);
  };

  const bench = new Workbench(result, tape, refresh, decoder);
  const { player, timeline, history } = bench;
  const chart = new Chart(bench, material.spectrogram);
  const notices = new Notices(signal);
  const readout = new Readout(bench, material.heading ?? title);
  const settings = new Settings(bench, tape !== undefined, signal);
  const cannotKeep = () => notices.post(() => words().cannotKeep);
  const keeper = new DraftKeeper(title, decoder !== undefined, history, cannotKeep);
  const files = new Files(bench, title, keeper, notices, signal, material.chooseFile);
  const panels: Commands = {
    help: { keys: ["?", "F1"], run: () => showHelp(root, commander.sections, bench.usesTouch) },
    menu: {
      isOn: () => root.classList.contains("more"),
      run: () => {
        // From its one row, the sheet opens whole again.
        if (root.classList.contains("peeking")) root.classList.remove("peeking");
        else root.classList.toggle("more");
      },
    },
  };
  const commands = { ...settings.commands, ...files.commands, ...panels };
  const dialog = new WordsDialog(bench, title, parent, signal);
  const type = () => {
    root.classList.remove("more", "peeking");
    dialog.open();
  };
  if (decoder) new Placer(bench, notices, (it) => decoder.placeWords(bench.result, it), signal);
  const commander = new Commander(bench, commands, type, (text) => notices.say(text));
  const buttons = new Buttons(bench, commander);

  function render(): void {
    frame = 0;
    if (!root.isConnected) return;
    const { time, playing } = player;
    // Follow the playhead out of the view, unless the user has scrolled away from it.
    if (playing && timeline.shows(lastTime) && !bench.preview) bench.turnPage(time);
    lastTime = time;
    const note = readout.noteAtHand(time);
    chart.render(time, note);
    readout.render(time, note, chart.stage);
    buttons.render();
    settings.render();
    if (playing) refresh();
  }

  if (tape) tape.onError = () => notices.post(() => words().cannotPlay);
  if (!result.duration) notices.post(() => words().empty);
  else if (!tape) notices.post(() => words().noRecording);
  await Promise.race([
    recover(bench, keeper, notices),
    new Promise((done) => setTimeout(done, DRAFTS_WAIT_MS)),
  ]);
  if (result.duration && !result.notes.length && !history.canUndo)
    notices.postInEditor(() => words().noSinging);
  openOnSinging(bench);

  attachKeyboard(root, bench, commander, signal);
  returnFocus(root, chart.stage);
  attachMouse(chart.stage, bench);
  attachTouch(chart.stage, bench);
  attachLanes(chart.lanes, bench, type);
  attachPhrases(chart.phrases, bench);
  attachOverview(chart.overview, bench);
  for (const area of [chart.stage, chart.lanes]) {
    area.addEventListener("pointerdown", () => root.classList.remove("more", "peeking"));
  }
  // The stage speaks for the lanes to a screen reader, and a menu must not keep the keys.
  chart.lanes.addEventListener("mousedown", (event) => {
    event.preventDefault();
    chart.stage.focus({ preventScroll: true });
  });
  // The sheet shrinks to the control in hand, so that the notes are seen to change.
  material.controls?.settings.addEventListener("input", () =>
    root.classList.toggle("peeking", root.classList.contains("more")),
  );
  const extras = material.controls;
  const language = languageSwitch(signal);
  arrange(
    root,
    { buttons, settings, readout, chart: chart.element, language, extras },
    refresh,
    signal,
  );

  return {
    get result() {
      return history.result;
    },
    get unsaved() {
      return history.unsaved || dialog.isTyping;
    },
    subscribe: (listener) => history.subscribe(listener),
    takeNotes: (found, continues) => bench.takeNotes(found, continues),
    open(chosen, cameAlong) {
      dialog.close();
      return files.open(chosen, cameAlong);
    },
    forLesson: () => files.forLesson(),
    fromLesson(sent, name) {
      dialog.close();
      files.fromLesson(sent, name);
    },
    typeWords() {
      bench.selectPart(undefined);
      type();
    },
    show(time) {
      chart.element.append(notices.element);
      parent.append(root);
      if (time !== undefined) bench.goTo(time);
      render();
    },
    hide() {
      player.pause();
      root.classList.remove("more", "peeking");
      root.remove();
      return player.time;
    },
    notices,
    refresh,
    notify: (text) => void notices.post(typeof text === "string" ? () => text : text),
    close() {
      life.abort();
      dialog.close();
      player.close();
      root.remove();
    },
  };
}
