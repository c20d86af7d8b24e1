import mido
import numpy as np
import pretty_midi
import pytest
from formats.examples import make_result
from formats.verse_examples import sung_words, with_form

from jondo._formats.annotation import read_notes


def texts(path, kind):
    now, found = 0, []
    for message in mido.MidiFile(path):
        now += message.time
        if message.type == kind:
            found.append((round(now, 3), message.text))
    return found


@pytest.mark.parametrize("bends", [False, True])
def test_syllables_lie_on_their_notes_and_mark_the_ends_of_words_lines_and_verses(tmp_path, bends):
    result = sung_words("- mi. niña... / cuando.. entró... // mar.", name="de Alcalá")
    path = result.save(tmp_path / "x.mid", bends=bends)
    lyrics = texts(path, "lyrics")
    expected = ["mi ", "ni", "ña \r", "cuan", "do en", "tró \r\n", "mar \r\n"]
    assert [text for _, text in lyrics] == expected
    assert [at for at, _ in lyrics] == [note.onset for note in result.notes if note.syllable]
    assert [it.text for it in pretty_midi.PrettyMIDI(str(path)).lyrics] == expected
    assert texts(path, "marker") == [(0.25, "Verse 1: de Alcalá"), (3.5, "Verse 2")]

    bare = with_form(result).save(tmp_path / "bare.mid", bends=bends)
    assert not texts(bare, "lyrics")
    assert len(read_notes(path)) == len(result.notes)
    assert np.array_equal(read_notes(path), read_notes(bare))


@pytest.mark.parametrize(
    ("word", "written"),
    [
        ("¡ña\u2019!", "¡ña'!"),
        ("ş\u0131k…", "sik..."),
        ("sol歌", "sol?"),
        ("[ay]", "(ay)"),
        ("a\udce1", "a?"),
    ],
)
def test_other_letters_become_the_nearest_in_latin_1(tmp_path, word, written):
    path = with_form(make_result(), [(0, 3, word)], words=[(0.3, 0.8, word)]).save(
        tmp_path / "x.mid"
    )
    assert "".join(text for _, text in texts(path, "lyrics")) == f"{written} \r\n"
    assert len(texts(path, "marker")) == 1
