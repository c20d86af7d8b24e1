// The words of both pages.

import type { Span } from "../music/spans.ts";
import { clock, decimal, wordsIn } from "../words/language.ts";

export const percent = (share: number): string => `${Math.round(100 * share)}\u00a0%`;
export const times = ([start, end]: Span): string => `${clock(start, 1)}–${clock(end, 1)}`;

const size = (value: number, digits: number): string => decimal(Math.abs(value), digits);

export const words = wordsIn(
  {
    loop: "Repeat",
    speed: "Speed",
    scroll: "Move along",
    zoomIn: "Zoom in",
    zoomOut: "Zoom out",
    picture: "Both pitch curves, laid over each other",
    help: "Click to move, drag to select. A and B switch at the same place; Space pauses.",
    outlines: "Outline: a note changed, missing or added",
    notesOnly: "no recording: its notes are played",
    key: (semitones: number): string =>
      Math.abs(semitones) < 0.05
        ? "in the same key"
        : `${size(semitones, 1)} semitones ${semitones > 0 ? "higher" : "lower"}`,
    pace: (pace: number): string =>
      Math.abs(pace - 1) < 0.02
        ? "same pace"
        : `${percent(Math.abs(pace - 1))} ${pace > 1 ? "longer" : "shorter"}`,

    comparison: "Two takes",
    summary: (key: string, pace: string, matched: string): string =>
      `B: ${key}, ${pace}. It sings ${matched} of A's notes, and is drawn in A's key and time.`,
    unlike: "So few notes agree that these may be different melodies.",
    lineColumns: ["Line", "Words", "Where", "Same notes", "Differences", "Intonation", "Timing"],
    verse: (number: number): string => `Verse ${number}`,
    alike: (share: string): string => `${share} the same`,
    line: (number: number): string => `Line ${number}`,
    lines: (first: number, last: number): string => `Lines ${first}–${last}`,
    noLine: "No line",
    noNotes: "no notes",
    notSung: "B does not sing it",
    onlyInB: "Only in B",
    none: "none",
    counts: {
      changed: (count: number): string => `${count} changed`,
      missing: (count: number): string => `${count} missing`,
      added: (count: number): string => `${count} added`,
    },
    inTune: "in tune",
    cents: (cents: number): string => `${size(cents, 0)} cents ${cents > 0 ? "sharp" : "flat"}`,
    onsets: (ms: number): string => `onsets off by ${ms} ms`,
    changed: (note: string, other: string): string => `${other} in place of ${note}`,
    missing: (note: string): string => `${note} is left out`,
    added: (note: string): string => `${note} is added`,
    length: (note: string, seconds: number): string =>
      `${note} is ${size(seconds, 1)} s ${seconds > 0 ? "longer" : "shorter"}`,
    rest: (seconds: number): string =>
      `rests ${size(seconds, 1)} s ${seconds > 0 ? "more" : "less"}`,

    search: "Search",
    query: "Query",
    hit: "Hit",
    hits: (count: number): string =>
      count === 1 ? "The nearest place." : `The ${count} nearest places, best first.`,
    noHits: "No singing in that folder fits even half of the query.",
    distances:
      "Under 0.5 the notes are nearly the same; another singer's version lies about 0.7 to 1.",
    hitColumns: ["", "Recording", "Where", "Words", "Distance", "Key", "Pace"],
    hear: (name: string): string => `Hear ${name}`,
  },
  {
    loop: "Repetir",
    speed: "Velocidad",
    scroll: "Desplazarse",
    zoomIn: "Acercar",
    zoomOut: "Alejar",
    picture: "Las dos curvas de altura, superpuestas",
    help: "Haz clic para situarte y arrastra para seleccionar. A y B alternan en el mismo punto; Espacio pausa.",
    outlines: "Recuadro: nota cambiada, omitida o añadida",
    notesOnly: "sin grabación: suenan sus notas",
    key: (semitones) =>
      Math.abs(semitones) < 0.05
        ? "en el mismo tono"
        : `${size(semitones, 1)} semitonos más ${semitones > 0 ? "agudo" : "grave"}`,
    pace: (pace) =>
      Math.abs(pace - 1) < 0.02
        ? "al mismo aire"
        : `dura un ${percent(Math.abs(pace - 1))} ${pace > 1 ? "más" : "menos"}`,

    comparison: "Dos versiones",
    summary: (key, pace, matched) =>
      `B: ${key}, ${pace}. Canta el ${matched} de las notas de A, y se dibuja en el tono y el tiempo de A.`,
    unlike: "Coinciden tan pocas notas que quizá sean melodías distintas.",
    lineColumns: [
      "Tercio",
      "Texto",
      "Dónde",
      "Notas iguales",
      "Diferencias",
      "Afinación",
      "Tiempo",
    ],
    verse: (number) => `Letra ${number}`,
    alike: (share) => `${share} igual`,
    line: (number) => `Tercio ${number}`,
    lines: (first, last) => `Tercios ${first}–${last}`,
    noLine: "Sin tercio",
    noNotes: "sin notas",
    notSung: "B no lo canta",
    onlyInB: "Solo en B",
    none: "ninguna",
    counts: {
      changed: (count) => `${count} ${count === 1 ? "cambiada" : "cambiadas"}`,
      missing: (count) => `${count} ${count === 1 ? "omitida" : "omitidas"}`,
      added: (count) => `${count} ${count === 1 ? "añadida" : "añadidas"}`,
    },
    inTune: "afinado",
    cents: (cents) => `${size(cents, 0)} cents ${cents > 0 ? "alto" : "bajo"}`,
    onsets: (ms) => `ataques desviados ${ms} ms`,
    changed: (note, other) => `${other} en vez de ${note}`,
    missing: (note) => `falta ${note}`,
    added: (note) => `añade ${note}`,
    length: (note, seconds) =>
      `${note} dura ${size(seconds, 1)} s ${seconds > 0 ? "más" : "menos"}`,
    rest: (seconds) => `calla ${size(seconds, 1)} s ${seconds > 0 ? "más" : "menos"}`,

    search: "Búsqueda",
    query: "Consulta",
    hit: "Resultado",
    hits: (count) =>
      count === 1 ? "El pasaje más parecido." : `Los ${count} pasajes más parecidos, por orden.`,
    noHits: "Ningún pasaje de esa carpeta abarca siquiera la mitad de la consulta.",
    distances:
      "Por debajo de 0,5 las notas son casi las mismas; la versión de otra voz ronda de 0,7 a 1.",
    hitColumns: ["", "Grabación", "Dónde", "Texto", "Distancia", "Tono", "Aire"],
    hear: (name) => `Escuchar ${name}`,
  },
);
