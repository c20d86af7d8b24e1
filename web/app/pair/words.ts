import { wordsIn } from "../../words/language.ts";

export const pairWords = wordsIn(
  {
    open: (letter: string) => `Open ${letter}`,
    openAlone: (name: string) => `Open ${name} alone`,
    noSinging: (name: string) => `${name}: no singing was found, so there is nothing to compare.`,
    tooManyNotes: (name: string, notes: number, most: number) =>
      `${name}: it has ${notes} notes, and at most ${most} can be compared. Cut it into parts.`,
    fromFile: (name: string, file: string) => `${name} has the notes and corrections of ${file}.`,
    fromDraft: (name: string, when: string) => `${name} has your corrections of ${when}.`,
    ofNeither: (file: string) => `${file} is of neither recording, and was not used.`,
    namedForNeither: (file: string, example: string) =>
      `${file} was not used. Name the words after their recording, such as ${example}.`,
    wordsKept: (file: string, name: string) =>
      `${file} was not used: ${name} keeps the words of its corrections.`,
    onlyAPart: (file: string, name: string) =>
      `${file} was not used: only a part of ${name} is compared.`,
    misfit: (name: string) => `Some words do not seem to fit ${name}. Open it to see which.`,
    notPlaced: (name: string, cause: string) =>
      `${name}: its words could not be placed (${cause}).`,
  },
  {
    open: (letter) => `Abrir ${letter}`,
    openAlone: (name) => `Abrir solo ${name}`,
    noSinging: (name) => `${name}: no se ha encontrado cante, así que no hay nada que comparar.`,
    tooManyNotes: (name, notes, most) =>
      `${name}: tiene ${notes} notas, y se pueden comparar ${most} como mucho. Córtala en partes.`,
    fromFile: (name, file) => `${name} lleva las notas y correcciones de ${file}.`,
    fromDraft: (name, when) => `${name} lleva tus correcciones del ${when}.`,
    ofNeither: (file) => `${file} no es de ninguna de las dos grabaciones, y no se ha usado.`,
    namedForNeither: (file, example) =>
      `No se ha usado ${file}. Ponle el nombre de su grabación, como ${example}.`,
    wordsKept: (file, name) =>
      `No se ha usado ${file}: ${name} conserva el texto de sus correcciones.`,
    onlyAPart: (file, name) => `No se ha usado ${file}: solo se compara una parte de ${name}.`,
    misfit: (name) => `Parte del texto no parece encajar en ${name}. Ábrela para ver cuál.`,
    notPlaced: (name, cause) => `${name}: no se ha podido colocar su texto (${cause}).`,
  },
);
