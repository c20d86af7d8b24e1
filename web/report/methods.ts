// The report's paragraph of methods, to be copied into a paper.

import { language } from "../words/language.ts";
import type { Report, Tally } from "./data.ts";
import { counted } from "./words.ts";

/** Each name, with its count unless that is all of the recordings. */
const listed = (tally: Tally, all: number): string =>
  tally.map(([name, count]) => (count === all ? name : `${name} [${count}]`)).join(", ");

const some = (...parts: [count: number, text: string][]): string =>
  parts
    .filter(([count]) => count)
    .map(([, text]) => text)
    .join("; ");

function english({ methods: it, verses, by }: Report): (string | false)[] {
  const of = (count: number) => counted(count, "recording");
  const [versions, models, options] = [it.versions, it.models, it.options].map((tally) =>
    listed(tally, it.recordings),
  );
  const work = some(
    [it.edited_notes, `${counted(it.edited_notes, "note")} edited`],
    [it.given_notes, `notes supplied for ${it.given_notes}`],
    [it.set_form, `verses, lines or words set in ${it.set_form}`],
  );
  return [
    `${counted(verses.length, "verse")} from ${of(it.recordings)}${by ? `, grouped by ${by},` : ""} went into this study, made with jondo ${it.version}.`,
    !!versions && `The transcriptions were saved by jondo ${versions}.`,
    !!models && `The notes were found with the model ${models}.`,
    it.notes_only < it.recordings &&
      (options
        ? `Options were the defaults but for ${options}.`
        : "All options were the defaults."),
    it.notes_only > 0 &&
      `For ${it.notes_only} there were notes alone, whose pitches stand in for the curve.`,
    it.corrected > 0
      ? `A person had corrected or checked ${of(it.corrected)}${work && ` (${work})`}.`
      : it.notes_only < it.recordings && "No transcription was corrected.",
    it.set_key > 0 && `A person named the key of ${of(it.set_key)}.`,
    "Pitch is measured from each verse's tonic as sung.",
    it.unsure.length > 0 &&
      `The intonation leaves out ${counted(it.unsure.length, "verse")} whose tonic is unsure.`,
    "Intonation is the time that the pitch curve spends at each pitch inside notes, with vibrato averaged over 170 ms in notes of 0.6 s or more, smoothed by a Gaussian of 15 cents.",
    "A typical melody has the notes that most verses of its group sing, at their commonest pitch and median length, after four rounds of aligning up to 40 verses to it in any key and at any pace.",
    "Figures are runs of 5 to 16 notes in at least three verses, ranked by the likelihood ratio against a Markov chain on the degree and the last two intervals.",
    "The trees join time-warping distances by average linkage.",
  ];
}

function spanish({ methods: it, verses, by }: Report): (string | false)[] {
  const of = (count: number) => counted(count, "grabación", "grabaciones");
  const [versions, models, options] = [it.versions, it.models, it.options].map((tally) =>
    listed(tally, it.recordings),
  );
  const work = some(
    [it.edited_notes, counted(it.edited_notes, "nota editada", "notas editadas")],
    [it.given_notes, `notas aportadas en ${it.given_notes}`],
    [it.set_form, `letras, tercios o palabras fijados en ${it.set_form}`],
  );
  return [
    `Este estudio, hecho con jondo ${it.version}, abarca ${counted(verses.length, "letra")} de ${of(it.recordings)}${by ? `, con grupos según ${by}` : ""}.`,
    !!versions && `Las transcripciones se guardaron con jondo ${versions}.`,
    !!models && `Las notas se hallaron con el modelo ${models}.`,
    it.notes_only < it.recordings &&
      `Se usaron las opciones por defecto${options ? `, salvo ${options}` : ""}.`,
    it.notes_only > 0 &&
      `De ${it.notes_only} solo había notas, cuyas alturas sustituyen a la curva.`,
    it.corrected > 0
      ? `Una persona había corregido o revisado ${of(it.corrected)}${work && ` (${work})`}.`
      : it.notes_only < it.recordings && "No se corrigió ninguna transcripción.",
    it.set_key > 0 && `Una persona indicó el tono de ${of(it.set_key)}.`,
    "La altura se mide desde la tónica cantada de cada letra.",
    it.unsure.length > 0 &&
      `La afinación deja fuera ${counted(it.unsure.length, "letra")} de tónica incierta.`,
    "La afinación es el tiempo que pasa la curva en cada altura dentro de las notas, con el vibrato promediado sobre 170 ms en las notas de 0,6 s o más, y suavizada con una gaussiana de 15 cents.",
    "Una melodía típica tiene las notas que canta la mayoría de su grupo, con su altura más común y su duración mediana, tras cuatro rondas de alinear con ella hasta 40 letras en cualquier tono y a cualquier aire.",
    "Los giros son series de 5 a 16 notas presentes en al menos tres letras, ordenadas por su razón de verosimilitud frente a una cadena de Márkov sobre el grado y los dos últimos intervalos.",
    "Los árboles unen distancias de alineamiento temporal por enlace medio.",
  ];
}

export const methods = (report: Report): string =>
  (language() === "es" ? spanish : english)(report).filter(Boolean).join(" ");
