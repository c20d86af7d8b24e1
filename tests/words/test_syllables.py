import unicodedata

import pytest
from hypothesis import given
from hypothesis import strategies as st

import jondo._core as _core


def syllables(line, word_s=0.5, rest_s=0.0):
    words = [(i * (word_s + rest_s), word) for i, word in enumerate(line.split())]
    return _core.spread_syllables([(at, at + word_s, word) for at, word in words], [])


def split(line, **timing):
    return "-".join(text for _, _, text in syllables(line, **timing))


@pytest.mark.parametrize(
    "wanted",
    [
        *("com-pa-ñe-ri-ta'", "que-rí-o", "pa", "to-í-to", "lo-o-ra", "ma-re", "sen-ra-í-ta"),
        *("pa-dre", "ha-blar", "is-la", "ins-tru-men-to", "at-le-ta", "e-xa-men", "a-ho-ra"),
        *("no-che", "ca-lle", "tie-rra", "gue-rra", "ver-güen-za", "quien", "a-quí", "a-gua"),
        *("ciu-dad", "cui-da-do", "buey", "rey", "a-yer", "pa-ís", "le-er", "ca-í-a", "ai-re"),
        *("CO-RA-ZÓN", "co-ra-zon", "¿Dón-de?", "(Mar)-che-mos", "«ni-ña»,", "Bül-bül"),
        *("di-a", "que-ri-a", "mi-os", "Ma-ri-a", "gra-cia", "dios", "per-dió"),
    ],
)
def test_a_word(wanted):
    assert split(wanted.replace("-", "")) == wanted
    decomposed = unicodedata.normalize("NFD", wanted)
    assert split(decomposed.replace("-", "")) == decomposed


@pytest.mark.parametrize(
    ("line", "wanted"),
    [
        ("la luna en el agua", "la-lu-na en-el-a-gua"),
        ("de mi alma", "de-mi al-ma"),
        ("viene a hablar", "vie-ne a ha-blar"),
        ("tierra y mar", "tie-rra y-mar"),
        ("tierra y aire", "tie-rra-y ai-re"),
        ("la hierba de hueso", "la-hier-ba-de-hue-so"),
        ("hoy es", "hoy-es"),
        ("ya ... voy", "ya-voy"),
    ],
)
def test_synalepha(line, wanted):
    assert split(line) == wanted


def test_a_breath_or_a_long_note_keeps_two_vowels_apart():
    assert split("mi alma", rest_s=0.4) == split("mi alma", word_s=2) == "mi-al-ma"


def test_each_syllable_takes_a_note_while_there_are_enough():
    found = _core.spread_syllables([(1, 3, "camino")], [1.02, 1.4, 2.0, 2.5])
    assert found == [(1, 1.4, "ca"), (1.4, 2.0, "mi"), (2.0, 3, "no")]


@given(st.text(st.sampled_from("aeiouyhqgclrsdñíü(),'ş日🎸\u0301 "), max_size=30))
def test_any_text_keeps_its_latin_words_in_order(line):
    found = syllables(line)
    words = [word for word in line.split() if any(it in "aeiouyhqgclrsdñíüş" for it in word)]
    assert "".join(text for _, _, text in found).replace(" ", "") == "".join(words)
    times = [time for start, end, _ in found for time in (start, end)]
    assert times == sorted(times)
