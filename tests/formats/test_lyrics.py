"""A lyrics file, however it was typed and saved."""

import unicodedata

import pytest

import jondo
from jondo._formats.lyrics import check_lyrics, lyrics_beside, read_lyrics

TEXT = "¿Qué quieres, compañera?\nse fue mi alegría\n\n¡Ay, corazón!\nmás allá de la vergüenza"
ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]
CODE_PAGES = ["cp1252", "latin-1", "mac_roman", "cp850"]


def read(tmp_path, content):
    (tmp_path / "a.lyrics.txt").write_bytes(content)
    return read_lyrics(tmp_path / "a.lyrics.txt")


@pytest.mark.parametrize("encoding", ENCODINGS + CODE_PAGES)
def test_any_encoding_and_line_end(tmp_path, encoding):
    for end in ("\n", "\r\n", "\r", "\r\r\n"):
        lyrics = read(tmp_path, TEXT.replace("\n", end).encode(encoding))
        assert (lyrics.text, lyrics.numbers) == (TEXT, (1, 2, 4, 5))


@pytest.mark.parametrize(
    ("text", "encoding"),
    [
        *(
            (text, it)
            for text in ("mi niña", "el corazón", "qué más", "aquí está")
            for it in CODE_PAGES
        ),
        ("pa\u2019 mi \u201cmare\u201d \u2014 m\u2019ha dicho\u2026", "cp1252"),
        ("à côté, coração", "cp1252"),
        ("ÉL SE FUÉ, NIÑA", "cp1252"),
        ("ay " * 1500 + "mi niña", "cp1252"),
    ],
    ids=lambda it: ascii(it[-12:]),
)
def test_one_accent_tells_the_code_page(tmp_path, text, encoding):
    assert read(tmp_path, text.encode(encoding)).text == text


def test_a_stray_byte_does_not_spoil_the_rest(tmp_path):
    assert read(tmp_path, TEXT.encode() + b"\xff").text.startswith(TEXT)


def test_spaces_empty_lines_and_invisible_marks_mean_nothing():
    typed = "\n \n\ufeff la\u00a0 ni\u00adña\t\n \n\n\u200b\nse fue \x1a\n\n"
    lyrics = check_lyrics(unicodedata.normalize("NFD", typed))
    assert (lyrics.text, lyrics.numbers) == ("la niña\n\nse fue", (3, 7))
    assert check_lyrics(["la niña\n", "", "se fue\r\n"]) == lyrics


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"", "the text is empty"),
        (b" \r\n\r\n", "the text is empty"),
        ("歌 123".encode(), "no words in Latin letters"),
        (b"a " * 10001, "longer than the limit of 10000 words, or 100 kB"),
        (b"a" * 5_000_000, "longer than the limit of 10000 words, or 100 kB"),
        (b"{\\rtf1\\ansi la mar}", "save it as plain text"),
        (b"PK\3\4\0\0word/document.xml", "save it as plain text"),
        (b"RIFF\x24\0\0\0WAVEfmt \x10\0\0\0", "is not text"),
    ],
    ids=lambda it: it if isinstance(it, str) else len(it),
)
def test_a_bad_file_is_refused_by_its_name(tmp_path, content, cause):
    with pytest.raises(jondo.FormatError, match=rf"a\.lyrics\.txt: .*{cause}"):
        read(tmp_path, content)


@pytest.mark.parametrize(
    ("lyrics", "error", "cause"),
    [
        ("la luna sale", jondo.FormatError, "give the words as a list of lines"),
        ("no such.txt", jondo.FormatError, "no such.txt: cannot be read"),
        (".", jondo.FormatError, "cannot be read"),
        ([], jondo.OptionError, "the text is empty"),
        (b"la mar", jondo.OptionError, "a path or a list of lines"),
        ([["la", "mar"]], jondo.OptionError, "a path or a list of lines"),
        (3, jondo.OptionError, "a path or a list of lines"),
    ],
)
def test_wrong_lyrics_are_refused_before_the_recording_is_opened(lyrics, error, cause):
    with pytest.raises(error, match=cause):
        jondo.transcribe("nothing.wav", lyrics=lyrics)


def test_namesakes_can_each_have_a_file(tmp_path):
    for name in ("a.lyrics.txt", "a.mp3.lyrics.txt"):
        (tmp_path / name).touch()
    assert lyrics_beside(tmp_path / "a.wav").name == "a.lyrics.txt"
    assert lyrics_beside(tmp_path / "a.mp3").name == "a.mp3.lyrics.txt"
    assert lyrics_beside(tmp_path / "b.wav") is None


@pytest.mark.parametrize(
    ("recording", "name"),
    [
        ("Pen\u0303a.mp3", "Pe\xf1a.lyrics.txt"),
        ("Pe\xf1a.mp3", "Pen\u0303a.lyrics.txt"),
        ("TONA.WAV", "TONA.LYRICS.TXT"),
    ],
)
def test_a_name_may_have_a_macs_accents_or_a_suffix_in_capitals(tmp_path, recording, name):
    (tmp_path / name).touch()
    assert lyrics_beside(tmp_path / recording).samefile(tmp_path / name)


def test_an_empty_string_is_an_empty_text():
    with pytest.raises(jondo.OptionError, match="the text is empty"):
        check_lyrics("")
