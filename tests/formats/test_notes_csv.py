import contextlib
import warnings
import zipfile

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from signals import hz_of

from jondo import FormatError, JondoWarning, transcribe
from jondo._formats.annotation import read_notes, read_pitch

pytestmark = pytest.mark.filterwarnings("error")

NOTES = np.array([[0.5, 0.25, 60.43], [0.75, 1.0, 62.43], [2.0, 0.125, 57.43], [2.5, 0.5, 69.43]])


def rows(form, notes=NOTES):
    return "".join(
        form.format(on=on, d=d, off=on + d, m=m, hz=hz_of(m), on_ms=on * 1000, d_ms=d * 1000) + "\n"
        for on, d, m in notes
    )


CLEAN = rows("{on},{d},{m}")
FORMS = {
    "ours": "{on},{d},{m}",
    "cante100": "{on}, {d}, {m}",
    "vocadito": "{on},{hz},{d}",
    "mirex": "{on}\t{off}\t{hz}",
    "offsets and midi": "{on} {off} {m}",
    "hz before offsets": "{on},{hz},{off}",
    "offsets and durations": "{on},{off},{d},{m}",
    "tony": "{on},{hz},{d},0.8,New Point",
    "sonic visualiser in midi": "{on},{m},{d},0.8,",
    "sonic annotator": ',{on},{d},{hz},"C#4, held"',
}
HEADERS = {
    "43.000000": "{on}, {d}, {m}, 0.018",
    "onset,duration,midi": "{on},{d},{m}",
    "TIME,VALUE,DURATION,LEVEL,LABEL": "{on},{hz},{d},0.8,C4",
    "start_time_s,end_time_s,pitch_midi,velocity": "{on},{off},{m},100",
    "pitch (Hz)  onset (s)  offset (s)": "{hz} {on} {off}",
    "note,midi,hz,onset,duration": "C4,{m},{hz},{on},{d}",
    "onsetMs;durationMs;pitch": "{on_ms};{d_ms};{m}",
    "inicio;duración;nota": "{on};{d};{m}",
}


@pytest.mark.parametrize("start", [0, 100])
@pytest.mark.parametrize(("above", "form"), [*(("", f) for f in FORMS.values()), *HEADERS.items()])
def test_every_form_gives_the_clean_notes(saved, above, form, start):
    notes = np.add(NOTES, [start, 0, 0])
    assert read_notes(saved(f"{above}\n{rows(form, notes)}")) == pytest.approx(notes)


@given(
    st.lists(
        st.tuples(st.integers(0, 300), st.integers(5, 300), st.integers(3600, 8500)), max_size=30
    ),
    st.sampled_from([FORMS[name] for name in ("ours", "cante100", "tony", "sonic annotator")]),
)
def test_any_melody_comes_back(tmp_path_factory, steps, form):
    rests, durations, midi = np.reshape(steps, (-1, 3)).T / 100
    midi = np.maximum(midi, 45) if "hz" in form else midi  # lower could be MIDI numbers
    notes = np.column_stack([np.cumsum(rests + durations) - durations, durations, midi]).round(2)
    path = tmp_path_factory.getbasetemp() / "melody.notes.csv"
    path.write_text(rows(form, notes))
    assert read_notes(path) == pytest.approx(notes)


@pytest.mark.parametrize("content", ["", "\n", "onset,duration,midi\n", "# none\n"])
def test_a_file_may_hold_no_notes(saved, content):
    assert read_notes(saved(content)).shape == (0, 3)


def test_rows_are_sorted_and_rests_dropped(saved):
    assert (
        read_notes(saved(rows("{on},{d},{m}", NOTES[::-1]) + "1.75,0.25,0\n")).tolist()
        == NOTES.tolist()
    )


