import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from signals import hz_of

from jondo import FormatError, JondoWarning
from jondo._formats.annotation import read_pitch
from jondo._formats.frames import to_frames

pytestmark = pytest.mark.filterwarnings("error")

TIMES = np.arange(40) / 100
HZ = np.array([0] * 5 + [220.5] * 10 + [0] * 5 + [1046.25] * 15 + [0] * 5)


def rows(form="{t:.2f},{hz:g}", unvoiced=None):
    lines = []
    for index, (t, hz) in enumerate(zip(TIMES, HZ, strict=True)):
        chosen = unvoiced if unvoiced is not None and not hz else form
        lines.append(chosen.format(t=t, hz=hz, i=index, ms=index * 10))
    return "\n".join(lines) + "\n"


def spanish(text):
    return text.replace(".", ",")


CLEAN = rows()
FORMS = {
    "clean": CLEAN,
    "semicolons": rows("{t:.2f};{hz:g}"),
    "tabs": rows("{t:.2f}\t{hz:g}"),
    "aligned": rows("  {t:8.3f}   {hz:10.3f} "),
    "comma and space": rows("{t:.2f}, {hz:g}"),
    "scientific": rows("{t:.18e} {hz:.18e}"),
    "decimal commas": spanish(rows("{t:.2f};{hz:g}")),
    "decimal commas and spaces": spanish(rows("{t:.2f} {hz:g}")),
    "decimal commas in quotes": spanish(rows('"{t:.2f}"|"{hz:g}"')).replace("|", ","),
    "thousands": rows("{t:.2f}\t{hz:,.2f}"),
    "windows": CLEAN.replace("\n", "\r\n").encode("utf-8-sig"),
    "old mac": CLEAN.replace("\n", "\r"),
    **{code: CLEAN.encode(code) for code in ("utf-16", "utf-16-le", "utf-16-be", "utf-32")},
    "code page": f"Soleá de Alcalá\ntiempo;frecuencia\n{CLEAN.replace(',', ';')}".encode("cp1252"),
    "title": "Take 2 of 3, 1955\n\ntime,frequency\n" + CLEAN,
    "title with no header": "Take 2 of 3, 1955\n" + CLEAN,
    "title that starts with a number": "1955,Soleá\ntime,hz\n" + CLEAN,
    "title of role words": "Pitch over time\n" + rows("{t:.2f} {hz:g}"),
    "comment of role words": "# pitch over time\n" + CLEAN,
    "title with a role word": "Pitch track, Soleá\n" + CLEAN,
    "comment with a unit": "# hop 10 ms, f0 in Hz\n" + CLEAN,
    "comments": "# by hand\n% 1,2\n" + CLEAN.replace("0.10,220.5\n", "0.10,220.5 # 3\n// 4,5\n"),
    "empty rows": CLEAN.replace("\n", "\n\n,\n"),
    "empty columns": rows(",{t:.2f},,{hz:g},"),
    "excel's hint": "sep=;\n" + rows("{t:.2f};{hz:g};;"),
    "unknown header": "Zeit,Tonhöhe\n" + CLEAN,
    "swapped by header": "f0 (Hz),time (s)\n" + rows("{hz:g},{t:.2f}"),
    "header in a comment": "# hz time\n" + rows("{hz:g},{t:.2f}"),
    "milliseconds": "time_ms,hz\n" + rows("{ms},{hz:g}"),
    "row of units": "time,pitch\nms,Hz\n" + rows("{ms},{hz:g}"),
    "pandas": ",time,hz\n" + rows("{i},{t:.2f},{hz:g}"),
    "frame and time": "frame,time,f0\n" + rows("{i},{t:.2f},{hz:g}"),
    "confidence": "time,frequency,confidence\n" + rows("{t:.2f},{hz:g},0.3"),
    "confidence, no header": rows("{t:.2f},{hz:g},0.9"),
    "swiftf0": "timestamp,pitch_hz,confidence,voiced\n"
    + rows("{t:.2f},{hz:g},0.9,true", "{t:.2f},99,0.1,false"),
    "sonic annotator": '"my song, 1.wav"' + rows(",{t:.9f},{hz:g}"),
    "name on each row": rows("song.wav,{t:.2f},{hz:g}"),
    "sonic visualiser": "TIME,VALUE,LABEL\n" + rows("{t:.9f},{hz:g},New Point", ""),
    "praat": "Time_s   F0_Hz\n" + rows("{t:.6f}   {hz:g}", "{t:.6f}   --undefined--"),
    "tonas": rows("{t:.6f} 0.0123 {hz:.6f} 233.08"),
    "pycante": rows(unvoiced="{t:.2f},-440"),
    "nan": rows(unvoiced="{t:.2f},NaN"),
    "blank": rows(unvoiced="{t:.2f},"),
    "left out": rows(unvoiced=""),
}


