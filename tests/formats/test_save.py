"""What holds for every format."""

import base64
import gzip
import json
import os
import re
import subprocess
import sys
import warnings
from dataclasses import replace

import numpy as np
import pytest
import soundfile
from formats.examples import ODD_NAMES, RATE, make_result, make_samples
from running import link

import jondo
from jondo._render import FORMATS, check_available

every_format = pytest.mark.parametrize("name", FORMATS)
NEED_SOUND = {"html", "pdf", "png", "wav"}
pytestmark = pytest.mark.filterwarnings("error::UserWarning", "error::RuntimeWarning")


@pytest.mark.parametrize(
    ("file", "start"),
    [
        ("x.csv", b"0.300000,0.500000,57\n"),
        ("x.NOTES.CSV", b"0.300000,0.500000,57\n"),
        ("x.f0.notes.csv", b"0.300000,0.500000,57\n"),
        ("x.F0.csv", b"0.00,0.0000\n"),
        ("x.MID", b"MThd"),
        ("new/folder/x.midi", b"MThd"),
        ("x.wav", b"RIFF"),
    ],
)
def test_the_suffix_picks_the_format(result, tmp_path, file, start):
    assert result.save(str(tmp_path / file)).read_bytes().startswith(start)


def test_a_named_format_overrules_the_suffix(result, tmp_path):
    assert result.save(tmp_path / "x.csv", "midi").read_bytes().startswith(b"MThd")


def test_an_unknown_format_is_refused_with_the_choices(result, tmp_path):
    with pytest.raises(jondo.OptionError, match=r"x\.doc: .*\.mid"):
        result.save(tmp_path / "x.doc")
    with pytest.raises(jondo.OptionError, match=r"'doc'.*midi"):
        result.save(tmp_path / "x.csv", "doc")


@pytest.mark.parametrize("way", ["same", "symlink", "hardlink", "through-link", "new-folder"])
def test_the_recording_is_never_replaced(result, tmp_path, way):
    recording, other = result.source, tmp_path / "other.wav"
    before = recording.read_bytes()
    target = {"symlink": other, "hardlink": other, "new-folder": tmp_path / "new/../solea.wav"}
    if way == "hardlink":
        os.link(recording, other)
    elif way in ("symlink", "through-link"):
        link(other, recording)
    if way == "through-link":
        result = replace(result, source=other)
    for name in ("wav", "csv"):
        with pytest.raises(jondo.OutputError, match="the recording itself"):
            result.save(target.get(way, recording), name)
    assert recording.read_bytes() == before


def test_the_file_that_an_array_came_from_is_not_replaced_but_our_own_is(result, tmp_path):
    from_array = make_result(samples=soundfile.read(result.source)[0])
    with pytest.raises(jondo.OutputError, match="may be the recording"):
        from_array.save(result.source)
    first = from_array.save(tmp_path / "x.wav").read_bytes()
    assert from_array.save(tmp_path / "x.wav").read_bytes() == first


@pytest.mark.parametrize("target", ["solea.wav/x.csv", "x" * 300 + ".csv", "nul\0.csv", "dir.csv"])
def test_a_place_that_cannot_be_written_gives_an_error(result, tmp_path, target):
    (tmp_path / "dir.csv").mkdir()
    with pytest.raises(jondo.OutputError):
        result.save(tmp_path / target)
    assert sorted(path.name for path in tmp_path.iterdir()) == ["dir.csv", "solea.wav"]


@every_format
def test_a_full_disk_gives_an_error_and_keeps_the_old_file(result, tmp_path, name):
    resource = pytest.importorskip("resource", reason="needs a limit on file size")
    path = result.save(tmp_path / "out" / "x", name)
    before = path.read_bytes()
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (len(before) // 4, limits[1]))
    try:
        with pytest.raises(jondo.OutputError, match="cannot be written"):
            result.save(path, name)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert list(path.parent.iterdir()) == [path]
    assert path.read_bytes() == before


@every_format
@pytest.mark.parametrize("length", [0, 1, RATE])
def test_silence_and_an_empty_recording_are_saved(tmp_path, name, length):
    result = jondo.transcribe(np.zeros(length, np.float32), RATE)
    size = result.save(tmp_path / "x", name, bends=True, stages=True).stat().st_size
    assert (size == 0) == (name == "csv" or (name == "f0" and length == 0))


@every_format
def test_without_the_recording_only_the_formats_that_use_it_warn(result, tmp_path, name):
    result.source.unlink()
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", jondo.JondoWarning)
        assert result.save(tmp_path / "x", name).stat().st_size > 0
    ours = [w for w in caught if w.category is jondo.JondoWarning]
    assert ["solea.wav" in str(w.message) for w in ours] == [True] * (name in NEED_SOUND)


def without_source(path):
    """A page also holds the way to its recording, which an array has not."""
    file = path.read_bytes()
    if not (found := re.search(rb'id="data">([^<]*)', file)):
        return file
    data = json.loads(gzip.decompress(base64.b64decode(found[1])))
    return file.replace(found[1], b""), data | {
        "json": json.loads(data["json"]) | {"recording": None}
    }


@pytest.mark.parametrize("name", sorted(NEED_SOUND))
def test_an_array_gives_the_same_file_as_its_recording(tmp_path, name):
    samples = np.stack([make_samples(), make_samples() / 2])
    soundfile.write(tmp_path / "Untitled.wav", samples.T, RATE, "FLOAT")
    from_file = make_result(source=tmp_path / "Untitled.wav").save(tmp_path / "a", name)
    from_array = make_result(samples=samples).save(tmp_path / "b", name)
    assert without_source(from_array) == without_source(from_file)


@pytest.mark.parametrize("name", sorted(NEED_SOUND))
def test_samples_that_are_not_finite_count_as_silence(tmp_path, name):
    clean, damaged = make_samples(), make_samples()
    damaged[:3] = np.nan, np.inf, -np.inf
    expected = make_result(samples=clean).save(tmp_path / "a", name).read_bytes()
    assert make_result(samples=damaged).save(tmp_path / "b", name).read_bytes() == expected


@pytest.mark.skipif(sys.platform != "linux", reason="other systems refuse such names")
@every_format
def test_an_odd_name_is_saved_in_an_odd_folder(result, tmp_path, name):
    odd = "".join(ODD_NAMES)
    result = replace(result, source=result.source.rename(tmp_path / f"{odd}.wav"))
    assert result.save(tmp_path / odd / f"{odd}{FORMATS[name].suffix}").stat().st_size > 0


@pytest.mark.parametrize(("name", "package"), [("png", "matplotlib"), ("jams", "jams")])
def test_a_missing_extra_names_the_command_that_installs_it(monkeypatch, name, package):
    monkeypatch.setitem(sys.modules, package, None)
    with pytest.raises(jondo.MissingExtraError, match=f'pip install "{package}"'):
        check_available(name)


def test_the_other_formats_need_no_extra(result, tmp_path):
    script = """
import sys
sys.modules.update(matplotlib=None, jams=None, PIL=None)
import jondo._render
assert "numpy" not in sys.modules  # the command's help lists the formats
result = jondo.load(sys.argv[1])
for name in sys.argv[2:]:
    result.save(f"{name}.out", name)
"""
    names = [name for name, format in FORMATS.items() if not format.package]
    stored = result.save(tmp_path / "x.json")
    subprocess.run([sys.executable, "-c", script, stored, *names], cwd=tmp_path, check=True)
    assert {"html", "wav", "musicxml"} <= {path.stem for path in tmp_path.glob("*.out")}
