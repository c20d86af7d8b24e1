"""Files that the app cannot use."""

import struct

import numpy as np
import soundfile
from model_files import small_model, with_metadata
from playwright.sync_api import expect
from web.app.driving import drop, transcribe
from web.browsing import saved

MARKUP = "<img src=x onerror=alert(1)>&amp;"


def test_each_is_refused_by_name_and_cause(visit, solea, tmp_path):
    wav = solea.read_bytes()
    files = {
        "empty.mp3": (b"", "it holds no sound"),
        "header.wav": (wav[:44], "it holds no sound"),
        "cut.wav": (wav[:30], "this browser cannot decode"),
        "no-rate.wav": (wav[:24] + struct.pack("<I", 0) + wav[28:], "this browser cannot decode"),
        f"{MARKUP}.mp3": (b"Not sound at all.\n" * 99, "this browser cannot decode"),
        "text.safetensors": (b"{}" * 99, "cannot be used as a model: it is not a safetensors file"),
        "huge.safetensors": (bytes(9 << 20), "cannot be used as a model: > 8 MB"),
        "new.safetensors": (
            with_metadata(small_model(), format_version="99"),
            "cannot be used as a model: its format version is unknown",
        ),
    }
    page = visit()
    for name, (content, cause) in files.items():
        (tmp_path / name).write_bytes(content)
        drop(page, tmp_path / name)
        expect(page.get_by_role("alert")).to_contain_text(f"{name}: {cause}")
    drop(page, solea.parent)
    expect(page.get_by_role("alert")).to_contain_text("downloads: ")
    page.get_by_role("button", name="Español").click()
    expect(page.get_by_role("alert")).to_contain_text("no ")


def test_a_refused_file_leaves_the_editor_open_and_names_stay_text(visit, solea, tmp_path):
    page = transcribe(visit(), solea.rename(solea.with_name(f"{MARKUP}.wav")))
    expect(page.locator(".editor h1")).to_have_text(MARKUP)
    (tmp_path / f"{MARKUP}.doc").write_text("Words.")
    drop(page, tmp_path / f"{MARKUP}.doc")
    expect(page.get_by_text(f"{MARKUP}.doc: this browser cannot decode")).to_be_visible()
    assert saved(page, tmp_path).notes
    expect(page.locator("img")).to_have_count(0)


def test_silence_and_a_recording_that_was_cut_off_open(visit, solea, tmp_path):
    soundfile.write(tmp_path / "quiet.wav", np.zeros(800), 8000)
    assert saved(transcribe(visit(), tmp_path / "quiet.wav"), tmp_path).notes == []
    wav = solea.read_bytes()
    solea.write_bytes(wav[:40] + bytes(4) + wav[44 : 44 + 5 * 4 * 44100 + 3])
    assert saved(transcribe(visit(), solea), tmp_path).duration == 5


def test_a_browser_that_cannot_run_the_core_says_so(visit):
    expect(visit("delete window.WebAssembly").get_by_role("alert")).to_contain_text("It needs")