NAMES = {
    "letters": ["C#4", "Bb3", "B3", "Cb4"],
    "signs": ["C♯4", "B♭3", "B♮3", "A𝄪3"],
    "lower case": ["c#4", "bb3", "b3", "cb4"],
    "do-re-mi": ["Do#4", "Sib3", "SI3", "Dob4"],
    "in words": ["Do sostenido 4", "Si bemol 3", "Si 3", "C flat 4"],
    "with cents, and a number among them": ["C#4+12c", "A#3 -30c", "59", "B3"],
}
NAMED_FORMS = {
    "audacity": "{on:f}\t{off:f}\t{name}",
    "audacity with bands": "{on:f}\t{off:f}\t{name}\n\\\t200.000000\t400.000000",
    "durations": "{on},{d},{name}",
    "ends": "{on};{off};{name}",
    "name second": "{on},{name},{d}",
    "ends and durations": "{on},{off},{d},{name}",
    "start,end,label": "{on},{off},{name}",
    "nota;inicio;duración;letra": "{name};{on};{d};ay",
    "onset,duration,pitch,velocity": "{on},{d},{name},100",
}


@pytest.mark.parametrize("names", NAMES)
@pytest.mark.parametrize("start", [0, 100])
def test_note_names_are_read_in_every_layout(saved, names, start):
    notes = np.column_stack([NOTES[:, 0] + start, NOTES[:, 1], [61, 58, 59, 59]])
    for header, form in NAMED_FORMS.items():
        lines = [header] * (header.count(",") + header.count(";") > 1) + [
            form.format(on=on, d=d, off=on + d, name=name)
            for (on, d, _), name in zip(notes, NAMES[names], strict=True)
        ]
        assert read_notes(saved("\n".join(lines))).tolist() == notes.tolist(), header


def test_one_label_of_audacity_has_an_end_and_not_a_duration(saved):
    assert read_notes(saved("1,500000\t2,000000\tLa3\n")).tolist() == [[1.5, 0.5, 57]]


@pytest.mark.parametrize("start", [0, 205])
def test_a_curve_whose_points_are_labelled_with_names_is_still_a_curve(saved, start):
    points = "".join(f"{start + i / 100:.2f}\t220\tA3\n" for i in range(50))
    assert read_pitch(saved(points))[1].tolist() == [220] * 50


def test_doubts_are_said(saved):
    with pytest.warns(JondoWarning, match="line 5: notes of no length"):
        assert len(read_notes(saved(CLEAN + "4,0,60\n"))) == 4
    with pytest.warns(JondoWarning, match="column 2 is read as durations"):
        assert read_notes(saved("0,1,60\n1,2,62\n"))[1].tolist() == [1, 2, 62]


REFUSED = {
    "a curve": ("0,220\n0.01,220\n", "pitch curve"),
    "crepe's curve": ("".join(f"{i / 100},220,0.9\n" for i in range(30)), "pitch curve"),
    "a coarse curve": ("".join(f"{i / 20},220,0.9\n" for i in range(30)), "pitch curve"),
    "no durations": ("onset,midi,velocity\n0.5,60,100\n1.7,62,90\n", "line 2"),
    "milliseconds": (rows("{on_ms},{d_ms},{m}"), "not in seconds"),
    "point labels": ("0.1\t0.1\tC4\n0.4\t0.4\tD4\n", "no row has both a duration"),
    "beats": ("onset (beats),duration (beats),midi\n" + CLEAN, "in beats"),
    "hz or midi": ("0,0.5,98.2\n1,0.5,87.3\n2,0.5,92.5\n", "line 1: 98.2 could be Hz or a MIDI"),
    "slip": (CLEAN + "4,0.5,600\n", "line 5: 600"),
    "hz called midi": ("onset,duration,midi\n" + rows("{on},{d},{hz}"), "line 2: .*at most 127"),
    "a name with no octave": (rows("{on},{d},C4") + "4,0.5,C#\n", "line 5: 'C#' is not a note's"),
    "a slip in the first label": ("#REF!\t0.9\tA3\n0.9\t1.4\tB3\n", "line 1: '#REF!'"),
    "a word for the first label's start": ("about\t0.9\tA3\n0.9\t1.4\tB3\n", "line 1: 'about'"),
    "a label with a number": (rows("{on}\t{off}\tC4") + "4\t5\t50 ms\n", "line 5: '50 ms'"),
    "labels that are words": ("0.5\t0.9\tay\n0.9\t1.4\tque\n", "line 1: 'ay' is not a note's"),
    "negative duration": (CLEAN + "4,-0.5,60\n", "line 5: the note ends before it starts"),
    "negative onset": (CLEAN + "-4,0.5,60\n", "line 5: the onset -4"),
    "cut short": (CLEAN + "4,0.5", "line 5: the pitch is missing"),
    "no first onset": ("NaN,0.3,60\n" + CLEAN, "line 1: the onset is missing"),
    "word for a first onset": ("start?,0.3,60\n" + CLEAN, "line 1: 'start"),
    "spreadsheet error": (CLEAN + "#DIV/0!,0.3,60\n", "line 5: '#DIV/0!'"),
    "footer": (CLEAN + "Total,4\n", "line 5: 'Total'"),
    "commas for both": (CLEAN.replace(".", ","), "line"),
}


