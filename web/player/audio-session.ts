// What the page tells Safari of its use of sound. Other browsers have no such setting.

/**
 * Without "playback", the silent switch of an iPhone mutes the page. With it, Safari refuses the
 * microphone. So whatever starts to play or to record says so first.
 */
export function useSoundFor(type: "playback" | "play-and-record"): void {
  const { audioSession } = navigator as { audioSession?: { type: string } };
  if (audioSession) audioSession.type = type;
}
