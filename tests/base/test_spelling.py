import pytest

from jondo._base.note_names import midi_of
from jondo._base.spelling import key_name, spelled, spelled_class, with_signs
from jondo._document.result import MODES


@pytest.mark.parametrize(
    ("tonic", "mode", "names"),
    [
        (2, "phrygian", "D Eb E F F# G Ab A Bb B C C#"),
        (1, "phrygian", "C# D D# E E# F# G G# A A# B B#"),
        (0, "major", "C C# D Eb E F F# G G# A Bb B"),
        (7, "minor", "G Ab A Bb B C C# D Eb E F F#"),
    ],
)
def test_the_key_spells_each_degree(tonic, mode, names):
    assert [spelled_class(tonic + degree, tonic, mode) for degree in range(12)] == names.split()


def test_every_name_reads_back_as_its_pitch():
    for tonic in (None, *range(12)):
        for mode in (None, *MODES):
            pitches = list(range(24, 100))
            assert [midi_of(with_signs(spelled(m, tonic, mode))) for m in pitches] == pitches


def test_a_key_says_what_is_unsure():
    assert key_name(10, "phrygian", signs=True) == "B♭ Phrygian"
    assert key_name(2, None) == "D, mode unsure"
