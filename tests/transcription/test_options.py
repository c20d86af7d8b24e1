"""Excerpts, models, keys, streams, and whether a given curve fits."""

import hashlib
import pickle
from fractions import Fraction

import av
import numpy as np
import pytest
import soundfile
from signals import hz_of, sung

import jondo
import jondo._core as _core
from jondo._render.sound import open_recording
from jondo._transcription.analyse import analyse
from jondo._transcription.arguments import check_analysis

pytestmark = pytest.mark.filterwarnings("error::jondo.JondoWarning")

RATE = 16000
TUNE = [57, 58, 60, 62, 64, 62, 60, 58, 57, 58, 60, 57]
VOICE = sung([(midi, 0.5) for midi in TUNE], RATE, vibrato=0.2)  # 6.6 s


def labels(result):
    return [note.midi for note in result.notes]


@pytest.fixture(scope="module")
def whole():
    return jondo.transcribe(VOICE, RATE)


def test_an_excerpt_has_the_times_and_names_of_the_whole(tmp_path):
    # By itself, the second phrase would be read as flat, and named a semitone higher.
    phrases = [[(midi + 0.4, 0.5) for midi in TUNE], [(57.6, 0.5), (60.6, 0.5), (62.6, 0.5)]]
    voice = np.concatenate([sung(phrase, RATE) for phrase in phrases])
    whole, part = jondo.transcribe(voice, RATE), jondo.transcribe(voice, RATE, start="0:06.6")
    assert labels(jondo.transcribe(voice[len(VOICE) :], RATE)) == [58, 61, 63]
    assert labels(part) == [57, 60, 62]
    assert (part.notes, part.onset_cues) == (whole.notes[-3:], whole.onset_cues[-3:])
    assert (part.excerpt, part.phrases) == ((6.6, whole.duration), whole.phrases[1:])
    assert not part.pitch.hz[:660].any() and (part.pitch.hz == whole.pitch.hz)[660:].all()
    assert jondo.load(part.save(tmp_path / "part.json")) == part
    assert jondo.transcribe(whole.save(tmp_path / "whole.json"), start=6.6) == part
    assert jondo.transcribe(voice, RATE, **part.options) == part


def test_a_note_across_an_edge_is_cut_there(whole):
    part = jondo.transcribe(VOICE, RATE, start=1, end=whole.onsets[4] + 0.02)
    assert labels(part) == TUNE[1:4] and part.notes[0].onset == 1


@pytest.mark.parametrize(
    ("options", "message"),
    [
        *(({"start": bad}, "m:ss") for bad in (-1, "1:75", "soon", True, np.nan, 10**400, "")),
        ({"start": "1:10", "end": 70}, "must be after start"),
        ({"end": 0}, "must be after start"),
        ({"start": "1:00:07,5"}, "start is 3607.5 s, but it ends at 6.6 s"),
        *(({"tonic": bad}, "tonic must be a name") for bad in ("H", 12, -1, 1.5, True, "C#4")),
        ({"mode": "dorian"}, "phrygian, major, minor"),
        ({"model": "nonesuch"}, "no such model.*cante"),
        ({"model": 3}, "model must be a path"),
        ({"model": "cante", "method": "paper"}, "uses no model"),
        ({"stream": 0}, "stream must be"),
        ({"stream": 2}, "has no audio stream 2"),
    ],
    ids=lambda value: f"{value!s:.30}",
)
def test_a_wrong_option_is_named(options, message):
    with pytest.raises(jondo.JondoError, match=message):
        jondo.transcribe(VOICE, RATE, **options)


@pytest.mark.parametrize(
    ("tonic", "pitch_class"),
    [
        ("C#", 1),
        ("Db", 1),
        ("Sib", 10),
        ("la", 9),
        ("B♭", 10),
        (0, 0),
        (np.int64(11), 11),
        ("4", 4),
    ],
)
def test_the_key_can_be_named(whole, tmp_path, tonic, pitch_class):
    saved = whole.save(tmp_path / "a.json")
    result = jondo.transcribe(VOICE, RATE, tonic=tonic, mode="Minor")
    assert (result.tonic, result.mode, labels(result)) == (pitch_class, "minor", labels(whole))
    assert result.notes[0].degree == (57 - pitch_class) % 12
    assert jondo.transcribe(saved, tonic=tonic, mode="minor") == result


def test_a_model_is_read_once_and_travels_as_bytes(whole, tmp_path):
    weights = _core.built_in_models()["cante"]
    assert whole.model == {"name": "cante", "sha256": hashlib.sha256(weights).hexdigest()}
    assert jondo.transcribe(VOICE, RATE, method="paper").model is None
    default = check_analysis(None, None, {})
    assert len(pickle.dumps(default)) < 2000 and pickle.loads(pickle.dumps(default)) == default
    header = 8 + int.from_bytes(weights[:8], "little")
    mine = weights[:header] + bytes(len(weights) - header)
    (tmp_path / "mine.safetensors").write_bytes(mine)
    sent = pickle.dumps(check_analysis(None, None, {"model": tmp_path / "mine.safetensors"}))
    (tmp_path / "mine.safetensors").unlink()
    result = analyse(VOICE, RATE, pickle.loads(sent), 1)
    assert result.model == {"name": "mine", "sha256": hashlib.sha256(mine).hexdigest()}
    assert (result.curves["probability"] != whole.curves["probability"]).any()
    assert jondo.load(result.save(tmp_path / "a.json")).model == result.model


