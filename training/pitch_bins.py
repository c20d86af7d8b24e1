"""The pitches that the tracker scores, as plugin/learned/tracker/network.h has them."""

LOWEST_MIDI = 30  # of bin 0
BINS_PER_SEMITONE = 3
ALL_BINS = range(184)  # 46 to 1,570 Hz
USUAL_BINS = range(15, 167)  # 62 to 1,130 Hz
