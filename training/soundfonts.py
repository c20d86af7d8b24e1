"""Sampled instruments, played by FluidSynth from Debian's sound fonts."""

import subprocess
import tempfile
from pathlib import Path

import mido

from jondo._base.units import Floats
from training.corpus import read

FLUID = "/usr/share/sounds/sf2/FluidR3_GM.sf2"  # fluid-soundfont-gm
MUSESCORE = "/usr/share/sounds/sf3/MuseScore_General_Lite.sf3"  # musescore-general-soundfont-small
TIM = "/usr/share/sounds/sf2/TimGM6mb.sf2"  # timgm6mb-soundfont
KEPT_APART = "/usr/share/sounds/sf2/sf_GMbank.sf2"  # csound-soundfont; no network hears it


def rendered(song: mido.MidiFile, font: str, reverb: bool = False) -> Floats:
    """`reverb` is FluidSynth's own."""
    with tempfile.TemporaryDirectory() as folder:
        midi, wav = Path(folder, "notes.mid"), Path(folder, "notes.wav")
        song.save(midi)
        options = ["-niq", f"-R{reverb:d}", "-C0", "-r32000"]
        options += ["-o", "synth.dynamic-sample-loading=1"]
        subprocess.run(["fluidsynth", *options, "-F", wav, font, midi], check=True)
        return read(wav)