@pytest.mark.parametrize("form", FORMS)
def test_every_form_gives_the_clean_curve(saved, form):
    frames = to_frames(*read_pitch(saved(FORMS[form])))
    assert np.pad(frames, (0, len(HZ) - len(frames))).tolist() == HZ.tolist()


@given(
    separator=st.sampled_from([";", "\t", " ", ",", ", "]),
    commas=st.booleans(),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    above=st.sampled_from(["", "# año 1955\n", "time{0}hz\n", "Soleá\n\ntime{0}hz\n"]),
    unvoiced=st.sampled_from(["0", "-220.0", "nan"]),
    hop=st.sampled_from([128 / 44100, 256 / 44100, 0.01, 0.016, 2048 / 44100, 0.1]),
    hz=st.lists(st.just(0) | st.integers(1000, 11000).map(lambda n: n / 10), min_size=2),
)
def test_any_mix_of_habits(tmp_path_factory, separator, commas, encoding, above, unvoiced, hop, hz):
    lines = (f"{i * hop:.6f}{separator}{value or unvoiced}\n" for i, value in enumerate(hz))
    text = "".join(map(spanish, lines) if commas and "," not in separator else lines)
    path = tmp_path_factory.getbasetemp() / "habits.txt"
    path.write_text(above.format(separator) + text, encoding=encoding)
    times, found = read_pitch(path)
    assert found.tolist() == hz
    assert times == pytest.approx(np.arange(len(hz)) * hop, abs=1e-6)


