// What the page tells Safari of its use of sound. Other browsers have no such setting.

let microphones = 0;

/**
 * Without "playback", the silent switch of an iPhone mutes the page. With it, Safari refuses the
 * microphone, or closes it. So whatever starts to play or to record says so first.
 */
export function useSoundFor(type: "playback" | "play-and-record"): void {
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = microphones ? "play-and-record" : type;
}

/** Returns what to call, once, when the microphone is closed. */
export function useMicrophone(): () => void {
  microphones++;
  useSoundFor("play-and-record");
  return () => {
    microphones--;
    useSoundFor("playback");
  };
}