def test_a_bad_model_is_refused_before_the_recording_is_opened(tmp_path):
    weights = _core.built_in_models()["cante"]
    for name, content in {"empty": b"", "cut": weights[:-9], "text": b"0,1,60\n" * 9}.items():
        (tmp_path / name).write_bytes(content)
    with (tmp_path / "huge").open("wb") as file:
        file.truncate(_core.MAX_MODEL_BYTES + 1)
    for path in (tmp_path, *tmp_path.iterdir()):
        with pytest.raises(jondo.FormatError, match=f"{path.name}: cannot be used as a model: ."):
            jondo.transcribe("absent.wav", model=path)


def test_a_second_stream_is_pointed_out_and_can_be_chosen(tmp_path):
    path = tmp_path / "tape.mka"
    with av.open(str(path), "w") as container:
        streams = [container.add_stream("flac", rate=RATE, layout="mono") for _ in range(2)]
        for stream, samples in zip(streams, (0 * VOICE[:RATE], VOICE), strict=True):
            frame = av.AudioFrame.from_ndarray(samples[None], format="flt", layout="mono")
            frame.sample_rate, frame.time_base, frame.pts = RATE, Fraction(1, RATE), 0
            container.mux([*stream.encode(frame), *stream.encode()])
    with pytest.warns(jondo.JondoWarning, match="tape.mka: has 2 audio streams.*--stream"):
        assert jondo.transcribe(path).notes == []
    assert jondo.transcribe(path, stream=1).notes == []
    result = jondo.load(jondo.transcribe(path, stream=2).save(tmp_path / "tape.json"))
    assert labels(result) == TUNE
    with open_recording(result) as audio:  # as the page and the figures do
        assert next(audio.blocks).any()
    with pytest.raises(jondo.AudioError, match="no audio stream 3: it has only 2"):
        jondo.transcribe(path, stream=3)


def curve_file(folder, hz, rests=True):
    rows = np.column_stack([np.arange(len(hz)) / 100, hz])
    np.savetxt(folder / "other.csv", rows if rests else rows[hz > 0], "%.3f", ",")
    return folder / "other.csv"


@pytest.mark.parametrize("rests", [True, False])
def test_the_curve_of_a_longer_or_shorter_recording_is_refused(whole, tmp_path, rests):
    other = whole.pitch.hz * np.float32(hz_of(74) / 440)
    for hz, length in ((np.tile(other, 3), 19), (other[:200], 2)):
        message = rf"other\.csv: the curve lasts {length}\.\d s, and the recording 6\.6 s"
        with pytest.raises(jondo.FormatError, match=message):
            jondo.transcribe(VOICE, RATE, f0=curve_file(tmp_path, hz, rests))
    with pytest.warns(jondo.JondoWarning, match=r"other\.csv: .*another recording"):
        jondo.transcribe(VOICE, RATE, f0=curve_file(tmp_path, other, rests))


def test_the_recordings_own_curve_may_stop_early(whole, tmp_path):
    with_outro = np.pad(VOICE, (0, 10 * RATE))
    own = curve_file(tmp_path, whole.pitch.hz, rests=False)
    assert jondo.transcribe(with_outro, RATE, f0=own).given == ("pitch",)
    half = curve_file(tmp_path, whole.pitch.hz[:230])
    assert labels(jondo.transcribe(VOICE, RATE, f0=half, end=2.3)) == TUNE[:4]
    with pytest.warns(jondo.JondoWarning, match="4 s of singing after it get no notes"):
        jondo.transcribe(VOICE, RATE, f0=curve_file(tmp_path, whole.pitch.hz[:230], rests=False))


@pytest.mark.parametrize("cell", ["", "0", "NaN"])
def test_a_curve_with_no_pitch_is_pointed_out(tmp_path, cell):
    soundfile.write(tmp_path / "a.wav", VOICE, RATE)
    (tmp_path / "blank.csv").write_text("".join(f"{i / 100},{cell}\n" for i in range(660)))
    with pytest.warns(jondo.JondoWarning, match=r"blank\.csv: no frame has a pitch"):
        assert jondo.transcribe(tmp_path / "a.wav", f0=tmp_path / "blank.csv").notes == []


def test_a_model_in_the_users_folder_is_found_by_its_name(tmp_path, monkeypatch):
    (tmp_path / "jerez.safetensors").write_bytes(_core.built_in_models()["cante"])
    monkeypatch.setenv("JONDO_MODELS", str(tmp_path))
    assert jondo.transcribe(VOICE[:RATE], RATE, model="jerez").model["name"] == "jerez"
    with pytest.raises(jondo.OptionError, match=r"no such model.*jerez"):
        jondo.transcribe(VOICE, RATE, model="cadiz")
