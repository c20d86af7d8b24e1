// Why a lesson could not be opened or saved, in English and Spanish.

import { wordsIn } from "../words/language.ts";
import { LessonError } from "./lesson-limits.ts";

const english = {
  unreadable: (name: string) => `${name} could not be read. Was it moved or changed?`,
  foreign: (name: string) => `${name} is not a jondo lesson.`,
  newer: (name: string) => `${name} is from a newer jondo than this page.`,
  damaged: (name: string, part: string) => `${name} is damaged, at ${part}.`,
  cutOff: (name: string) => `${name} is cut off. Download it again, or ask for another copy.`,
  tooLarge: (name: string, limit: string) => `${name} is too large: the limit is ${limit}.`,
  bytes: "MB",
  remarks: "remarks",
  takes: "takes",
  characters: "characters",
};

const words = wordsIn(english, {
  unreadable: (name) => `No se ha podido leer ${name}. ¿Se ha movido o ha cambiado?`,
  foreign: (name) => `${name} no es una lección de jondo.`,
  newer: (name) => `${name} es de una versión de jondo más nueva que esta página.`,
  damaged: (name, part) => `${name} está dañado, en ${part}.`,
  cutOff: (name) => `${name} está cortado. Descárgalo de nuevo, o pide otra copia.`,
  tooLarge: (name, limit) => `${name} es demasiado grande: el límite es de ${limit}.`,
  bytes: "MB",
  remarks: "comentarios",
  takes: "tomas",
  characters: "caracteres",
});

/** For an error of `readLesson` or `writeLesson`. `name` is the lesson's file. */
export function explainLesson(error: unknown, name: string): () => string {
  const { fault, part, limit } =
    error instanceof LessonError ? error : new LessonError("unreadable");
  if (!limit) return () => words()[fault](name, part);
  const [most, of] = limit;
  const count = of === "bytes" ? Math.floor(most / 1e6) : most;
  return () => words().tooLarge(name, `${count} ${words()[of]}${part && ` (${part})`}`);
}
