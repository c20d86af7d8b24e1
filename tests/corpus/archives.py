"""Small made-up corpora."""

from dataclasses import replace

import numpy as np
from study.melodies import melody, result, sung_by_another, with_form

import jondo
from jondo._base.units import to_hz
from jondo._document.key import with_key

STYLES, SINGERS = ("alta", "baja", "corta"), ("ana", "iñaki", "luis", "rosa")
PATTERN = "solea-{style}-{singer}-{year}"


def take(style, singer):
    rows = sung_by_another(melody(style + 1), 10 * style + singer)
    return with_form(result(rows, name_of(style, singer)), [(0, len(rows), "")])


def name_of(style, singer):
    return f"solea-{STYLES[style]}-{SINGERS[singer]}-{1910 + singer}"


def write_archive(folder):
    """Four singers of each of three melodies."""
    for style in range(len(STYLES)):
        for singer in range(len(SINGERS)):
            take(style, singer).save(folder / f"{name_of(style, singer)}.json")
    return folder


def with_curve(pitches, durations, tonic="E", vibrato=0.0, name="sung"):
    """One verse with these pitches as sung, each labelled with the nearest semitone."""
    durations = np.broadcast_to(durations, len(pitches)).astype(float)
    onsets = 1 + np.cumsum(durations) - durations
    plain = result(np.column_stack([onsets, durations, np.rint(pitches)]), name)
    times = plain.pitch.times
    sung = np.asarray(pitches)[(np.searchsorted(onsets, times + 1e-6) - 1).clip(0)]
    hz = to_hz(sung + vibrato * np.sin(2 * np.pi * 6 * times)) * (times >= 1 - 1e-6)
    notes = [replace(n, hz=float(to_hz(it))) for n, it in zip(plain.notes, pitches, strict=True)]
    found = replace(plain, notes=notes, pitch=jondo.Pitch(times, hz.astype(np.float32)))
    return with_key(found, tonic, "phrygian")


def rows_of(table):
    return [dict(zip(table, row, strict=True)) for row in zip(*table.values(), strict=True)]
