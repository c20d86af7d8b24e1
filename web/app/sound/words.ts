import { clock, wordsIn } from "../../words/language.ts";

const english = {
  damaged: (name: string, seconds: number) =>
    `${name}: it is damaged, first at ${clock(seconds, 1)}. Some sound is lost.`,
  truncated: (name: string, seconds: number) =>
    `${name}: it is truncated. The sound ends early, at ${clock(seconds, 1)}.`,
  runsOn: (name: string) => `${name}: it holds more than its header says, and was read to the end.`,
  overLimit: (name: string, minutes: number) =>
    `${name}: it lasts more than the limit of ${minutes} minutes. Cut it into parts.`,
  overLimitOfFormat: (name: string, minutes: number) =>
    `${name}: in this format it may last ${minutes} minutes at most. Convert it to WAV or FLAC.`,
};

export const soundWords = wordsIn(english, {
  damaged: (name, seconds) =>
    `${name}: está dañado, por primera vez en ${clock(seconds, 1)}. Se ha perdido algo de sonido.`,
  truncated: (name, seconds) =>
    `${name}: está cortado. El sonido acaba antes de tiempo, en ${clock(seconds, 1)}.`,
  runsOn: (name) =>
    `${name}: contiene más de lo que dice su cabecera, y se ha leído hasta el final.`,
  overLimit: (name, minutes) =>
    `${name}: dura más que el límite de ${minutes} minutos. Divídelo en partes.`,
  overLimitOfFormat: (name, minutes) =>
    `${name}: en este formato puede durar ${minutes} minutos como mucho. Conviértelo a WAV o FLAC.`,
});
