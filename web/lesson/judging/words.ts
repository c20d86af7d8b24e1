// A judgement, in a teacher's words.

import { wordsIn } from "../../words/language.ts";
import type { FaultKind } from "./faults.ts";
import type { Advice, Judgement } from "./judge.ts";
import type { Landmark, Place } from "./places.ts";

const A_LITTLE = 0.75; // semitones: less is out of tune, and more is another note
const PACE_STEPS = [0.7, 0.88, 1.12, 1.45]; // times as long, between the words for the pace
const FAR_OFF_SCORE = 0.3;

type Compared = Judgement & { kind: "compared" };

interface Where {
  readonly at: string; // "on “pena”"
  readonly word?: string; // “pena”, at which the place starts
  readonly last?: string; // and that at which it ends
  readonly isStretch: boolean;
}

type Say = (where: Where, by: string) => string;

const english = {
  quoted: (text: string): string => `“${text}”`,
  onWord: (word: string): string => `on ${word}`,
  onSyllable: (syllable: string, word: string): string => `on the ${syllable} of ${word}`,
  onWords: (first: string, last: string): string => `from ${first} to ${last}`,
  landmarks: {
    start: "at the start",
    end: "at the end",
    lastNote: "on the last note",
    highest: "on the highest note",
    lowest: "on the lowest note",
    longest: "on the longest note",
  } satisfies Record<Landmark, string>,
  after: (seconds: number): string => `about ${seconds} second${seconds > 1 ? "s" : ""} in`,
  /** By semitones. The last is for any more. */
  offBy: ["a little", "a semitone", "a tone", "a tone and a half", "two tones", "far too"],
  advice: {
    low: ({ at, isStretch }, by) =>
      `${at} you are ${by} low: ${isStretch ? "bring it all up" : "go up to it"}.`,
    high: ({ at, isStretch }, by) =>
      `${at} you are ${by} high: ${isStretch ? "bring it all down" : "come down to it"}.`,
    missing: ({ at }) => `${at} you skip a note. Listen for it, and put it in.`,
    turn: ({ at }) => `${at} you leave out a turn. Take it slowly, note by note.`,
    added: ({ at }) => `${at} you add something of your own. Keep it plainer for now.`,
    short: ({ at }) => `${at} you let go too soon: hold it longer.`,
    long: ({ at }) => `${at} you stay too long: move on sooner.`,
    breath: ({ at }) => `${at} you break the line: carry it through in one breath.`,
    lateStart: ({ word }) =>
      `You leave out the start of the line: begin ${word ? `from ${word}` : "at the beginning"}.`,
    unfinished: ({ last }) => `You stop before the line is over: sing on to ${last ?? "the end"}.`,
  } as Record<FaultKind, Say>,

  /** By how much advice there is. */
  verdicts: [
    "Olé! Very good: that is how it goes.",
    "Just one thing to work on.",
    "Two things to work on.",
    "Start with these three things.",
  ],
  farOff: "It is still some way from the line. Listen again, and start here.",
  unclear: "Good, as far as I could hear: some notes were not clear.",
  /** By semitones, from 1. */
  intervals: [
    ...["a semitone", "a tone", "a tone and a half", "two tones", "a fourth", "three tones"],
    ...["a fifth", "four tones", "a sixth", "five tones", "nearly an octave", "an octave"],
  ],
  overOctave: "over an octave",
  key: (interval: string, isHigher: boolean): string =>
    `${interval} ${isHigher ? "higher" : "lower"}`,
  sameKey: "in the same key",
  paces: ["much faster", "a little faster", "at the same pace", "a little slower", "much slower"],
  taken: (key: string, pace: string): string => `It was sung ${key}, ${pace}.`,
};