REFUSED = {
    "our notes": ("0.5,0.3,60\n0.8,0.4,62\n1.5,0.2,64\n", "line 1: holds notes"),
    "even notes": ("".join(f"{i / 10},0.1,60\n" for i in range(20)), "holds notes"),
    "vocadito's notes": ("".join(f"{i / 5},220,0.2\n" for i in range(20)), "holds notes"),
    "onsets and pitches": ("0,220\n0.1,230\n0.33,240\n0.5,220\n0.71,220\n", "uneven"),
    "milliseconds": (rows("{ms},{hz:g}"), "line 2: times 10 apart are not seconds"),
    "seconds called ms": ("time (ms),hz\n" + CLEAN, "too close"),
    "samples": (rows("{ms}0,{hz:g}"), "not seconds"),
    "samples by header": ("FRAME,VALUE\n" + rows("{ms},{hz:g}"), "in frames"),
    "no times": (rows("{hz:g}"), "one column"),
    "no times, with confidence": (rows("{hz:g},0.9"), "line"),
    "no times by header": ("hz,confidence\n" + rows("{hz:g},0.9"), "no column for the time"),
    "midi": ("0,57.1\n0.01,57.2\n0.02,0\n", "line 1: .*could be MIDI"),
    "high midi": ("0,71.1\n0.01,72.2\n0.02,0\n", "could be MIDI"),
    "cents": ("0,2400\n0.01,2410\n", "cents"),
    "cents by header": ("time,pitch (cents)\n0,400\n0.01,410\n", "in cents"),
    "two curves": ("time,f0_crepe,f0_pyin\n0,220,221\n0.01,220,221\n", "columns 2 and 3"),
    "two recordings": ("a.wav,0,220\n,0.01,220\nb.wav,0,220\n", "line 3: 'b.wav'"),
    "clock times": ("0:00.00,220,0.9\n0:00.01,220,0.9\n", "line 2: '0:00.01'"),
    "commas for both": (spanish(CLEAN), "line"),
    "slip": (CLEAN.replace("0.07,220.5", "0.07,22O.5"), "line 8: '22O.5'"),
    "slip in the first pitch": (CLEAN.replace("0.00,0", "0.00,22O"), "line 1: '22O'"),
    "slip in the first time": (CLEAN.replace("0.00,0", "O.00,0"), "line 1: 'O.00'"),
    "decimals or thousands": (rows("{t:.2f};{hz:g}").replace("1046.25", "1,046"), "line 21"),
    "cut short": (CLEAN + "0.40,2", "line 41: 2 Hz"),
    "backwards": (CLEAN + CLEAN, "line 41: the time 0 is earlier"),
    "twice": (CLEAN + "0.39,220", "line 41: the time 0.39 comes twice"),
    "no time in a row": (CLEAN + ",220", "line 41: the time is missing"),
    "infinite": (CLEAN + "0.40,inf", "line 41: 'inf'"),
    "too late": (CLEAN + "1e9,220", "line 41: .*limit of 12 hours"),
    "empty": ("", "is empty"),
    "prose": ("Notes on the soleá\nand its singers\n", "no rows of numbers"),
    "long line": ("0.1," * 5000, "line 1: is longer"),
    "wide": ("0.1," * 99 + "\n", "more than 64 columns"),
    "audio": (b"RIFF\x24\x08\0\0WAVEfmt \x10\0\0\0", "not text"),
    "spreadsheet": (b"PK\3\4\x14\0\0\0\x08\0\0\0\x21\x99", "save the table as CSV"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(saved, fault):
    content, message = REFUSED[fault]
    with pytest.raises(FormatError, match=rf"take\.csv.*{message}") as caught:
        read_pitch(saved(content))
    assert "\n" not in str(caught.value)


def test_a_header_settles_midi_against_hz(saved):
    assert read_pitch(saved("time,midi\n0,57\n0.01,0\n"))[1].tolist() == [hz_of(57), 0]
    assert read_pitch(saved("time,hz\n0,70\n0.01,0\n"))[1].tolist() == [70, 0]


def test_our_own_file_for_a_very_low_voice_comes_back_with_a_warning(saved):
    with pytest.warns(JondoWarning, match="read as Hz"):
        assert read_pitch(saved("0.00,70\n0.01,71\n", "bass.f0.csv"))[1].tolist() == [70, 71]


def test_crepe_has_no_rests_but_its_confidence(saved):
    crepe = rows("{t:.3f},{hz:g},0.9", "{t:.3f},123.4,0.1")
    with pytest.warns(JondoWarning, match="15 frames with a confidence under 0.5"):
        assert read_pitch(saved("time,frequency,confidence\n" + crepe))[1].tolist() == HZ.tolist()
    with pytest.warns(JondoWarning, match="column 3 is not used"):
        assert read_pitch(saved(crepe))[1].all()


def test_points_drawn_far_apart_are_pointed_out(saved):
    with pytest.warns(JondoWarning, match="line 41: these points lie further apart"):
        read_pitch(saved(CLEAN + "".join(f"{0.45 + i / 20},220\n" for i in range(5))))


def test_a_missing_file_a_folder_and_a_huge_file(tmp_path):
    with (tmp_path / "huge.csv").open("wb") as file:
        file.truncate(513 << 20)
    for name, message in (("no.csv", "cannot be read"), ("", "folder"), ("huge.csv", "512 MB")):
        with pytest.raises(FormatError, match=message):
            read_pitch(tmp_path / name)


def test_real_files_read_as_numpy_reads_them(data):
    for name in ("flamenco/poly.pycante-f0.csv", "test/vocadito/vocadito_1_f0.csv"):
        plain = np.loadtxt(data / name, delimiter=",").T
        assert np.array_equal(read_pitch(data / name), np.maximum(plain, 0))
