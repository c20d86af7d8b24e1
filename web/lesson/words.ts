// The lesson's words. Those that it shares with the editor are the editor's.

import { wordsIn } from "../words/language.ts";

const count = (n: number, word: string): string => `${n} ${word}${n === 1 ? "" : "s"}`;

export const words = wordsIn(
  {
    correct: "Correct",
    print: "Print",
    contents: "Verses and lines",
    all: "The whole cante",
    previous: "Previous line",
    next: "Next line",
    outsideLines: "Between lines",
    wordless: (n: number): string => `Line ${n}`,
    picture: "The pitch curve, the notes and the words of the line",
    position: "Position in the recording",
    noSinging: "No singing was found in this recording.",

    key: "Key",
    keyHelp: "Hear it higher or lower, in semitones",
    asRecorded: "Original",
    moved: (semitones: number): string =>
      `${count(Math.abs(semitones), "semitone")} ${semitones > 0 ? "higher" : "lower"} than the recording`,
    useMyKey: "Hear the line in this key",

    sing: "Sing it",
    singAgain: "Sing it again",
    done: "Done",
    discard: "Discard",
    along: "with the master (use headphones)",
    invitation: "Hear the line, then sing it, in any key.",
    allow: "Let the browser use the microphone.",
    singNow: "Sing, in any key. It stops when you do.",
    tooLoud: "Too loud: step back a little.",
    judging: "Listening to the take…",

    master: "Master",
    sung: "Take",
    takeCount: (n: number): string => count(n, "take"),
    take: (n: number): string => `Take ${n}`,
    scoreHelp: "How close it is to the master",
    hearBoth: "Hear both",
    hearTake: "Hear the take",
    backToLine: "Back to the line",
    deleteTake: "Delete take",
    takeDeleted: "The take was deleted.",
    bringBack: "Bring back",
    silent: "No singing was heard. Check the microphone, come closer, and try again.",
    leak: "The microphone heard the master from the speakers. Use headphones, or sing without the master.",
    otherLine: "That does not sound like this line. Hear it once more, and try again.",
    likeLine: (line: string): string => `That sounds like another line: ${line}.`,
    moveTake: "Keep it with that line",

    remark: "Remark on this line",
    remarks: "Remarks",
    addRemark: "Add a remark",
    deleteRemark: "Delete remark",
    remarkDeleted: "The remark was deleted.",
    remarksNotKept:
      "This browser is not keeping your remarks. Save the lesson before you close it.",

    takeNotKept: "This browser is not keeping your takes. Save the lesson before you close it.",

    saveLesson: "Save lesson",
    saving: "Saving…",
    saveAdvice:
      "One file with the recording, its notes and words, your remarks, and what you tick. Whoever gets it opens it in jondo.",
    ownTakes: (n: number): string => `My takes (${n})`,
    takesOf: (singer: string, n: number): string => `Takes of ${singer || "someone else"} (${n})`,
    workOf: (singer: string, n: number): string =>
      `Takes (${n}) and remarks of ${singer || "someone else"}`,
    yourName: "Your name, to go with your takes",
    nameNeeded: "Write your name, so that your takes are known as yours.",
    save: "Save",
    cancel: "Cancel",
    deletedHere: (name: string): string => `${name} has takes or remarks that were deleted here.`,
    arrived: (name: string, remarks: number, takes: number): string =>
      `New in ${name}: ${[remarks && count(remarks, "remark"), takes && count(takes, "take")].filter(Boolean).join(" and ")}.`,
  },
  {
    correct: "Corregir",
    print: "Imprimir",
    contents: "Letras y tercios",
    all: "El cante entero",
    previous: "Tercio anterior",
    next: "Tercio siguiente",
    outsideLines: "Entre tercios",
    wordless: (n) => `Tercio ${n}`,
    picture: "La curva, las notas y el texto del tercio",
    position: "Posición en la grabación",
    noSinging: "No se ha encontrado cante en esta grabación.",

    key: "Tono",
    keyHelp: "Oírlo más agudo o más grave, en semitonos",
    asRecorded: "Original",
    moved: (semitones) =>
      `${count(Math.abs(semitones), "semitono")} más ${semitones > 0 ? "agudo" : "grave"} que la grabación`,
    useMyKey: "Oír el tercio en este tono",

    sing: "Cántalo",
    singAgain: "Cántalo otra vez",
    done: "Listo",
    discard: "Descartar",
    along: "con el maestro (usa auriculares)",
    invitation: "Escucha el tercio y cántalo en tu tono.",
    allow: "Permite que el navegador use el micrófono.",
    singNow: "Canta, en tu tono. Se para cuando calles.",
    tooLoud: "Demasiado fuerte: aléjate un poco.",
    judging: "Escuchando la toma…",

    master: "Maestro",
    sung: "Toma",
    takeCount: (n) => count(n, "toma"),
    take: (n) => `Toma ${n}`,
    scoreHelp: "Cuánto se acerca al maestro",
    hearBoth: "Oír los dos",
    hearTake: "Oír la toma",
    backToLine: "Volver al tercio",
    deleteTake: "Borrar toma",
    takeDeleted: "Se ha borrado la toma.",
    bringBack: "Recuperar",
    silent: "No se ha oído cantar. Revisa el micrófono, acércate y prueba de nuevo.",
    leak: "El micrófono ha captado al maestro por los altavoces. Usa auriculares o canta sin el maestro.",
    otherLine: "Eso no suena a este tercio. Escúchalo otra vez y prueba de nuevo.",
    likeLine: (line) => `Eso suena a otro tercio: ${line}.`,
    moveTake: "Guardarla con ese tercio",

    remark: "Comentario a este tercio",
    remarks: "Comentarios",
    addRemark: "Añadir un comentario",
    deleteRemark: "Borrar comentario",
    remarkDeleted: "Se ha borrado el comentario.",
    remarksNotKept:
      "Este navegador no conserva tus comentarios. Guarda la lección antes de cerrarla.",

    takeNotKept: "Este navegador no conserva tus tomas. Guarda la lección antes de cerrarla.",

    saveLesson: "Guardar lección",
    saving: "Guardando…",
    saveAdvice:
      "Un solo archivo con la grabación, sus notas y su texto, tus comentarios y lo que marques. Quien lo reciba lo abre en jondo.",
    ownTakes: (n) => `Mis tomas (${n})`,
    takesOf: (singer, n) => `Tomas de ${singer || "otra persona"} (${n})`,
    workOf: (singer, n) => `Tomas (${n}) y comentarios de ${singer || "otra persona"}`,
    yourName: "Tu nombre, para tus tomas",
    nameNeeded: "Pon tu nombre, para que se sepa de quién son las tomas.",
    save: "Guardar",
    cancel: "Cancelar",
    deletedHere: (name) => `${name} trae tomas o comentarios que se borraron aquí.`,
    arrived: (name, remarks, takes) =>
      `Lo nuevo en ${name}: ${[remarks && count(remarks, "comentario"), takes && count(takes, "toma")].filter(Boolean).join(" y ")}.`,
  },
);