const words = wordsIn(english, {
  quoted: (text) => `«${text}»`,
  onWord: (word) => `en ${word}`,
  onSyllable: (syllable, word) => `en el ${syllable} de ${word}`,
  onWords: (first, last) => `desde ${first} hasta ${last}`,
  landmarks: {
    start: "al principio",
    end: "al final",
    lastNote: "en la última nota",
    highest: "en la nota más aguda",
    lowest: "en la nota más grave",
    longest: "en la nota más larga",
  },
  after: (seconds) => `hacia el segundo ${seconds}`,
  offBy: ["un poco", "medio tono", "un tono", "tono y medio", "dos tonos", "muy"],
  // "Por debajo" and "por encima" suit a pupil of either gender, which "bajo" and "alto" do not.
  advice: {
    low: ({ at, isStretch }, by) =>
      `${at} te quedas ${by} por debajo: ${isStretch ? "sube todo ese trozo" : "sube hasta la nota"}.`,
    high: ({ at, isStretch }, by) =>
      `${at} te vas ${by} por encima: ${isStretch ? "baja todo ese trozo" : "baja hasta la nota"}.`,
    missing: ({ at }) => `${at} te comes una nota. Escúchala y métela.`,
    turn: ({ at }) => `${at} te comes un giro. Hazlo despacio, nota por nota.`,
    added: ({ at }) => `${at} metes algo de tu cosecha. Por ahora, hazlo más liso.`,
    short: ({ at }) => `${at} cortas antes de tiempo: aguanta más la nota.`,
    long: ({ at }) => `${at} te paras demasiado: no alargues tanto la nota.`,
    breath: ({ at }) => `${at} partes el tercio: lígalo, sin respirar ahí.`,
    lateStart: ({ word }) =>
      `Te falta el arranque del tercio: empieza desde ${word ?? "el principio"}.`,
    unfinished: ({ last }) => `Dejas el tercio sin rematar: sigue hasta ${last ?? "el final"}.`,
  },

  verdicts: [
    "¡Ole! Muy bien, así se canta.",
    "Solo hay una cosa que pulir.",
    "Hay dos cosas que pulir.",
    "Empieza por estas tres cosas.",
  ],
  farOff: "Todavía queda lejos del tercio. Escúchalo otra vez y empieza por esto.",
  unclear: "Bien, por lo que he podido oír: alguna nota no llegaba clara.",
  intervals: [
    ...["medio tono", "un tono", "tono y medio", "dos tonos", "una cuarta", "tres tonos"],
    ...["una quinta", "cuatro tonos", "una sexta", "cinco tonos", "casi una octava", "una octava"],
  ],
  overOctave: "más de una octava",
  key: (interval, isHigher) => `${interval} más ${isHigher ? "arriba" : "abajo"}`,
  sameKey: "en el mismo tono",
  paces: [
    ...["bastante más deprisa", "algo más deprisa", "al mismo aire"],
    ...["algo más despacio", "bastante más despacio"],
  ],
  taken: (key, pace) => `La toma va ${key} y ${pace}.`,
});

function whereIs(place: Place, isStretch: boolean): Where {
  const { quoted, onWord, onSyllable, onWords, landmarks, after } = words();
  if (place.by === "landmark") return { at: landmarks[place.landmark], isStretch };
  if (place.by === "time") return { at: after(Math.max(Math.round(place.seconds), 1)), isStretch };
  const word = quoted(place.text);
  if (place.by === "word") {
    const at = place.syllable ? onSyllable(quoted(place.syllable), word) : onWord(word);
    return { at, word, last: word, isStretch };
  }
  const last = quoted(place.last);
  return { at: onWords(word, last), word, last, isStretch };
}

/** One or two short sentences. */
export function sayAdvice({ kind, semitones, place, notes }: Advice): string {
  const { advice, offBy } = words();
  const steps = Math.abs(semitones) < A_LITTLE ? 0 : Math.round(Math.abs(semitones));
  const by = offBy[Math.min(steps, offBy.length - 1)] as string;
  const said = advice[kind](whereIs(place, notes[0].length > 2), by);
  return said.charAt(0).toUpperCase() + said.slice(1);
}

function leadIn({ advice: { length }, unclear, score }: Compared): string | undefined {
  if (!length && unclear) return words().unclear;
  return length && score < FAR_OFF_SCORE ? words().farOff : words().verdicts[length];
}

/** Praise, or what leads to the advice; and then the key and the pace, which are never a fault. */
export function sayVerdict(judgement: Compared): string {
  const { intervals, overOctave, key, sameKey, paces, taken } = words();
  const steps = Math.round(judgement.transposition);
  const inKey = steps ? key(intervals[Math.abs(steps) - 1] ?? overOctave, steps > 0) : sameKey;
  const pace = paces[PACE_STEPS.filter((step) => judgement.pace > step).length] as string;
  return `${leadIn(judgement)} ${taken(inKey, pace)}`;
}
