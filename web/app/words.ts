import { wordsIn } from "../words/language.ts";

const english = {
  purpose: "Flamenco singing to notes, with or without guitar",
  choose: "Choose a recording or a lesson",
  orDrop: "or drop it on this page",
  sing: "Sing into the microphone",
  demo: "Try a synthetic demo",
  demoName: "synthetic-cante.mp3",
  limits: (minutes: number) => `WAV, MP3, FLAC, M4A, Ogg or a video, of up to ${minutes} minutes.`,
  privacy: "It all happens on this device: nothing is sent anywhere.",
  licences: "Licences",

  recordings: "Your recordings",
  onlyInBrowser:
    "They are kept in this browser, which may clear them. To be safe, open one and press Save lesson.",
  open: "Open",
  delete: "Delete",
  deleted: (count: number, days: number) => `Deleted in the last ${days} days (${count})`,
  bringBack: "Bring back",
  deleteForGood: "Delete for good",
  reallyDelete: (name: string) => `Delete ${name} for good? That cannot be undone.`,
  notCopied: "choose its file again",
  onlyUntilClosed: "kept only until this page is closed",

  reading: "Reading…",
  listening: "Listening…",
  cancel: "Cancel",

  take: "take",
  allow: "Let the browser use the microphone.",
  recording: "Recording",
  level: "Level",
  tooLoud: "Too loud: step back a little.",
  stop: "Stop and transcribe",
  discard: "Discard",
  stopFirst: "Stop the take before you open a file.",
  takeNotKept: "This browser is not keeping your take. Press Save recording before you go on.",

  lesson: "Lesson",
  lessonHelp: "Hear each line and sing it. Your corrections stay.",
  detail: "Detail",
  detailHelp: "From the bare melody to every ornament. Your corrections stay.",
  model: "Model",
  modelHelp: "The way of writing notes. Your corrections stay.",
  modelFromFile: "From a file…",
  saveRecording: "Save recording",
  another: "New recording",
  leave: "Your corrections are not saved in a file. Leave them?",

  leaveRemarks:
    "Your remarks are not saved in a lesson, and this browser cannot keep them. Leave them?",
  otherLesson: (name: string) => `${name} is a lesson on another recording. Open it by itself.`,
  besideLesson: (name: string) => `${name} came with a lesson, and was not opened.`,
  modelReady: (name: string) => `The model ${name} will write the notes. Now choose a recording.`,
  notesReady: (name: string) => `${name} will open with its recording. Now choose that.`,
  withdraw: "Never mind",
  notOpened: (name: string) =>
    `${name}: this page opens a recording, its words as .txt, the JSON that Save writes, a lesson, or a model.`,
  onlyOne: (name: string) => `One recording at a time: this is ${name}.`,
  modelMissing: (name: string) =>
    `These notes come from the model ${name}. Drop its file here, or choose another model.`,

  undecodable: (name: string) =>
    `${name}: this browser cannot decode it as sound. Convert it to WAV or MP3, and try again.`,
  empty: (name: string) => `${name}: it holds no sound.`,
  unreadable: (name: string) => `${name}: it cannot be read. Is it a folder, or has it moved?`,
  tooLarge: (name: string, megabytes: number) =>
    `${name}: it is larger than the limit of ${megabytes} MB. Save its sound alone, and open that.`,
  noMemory: (name: string) =>
    `${name}: this device has too little memory for it. Cut it into parts.`,
  notModel: (name: string, cause: string) => `${name}: cannot be used as a model: ${cause}.`,
  failed: (name: string, cause: string) => `${name}: the transcription failed: ${cause}.`,
  microphoneRefused:
    "The browser may not use the microphone. Allow it in the address bar, and try again.",
  noMicrophone: "No microphone can be used. Connect one, or choose a recording.",
  oldBrowser:
    "This browser cannot run jondo. It needs Chrome or Edge 111, Firefox 115, Safari 16.4, or later.",
};

