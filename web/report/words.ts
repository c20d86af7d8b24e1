// The words of the report, but for its paragraph of methods.

import { decimal, wordsIn } from "../words/language.ts";
import type { Departure } from "./data.ts";

export const counted = (count: number, one: string, many = `${one}s`): string =>
  `${count} ${count === 1 ? one : many}`;

const size = (semitones: number | null): string => decimal(Math.abs(semitones ?? 0), 1);
const seldom = (expected: number): string =>
  expected < 0.1 ? `< ${decimal(0.1, 1)}` : decimal(expected, expected < 10 ? 1 : 0);

export const words = wordsIn(
  {
    tree: "Tree",
    melodies: "Typical melodies",
    intonation: "Intonation",
    patterns: "Figures and cadences",
    files: "Files",
    methods: "Methods",

    verses: (count: number): string => counted(count, "verse"),
    grouping: (count: number, by: string): string => `, in ${counted(count, "group")} by ${by}`,
    summary: (verses: number, recordings: number, grouping: string, heard: number): string =>
      `${counted(verses, "verse")} from ${counted(recordings, "recording")}${grouping}. ` +
      "Press a name or a picture to hear it." +
      (heard < verses ? ` The page has the sound of ${heard}, and plays the others' notes.` : ""),
    all: "All verses",
    noValue: "(no value)",
    stop: "Stop",
    tones: "Notes",
    asTones: "as a tone",

    aboutTree: (ofGroups: boolean): string =>
      "Melodies that are alike join further to the right. The tree knows nothing but the notes." +
      (ofGroups ? " A group's name plays its typical melody." : ""),
    verseTree: (count: number, all: number): string =>
      count < all ? `The tree of ${count} of the verses` : `The tree of ${counted(count, "verse")}`,

    aboutMelodies:
      "What most verses of a group sing, line by line. Each verse lies under it on the same tonic and in the same time, with its largest departures.",
    key: {
      area: "typical, and the spread of two thirds",
      same: "the same",
      changed: "changed",
      added: "added",
    },
    typical: "Typical melody",
    alone: "One verse is too few for a typical melody.",
    unlike: "These verses have little in common: they may be several melodies.",
    alike: (share: string): string => `${share} the same`,
    corrected: "corrected",
    detour: (seconds: number): string => `+${decimal(seconds, 1)} s`,
    departure: ({ kind, line, notes, semitones }: Departure): string => {
      const some = counted(notes, "note");
      const moved = `${some} ${size(semitones)} semitones ${(semitones ?? 0) > 0 ? "higher" : "lower"}`;
      return `Line ${line}: ${{ changed: moved, missing: `lacks ${some}`, added: `adds ${some}` }[kind]}`;
    },

    aboutIntonation:
      "How long the voice dwells at each pitch, from its curve. The peaks are in cents from the tonic, and the height is the square root of the time.",
    noTonic: "No verse has a sure tonic. Name it in the editor.",
    fromTonic: (cents: number): string => `${cents} cents from the tonic`,

    aboutPatterns:
      "Runs of notes that more verses share than chance would give, in any key and at any pace. The most telling come first. Thousands are tried, so a low score may still be chance. A cadence ends at a rest.",
    kinds: { figure: "Figure", cadence: "Cadence" },
    plurals: { figure: "Figures", cadence: "Cadences" },
    noneFound: "None stands out from chance.",
    inVerses: (count: number, expected: number): string =>
      `In ${count} verses; by chance, ${seldom(expected)}`,
    score: (score: number, isHint: boolean): string =>
      `Score ${decimal(score, 1)}${isHint ? ": only a hint" : ""}`,
    moreGroups: (count: number): string => `${count} more`,
    places: (shown: number, all: number): string =>
      shown < all ? `${shown} of its ${all} places` : `Its ${all} places`,

    leftOut: "Files with a problem",
    unmatched: "Rows of the metadata that match nothing",
    unsure: "Verses whose tonic is unsure",
    aboutFiles: "The tables, figures and scores in the folder of this page",
  },
  {
    tree: "Árbol",
    melodies: "Melodías típicas",
    intonation: "Afinación",
    patterns: "Giros y cadencias",
    files: "Archivos",
    methods: "Método",

    verses: (count) => counted(count, "letra"),
    grouping: (count, by) => `, en ${counted(count, "grupo")} según ${by}`,
    summary: (verses, recordings, grouping, heard) =>
      `${counted(verses, "letra")} de ${counted(recordings, "grabación", "grabaciones")}${grouping}. ` +
      "Pulsa un nombre o un dibujo para escucharlo." +
      (heard < verses
        ? ` La página lleva el sonido de ${heard}, y toca las notas de las demás.`
        : ""),
    all: "Todas las letras",
    noValue: "(sin valor)",
    stop: "Parar",
    tones: "Notas",
    asTones: "suenan sus notas",

    aboutTree: (ofGroups) =>
      "Las melodías parecidas se unen más a la derecha. El árbol solo conoce las notas." +
      (ofGroups ? " El nombre de un grupo toca su melodía típica." : ""),
    verseTree: (count, all) =>
      count < all ? `El árbol de ${count} de las letras` : `El árbol de ${counted(count, "letra")}`,

    aboutMelodies:
      "Lo que canta la mayoría de un grupo, tercio a tercio. Debajo va cada letra, con la misma tónica y el mismo tiempo, y con sus mayores diferencias.",
    key: {
      area: "lo típico, y el margen de dos de cada tres",
      same: "igual",
      changed: "cambiada",
      added: "añadida",
    },
    typical: "Melodía típica",
    alone: "Una sola letra no basta para una melodía típica.",
    unlike: "Estas letras tienen poco en común: quizá sean varias melodías.",
    alike: (share) => `${share} igual`,
    corrected: "corregida",
    detour: (seconds) => `+${decimal(seconds, 1)} s`,
    departure: ({ kind, line, notes, semitones }) => {
      const some = counted(notes, "nota");
      const moved = `${some} ${size(semitones)} semitonos más ${(semitones ?? 0) > 0 ? "arriba" : "abajo"}`;
      return `Tercio ${line}: ${{ changed: moved, missing: `omite ${some}`, added: `añade ${some}` }[kind]}`;
    },

    aboutIntonation:
      "Cuánto se detiene la voz en cada altura, según su curva. Los picos van en cents desde la tónica, y el eje vertical es la raíz cuadrada del tiempo.",
    noTonic: "Ninguna letra tiene una tónica segura. Indícala en el editor.",
    fromTonic: (cents) => `${cents} cents desde la tónica`,

    aboutPatterns:
      "Series de notas que comparten más letras de las que daría el azar, en cualquier tono y a cualquier aire. Van primero las más reveladoras. Se prueban miles, así que una puntuación baja aún puede ser azar. Una cadencia acaba en un silencio.",
    kinds: { figure: "Giro", cadence: "Cadencia" },
    plurals: { figure: "Giros", cadence: "Cadencias" },
    noneFound: "Nada destaca sobre el azar.",
    inVerses: (count, expected) => `En ${count} letras; por azar, ${seldom(expected)}`,
    score: (score, isHint) => `Puntuación ${decimal(score, 1)}${isHint ? ": solo un indicio" : ""}`,
    moreGroups: (count) => `${count} más`,
    places: (shown, all) => (shown < all ? `${shown} de sus ${all} pasajes` : `Sus ${all} pasajes`),

    leftOut: "Archivos con algún problema",
    unmatched: "Filas de los metadatos sin grabación",
    unsure: "Letras de tónica incierta",
    aboutFiles: "Las tablas, figuras y partituras de la carpeta de esta página",
  },
);
