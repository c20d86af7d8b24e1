// One thing is heard at a time. A bar at the foot of the page says what, and stops it.

import type { Span } from "../music/spans.ts";
import { pageTape } from "../page.ts";
import { Player } from "../player/player.ts";
import type { Tape } from "../player/tape.ts";
import { h, setAttribute, setText } from "../view/dom.ts";
import { clock } from "../words/language.ts";
import type { Note, Report } from "./data.ts";
import { words } from "./words.ts";

const LOUDNESS_DB = -16; // as the recordings: see page_sound.py

export interface Sound {
  readonly title: string;
  readonly notes: readonly Note[];
  readonly span: Span; // what is played
  readonly tape?: Tape;
  readonly tapeStart?: number;
}

/** Called with the time while a sound is heard, and with null at its end. */
export type Follow = (time: number | null) => void;

interface Heard {
  readonly sound: Sound;
  readonly player: Player;
  readonly source: Element;
  readonly follow?: Follow;
}

export function ofNotes(title: string, notes: readonly Note[], span?: Span): Sound {
  const [onset = 0, duration = 0] = notes.at(-1) ?? [];
  return { title, notes, span: span ?? [0, onset + duration + 0.1] };
}

/** All of a verse, or as much of a span as it has. */
export function ofVerse(report: Report, index: number, part?: Span): Sound {
  const { title = "", notes = [], span = [0, 0] } = report.verses[index] ?? {};
  const [from, to] = part ?? span;
  const within = [Math.max(from, span[0]), Math.min(to, span[1])] as const;
  return { title, notes, span: within, tape: pageTape(String(index)), tapeStart: span[0] };
}

export class Listening {
  private readonly status = h("output");
  private readonly tones = h("button", { type: "button", id: "tones" });
  private readonly stopper = h("button", { type: "button", id: "stop", class: "primary" });
  readonly bar = h("footer", { hidden: true }, this.stopper, this.status, this.tones);
  private heard?: Heard;
  private wantsTones = false;

  constructor() {
    this.stopper.onclick = () => this.stop();
    this.tones.onclick = () => {
      this.wantsTones = !this.wantsTones;
      this.draw();
    };
    addEventListener("keydown", (event) => event.key === "Escape" && this.stop());
  }

  stop(): void {
    const { heard } = this;
    this.heard = undefined;
    this.bar.hidden = true;
    heard?.player.close();
    heard?.source.classList.remove("heard");
    heard?.follow?.(null);
  }

  /** `source` is what was pressed, and is marked meanwhile. */
  play(sound: Sound, source: Element, follow?: Follow): void {
    this.stop();
    const { tape, tapeStart = 0, span } = sound;
    const notes = sound.notes.map(([onset, duration, midi]) => ({
      onset: onset - tapeStart,
      duration,
      midi,
      loudness_db: LOUDNESS_DB,
    }));
    const melody = () => ({ notes, tuning_hz: 440 });
    const player = new Player({ duration: span[1] - tapeStart, tape, melody }, () => {
      if (this.heard?.player === player && !player.playing) this.stop();
    });
    player.setBalance(tape && !this.wantsTones ? 0 : 1);
    player.seek(span[0] - tapeStart);
    player.play();
    this.heard = { sound, player, source, follow };
    source.classList.add("heard");
    this.bar.hidden = false;
    const animate = () => {
      if (this.heard?.player !== player) return;
      this.draw();
      requestAnimationFrame(animate);
    };
    animate();
  }

  /** A button that plays a sound, or stops it if that is being heard. */
  button(label: string, sound: () => Sound, follow?: Follow): HTMLButtonElement {
    const button = h("button", { type: "button", class: "hear" }, label);
    button.onclick = () =>
      this.heard?.source === button ? this.stop() : this.play(sound(), button, follow);
    return button;
  }

  private draw(): void {
    if (!this.heard) return;
    const { sound, player, follow } = this.heard;
    const time = player.time + (sound.tapeStart ?? 0);
    player.setBalance(sound.tape && !this.wantsTones ? 0 : 1);
    const about = [sound.title, clock(time, 1), sound.tape ? "" : words().asTones];
    setText(this.status, about.filter(Boolean).join(" · "));
    setText(this.stopper, words().stop);
    setText(this.tones, words().tones);
    setAttribute(this.tones, "aria-pressed", this.wantsTones);
    this.tones.hidden = !sound.tape;
    follow?.(time);
  }
}