export const words = wordsIn(english, {
  purpose: "Del cante a las notas, con guitarra o sin ella",
  choose: "Elige una grabación o una lección",
  orDrop: "o arrástrala a esta página",
  sing: "Canta al micrófono",
  demo: "Prueba un cante sintético",
  demoName: "cante-sintetico.mp3",
  limits: (minutes) => `WAV, MP3, FLAC, M4A, Ogg o un vídeo, de hasta ${minutes} minutos.`,
  privacy: "Todo se hace en este dispositivo: no se envía nada.",
  licences: "Licencias",

  recordings: "Tus grabaciones",
  onlyInBrowser:
    "Se conservan en este navegador, que podría borrarlas. Para no perder una, ábrela y pulsa Guardar lección.",
  open: "Abrir",
  delete: "Borrar",
  deleted: (count, days) => `Borradas en los últimos ${days} días (${count})`,
  bringBack: "Recuperar",
  deleteForGood: "Borrar del todo",
  reallyDelete: (name) => `¿Borrar ${name} del todo? No se puede deshacer.`,
  notCopied: "vuelve a elegir su archivo",
  onlyUntilClosed: "solo se conserva hasta que cierres esta página",

  reading: "Leyendo…",
  listening: "Escuchando…",
  cancel: "Cancelar",

  take: "toma",
  allow: "Permite que el navegador use el micrófono.",
  recording: "Grabando",
  level: "Nivel",
  tooLoud: "Demasiado fuerte: aléjate un poco.",
  stop: "Parar y transcribir",
  discard: "Descartar",
  stopFirst: "Para la toma antes de abrir un archivo.",
  takeNotKept: "Este navegador no conserva tu toma. Pulsa Guardar grabación antes de seguir.",

  lesson: "Lección",
  lessonHelp: "Escucha cada tercio y cántalo. Tus correcciones se quedan.",
  detail: "Detalle",
  detailHelp: "De la melodía desnuda a cada adorno. Tus correcciones se quedan.",
  model: "Modelo",
  modelHelp: "La manera de escribir las notas. Tus correcciones se quedan.",
  modelFromFile: "De un archivo…",
  saveRecording: "Guardar grabación",
  another: "Otra grabación",
  leave: "Tus correcciones no están guardadas en un archivo. ¿Quieres dejarlas?",

  leaveRemarks:
    "Tus comentarios no están guardados en una lección, y este navegador no los conserva. ¿Quieres dejarlos?",
  otherLesson: (name) => `${name} es una lección sobre otra grabación. Ábrela aparte.`,
  besideLesson: (name) => `${name} venía con una lección, y no se ha abierto.`,
  modelReady: (name) => `El modelo ${name} escribirá las notas. Ahora elige una grabación.`,
  notesReady: (name) => `${name} se abrirá con su grabación. Elígela ahora.`,
  withdraw: "Dejarlo",
  notOpened: (name) =>
    `${name}: esta página abre una grabación, su texto en .txt, el JSON que escribe Guardar, una lección o un modelo.`,
  onlyOne: (name) => `Las grabaciones se abren de una en una: esta es ${name}.`,
  modelMissing: (name) =>
    `Estas notas son del modelo ${name}. Arrastra aquí su archivo o elige otro modelo.`,

  undecodable: (name) =>
    `${name}: este navegador no puede leerlo como sonido. Conviértelo a WAV o MP3 y prueba de nuevo.`,
  empty: (name) => `${name}: no contiene sonido.`,
  unreadable: (name) => `${name}: no se puede leer. ¿Es una carpeta, o ha cambiado de sitio?`,
  tooLarge: (name, megabytes) =>
    `${name}: supera el límite de ${megabytes} MB. Guarda solo su sonido y abre ese archivo.`,
  noMemory: (name) => `${name}: este dispositivo no tiene memoria suficiente. Divídelo en partes.`,
  notModel: (name, cause) => `${name}: no sirve como modelo (${cause}).`,
  failed: (name, cause) => `${name}: la transcripción ha fallado (${cause}).`,
  microphoneRefused:
    "El navegador no tiene permiso para usar el micrófono. Dáselo en la barra de direcciones y prueba de nuevo.",
  noMicrophone: "No hay ningún micrófono disponible. Conecta uno o elige una grabación.",
  oldBrowser:
    "Este navegador no puede ejecutar jondo. Hace falta Chrome o Edge 111, Firefox 115, Safari 16.4 o posteriores.",
});