@pytest.mark.parametrize("fault", REFUSED)
def test_what_is_wrong_or_ambiguous_is_refused_with_its_place(saved, fault):
    content, message = REFUSED[fault]
    with pytest.raises(FormatError, match=rf"take\.csv.*{message}"):
        read_notes(saved(content))


CELLS = ["0", "0.01", "0.02", "0.5", "2", "60", "220.5", "-1", "nan", "inf", "1e308", "", "x", '"']
CELLS += ["time", "hz", "duration", "end", "midi", "confidence", "voiced", "ms", "1,5", "#"]


@settings(max_examples=300)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6), st.sampled_from(",; "))
def test_any_table_gives_sound_values_or_our_error(tmp_path_factory, cells, separator):
    path = tmp_path_factory.getbasetemp() / "any.csv"
    path.write_text("\n".join(separator.join(row) for row in cells))
    warnings.simplefilter("ignore", JondoWarning)
    with contextlib.suppress(FormatError):
        notes = read_notes(path)
        assert ((notes >= [0, 1e-9, 12]) & (notes <= [43200, 43200, 127])).all()
    with contextlib.suppress(FormatError):
        times, hz = read_pitch(path)
        assert (np.diff(times) > 0).all()
        assert ((hz == 0) | ((hz >= 20) & (hz <= 5000))).all()


def test_vocaditos_own_files(data):
    path = data / "test" / "vocadito" / "vocadito_1_notesA1.csv"
    onsets, hz, durations = np.loadtxt(path, delimiter=",").T
    notes = read_notes(path)
    assert np.array_equal(notes[:, :2].T, [onsets, durations])
    assert hz_of(notes[:, 2]) == pytest.approx(hz)


def test_a_quoted_cell_may_hold_line_breaks(saved):
    text = 'onset,duration,midi,"words\nas sung"\n0,1,60,"ay,\n\n""2"" times"\n1,1,62,"a\r\nb"\n'
    assert read_notes(saved(text)).tolist() == [[0, 1, 60], [1, 1, 62]]
    with pytest.raises(FormatError, match="line 8: 'x'"):
        read_notes(saved(text + "2,x,64,\n"))


def test_stray_quotes_swallow_no_row(saved):
    text = 'onset,duration,midi,words\n0,1,60,"ay\n1,1,62,"\n2,1,64,"\n3,1,65,ay"\n'
    assert read_notes(saved(text))[:, 2].tolist() == [60, 62, 64, 65]


def test_a_score_is_refused_with_what_to_do(result, tmp_path):
    score = result.save(tmp_path / "a.musicxml")
    with zipfile.ZipFile(tmp_path / "a.mxl", "w") as packed:
        packed.write(score, "score.xml")
    for path in (score, tmp_path / "a.mxl"):
        for read in (read_notes, transcribe):
            with pytest.raises(FormatError, match=r"score, which has no times.*export it as MIDI"):
                read(path)
