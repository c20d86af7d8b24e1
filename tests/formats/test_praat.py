import shutil
import subprocess

import numpy as np
import pytest
from formats.examples import text_grid

import jondo
from jondo._formats.annotation import read_notes, read_pitch

pytestmark = pytest.mark.filterwarnings("error")

POINTS = [(0.5, 220), (0.51, 221.5), (0.52, 223), (0.53, 224), (0.8, 330), (0.81, 331)]
HEAD = 'File type = "ooTextFile"\nObject class = "PitchTier"\n\n'
PITCH_TIERS = {
    "long": f"{HEAD}xmin = 0 \nxmax = 1 \npoints: size = 6 \n"
    + "".join(
        f"points [{i}]:\n    number = {t} \n    value = {hz} \n" for i, (t, hz) in enumerate(POINTS)
    ),
    "short": f"{HEAD}0\n1\n6 ! 6 points\n" + "".join(f"{t}\n{hz}\n" for t, hz in POINTS),
    "spreadsheet": '"ooTextFile"\n"PitchTier"\n0 1 6\n'
    + "".join(f"{t}\t{hz}\n" for t, hz in POINTS),
}
NOTES = np.array([[0.5, 0.5, 57], [1, 0.5, 69]])
LONG_GRID = """File type = "ooTextFile"
Object class = "TextGrid"

xmin = 0
xmax = 2
tiers? <exists>
size = 2
item []:
    item [1]:
        class = "TextTier"
        name = "compás"
        xmin = 0
        xmax = 2
        points: size = 1
        points [1]:
            number = 0.5
            mark = "say ""3""! [1]
twice"
    item [2]:
        class = "IntervalTier"
        name = "notas"
        xmin = 0
        xmax = 2
        intervals: size = 2
        intervals [1]:
            xmin = 0.5
            xmax = 1
            text = "La3"
        intervals [2]:
            xmin = 1
            xmax = 1.5
            text = "A4"
"""


def grid(first, second, **others):
    rows = [(0, 0.5, ""), (0.5, 1, first), (1, 1.5, second), (1.5, 9, "sil")]
    return text_grid(**others, tones=rows)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16", "utf-16-be"])
@pytest.mark.parametrize("form", PITCH_TIERS)
def test_a_pitch_tier(saved, form, encoding):
    path = saved(PITCH_TIERS[form].replace("\n", "\r\n").encode(encoding))
    assert np.column_stack(read_pitch(path)).tolist() == np.array(POINTS).tolist()


@pytest.mark.parametrize(
    "labels", [("A3", "la4"), (57, 69), (220, 440), ("220 Hz", "440,0hz"), (" A3 ", 440)]
)
def test_notes_beside_words_and_numbered_verses(saved, labels):
    text = grid(*labels, words=[(0, 1, "la"), (1, 9, "si")], verses=[(0, 1, 1), (1, 9, 2)])
    assert read_notes(saved(text)) == pytest.approx(NOTES)


def test_the_long_form_stands_in_for_a_recording(saved):
    result = jondo.transcribe(saved(LONG_GRID.encode("utf-16"), "solea.TextGrid"))
    assert [(n.onset, n.duration, n.midi) for n in result.notes] == [*map(tuple, NOTES)]


@pytest.mark.parametrize(
    ("read", "content", "message"),
    [
        (read_pitch, PITCH_TIERS["short"][:-10], "line 16: the file ends before a point's time"),
        (read_pitch, PITCH_TIERS["short"] + "0.82\n332\n", "line 19: there are more points"),
        (read_pitch, PITCH_TIERS["short"].replace("223", "2,3"), "line 12: .* is '2,3'"),
        (read_pitch, PITCH_TIERS["short"].replace("223", "9000"), "line 11: 9000 Hz is not"),
        (read_pitch, f"{HEAD}0 9 3 1 220 2 230 4 220", "stylised"),
        (read_pitch, HEAD.replace("PitchTier", "Pitch 1"), "Down to PitchTier"),
        (read_pitch, b"ooBinaryFile\tPitchTier\0\0", "binary file of Praat"),
        (read_pitch, LONG_GRID, "holds no pitch curve"),
        (read_notes, PITCH_TIERS["long"], "holds no notes"),
        (read_notes, grid("ay", "ay"), "holds no notes: they are the intervals"),
        (read_notes, grid("A3", "A4").replace("sil", "B"), "line 24: 'B' is not a note's name"),
        (read_notes, grid(90, 95), 'could be Hz or a MIDI number: write "Hz"'),
        (read_notes, '"Praat chronological TextGrid text file"\n0 1', "Save as text file"),
    ],
    ids=lambda value: value[:20] if isinstance(value, str) else "",
)
def test_refusals(saved, read, content, message):
    with pytest.raises(jondo.FormatError, match=message):
        read(saved(content))


SCRIPT = """
Create Sound from formula: "a", 1, 0, 2, 16000, "(x > 0.5 and x < 1.5) * sin(2 * pi * 220 * x)"
To Pitch: 0.01, 75, 600
Save as text file: "a.Pitch"
Down to PitchTier
Save as text file: "long.PitchTier"
Save as short text file: "short.PitchTier"
Save as PitchTier spreadsheet file: "sheet.PitchTier"
Save as headerless spreadsheet file: "bare.PitchTier"
Save as binary file: "binary"
Create TextGrid: 0, 2, "letra golpes notas", "golpes"
Set interval text: 1, 1, "¡Ay, ""soleá""! 歌"
Insert point: 2, 0.7, "1"
for i to 3
    Insert boundary: 3, i / 2
endfor
Set interval text: 3, 2, "A3"
Set interval text: 3, 3, "440 Hz"
Save as text file: "long.TextGrid"
Save as short text file: "short.TextGrid"
"""


@pytest.mark.skipif(not shutil.which("praat"), reason="needs Praat")
def test_the_files_that_praat_writes(saved, tmp_path):
    script = saved(SCRIPT, "make.praat")
    subprocess.run(["praat", "--no-pref-files", "--run", script], check=True, timeout=60)
    for form in ("long", "short", "sheet", "bare"):
        times, hz = read_pitch(tmp_path / f"{form}.PitchTier")
        assert (times[0], times[-1], np.median(hz)) == pytest.approx((0.5, 1.5, 220), abs=0.03)
    for form in ("long", "short"):
        assert read_notes(tmp_path / f"{form}.TextGrid") == pytest.approx(NOTES)
    for name, message in {"binary": "binary file", "a.Pitch": "Down to PitchTier"}.items():
        with pytest.raises(jondo.FormatError, match=message):
            read_pitch(tmp_path / name)


def test_a_reported_pitch_tier(data):
    scores = jondo.evaluate(data / "reported/tune.f0.csv", data / "reported/tune.PitchTier")
    assert scores["raw_pitch_accuracy"] == scores["overall_accuracy"] == 1
