"""Saving and opening."""

import base64
import gzip
import json
import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pytest
from click.testing import CliRunner
from formats.examples import ODD_NAMES, RATE, make_result
from playwright.sync_api import expect
from web.browsing import (
    FOUND,
    download,
    open_file,
    played,
    position,
    press,
    rows,
    saved,
)

import jondo
from jondo._base.digest import digest_of
from jondo._cli import cli
from jondo._formats.json_file.recording import with_recording


def test_an_untouched_result_is_saved_whole_and_finds_its_recording(show, result, tmp_path):
    (tmp_path / "cante 100% #1").mkdir()
    source = result.source.rename(tmp_path / "cante 100% #1" / "soleá.wav")
    model = {"name": "mine", "sha256": "00"}
    result = replace(result, source=source, tonic=9, mode="phrygian", model=model)
    path = download(show(result), tmp_path)
    loaded = jondo.load(path)
    assert (path.name, loaded, loaded.source, loaded.model) == ("soleá.json", result, source, model)
    assert not loaded.corrected
    ours = json.loads(result.save(tmp_path / "x.json").read_text())
    assert json.loads(path.read_bytes())["notes"] == ours["notes"]
    assert json.loads(path.read_bytes()).keys() >= ours.keys()

    data = re.search(r'id="data">([^<]+)', (tmp_path / "x.html").read_text("utf-8"))[1]
    assert tmp_path.name.encode() not in gzip.decompress(base64.b64decode(data))


@pytest.mark.parametrize(("tuning_hz", "name"), [(446.25, ODD_NAMES[4] + "🎸"), (380.0, "x" * 130)])
def test_csv_and_midi_equal_pythons_even_where_rounding_ties(show, tmp_path, tuning_hz, name):
    ties = [
        (1 / 128, 0.0625 - 1 / 128, 57, 0, -9),
        (0.0625, 0.125, 57, 0, -80),
        (3, 0.0001, 70, 0, -9),
    ]
    result = replace(make_result(ties, samples=np.zeros(9)), tuning_hz=tuning_hz, _title=name)
    page = show(result)
    for button, suffix in (("#save-csv", ".notes.csv"), ("#save-midi", ".mid")):
        path = download(page, tmp_path, button)
        assert path.name == name + suffix
        assert path.read_bytes() == result.save(tmp_path / f"python{suffix}").read_bytes()


def test_a_saved_file_opens_again_and_that_can_be_undone(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "ArrowUp", "c")
    path = download(page, tmp_path).rename(tmp_path / "mine.json")
    press(page, "Control+a", "Delete")
    open_file(page, path)
    expect(page.get_by_role("status")).to_contain_text("Opened mine.json, which differs")
    assert saved(page, tmp_path) == jondo.load(path) != result
    press(page, "Control+z")
    expect(page.locator("#summary")).to_contain_text("0 notes")


def test_a_released_file_opens_and_so_does_one_changed_by_hand(show, tmp_path):
    old = Path(__file__).parents[1] / "formats" / "version-1.json"
    result = jondo.load(old)
    page = show(replace(result, source=None, _samples=np.zeros(9)))
    open_file(page, old)
    expect(page.get_by_role("status")).to_contain_text("Opened")
    assert saved(page, tmp_path) == result

    stored = json.loads(result.save(tmp_path / "hand.json").read_text())
    first = stored["notes"][0]
    stored["notes"][:2] = [{"onset": first["onset"], "duration": first["duration"], "midi": 70}]
    (tmp_path / "hand.json").write_text(json.dumps(stored))
    open_file(page, tmp_path / "hand.json")
    expect(page.get_by_role("status")).to_contain_text("hand.json")
    ours, pythons = saved(page, tmp_path), jondo.load(tmp_path / "hand.json")
    assert (rows(ours), ours.onset_cues) == (rows(pythons), pythons.onset_cues)
    assert ours.notes[0].edited


def test_a_file_that_does_not_fit_is_refused_with_its_name_and_the_cause(show, result, tmp_path):
    good = json.loads(result.save(tmp_path / "good.json").read_text())
    other = make_result(duration=9).save(tmp_path / "other.json").read_text()
    page = show(result)
    press(page, "Enter", "Delete")
    for content, message in [
        ("{", "is not JSON"),
        ("null", "is not a result that jondo saved"),
        (good | {"format_version": 2}, "is from a newer jondo"),
        (good | {"notes": good["notes"][::-1]}, "is damaged, at notes[1].onset"),
        (good | {"notes": [good["notes"][0] | {"midi": "A"}]}, "is damaged, at notes[0].midi"),
        (good | {"pitch": good["pitch"][:9]}, "is damaged, at pitch"),
        (good | {"sample_rate": None}, "is damaged, at sample_rate"),
        (other, "is of another recording: it lasts 0:09.0, and this one 0:03.1"),
    ]:
        path = tmp_path / "<img src=x>.json"
        path.write_text(content if isinstance(content, str) else json.dumps(content))
        open_file(page, path)
        expect(page.get_by_role("status")).to_contain_text(f"{path.name} {message}")
    assert page.locator("#notices p").count() <= 2
    assert rows(saved(page, tmp_path)) == FOUND[1:]


def test_a_file_of_other_singing_of_the_same_length_opens_only_if_asked(show, result, tmp_path):
    other = make_result([(0.3, 2.5, 61, 0.0, -12.0)])
    page = show(result)
    open_file(page, other.save(tmp_path / "other.json"))
    expect(page.get_by_role("status")).to_contain_text("other.json seems to be of another")
    assert saved(page, tmp_path) == result
    page.get_by_role("button", name="Open it anyway").click()
    assert saved(page, tmp_path) == other


def test_a_note_that_was_moved_in_the_text_counts_as_edited(show, result, tmp_path):
    stored = json.loads(result.save(tmp_path / "hand.json").read_text())
    stored["notes"][-1]["onset"] -= 0.1
    (tmp_path / "hand.json").write_text(json.dumps(stored))
    page = show(result)
    open_file(page, tmp_path / "hand.json")
    expect(page.get_by_role("status")).to_have_text("Opened hand.json.")
    assert saved(page, tmp_path).notes == jondo.load(tmp_path / "hand.json").notes


def test_the_command_makes_every_format_from_the_saved_file(show, result, tmp_path):
    page = show(result)
    press(page, "Enter", "ArrowUp", "ArrowRight", "m", "c")
    path, out = download(page, tmp_path), tmp_path / "out"
    run = CliRunner().invoke(cli, ["transcribe", str(path), "-o", str(out), "-f", "csv,json,html"])
    assert run.exit_code == 0, run.output
    assert (out / "solea.notes.csv").read_bytes() == download(
        page, tmp_path, "#save-csv"
    ).read_bytes()
    assert jondo.load(out / "solea.json") == jondo.load(path)
    assert 'class="sound"' in (out / "solea.html").read_text("utf-8")


def test_the_page_of_an_excerpt_holds_only_its_sound_in_its_place(show, tmp_path):
    times = np.arange(70 * RATE) / RATE
    whole = make_result(
        [(45, 1, 57, 0.0, -12.0)], 70, samples=0.3 * np.sin(900 * times) * (times > 44.5)
    )
    page = show(replace(whole, options={"start": 43, "end": 48}))
    assert page.locator("script.sound:not(:empty)").count() == 1
    assert position(page) == 44
    press(page, "Space")
    assert np.argmax(np.abs(played(page, 0.6)[0]) > 0.1) / 44100 == pytest.approx(0.5, abs=0.002)


def test_a_change_of_key_alone_is_saved_with_the_keys_that_the_page_does_not_know(
    show, result, tmp_path
):
    page = show(replace(result, _other_keys={"revision": "7-ab"}))
    page.select_option("#tonic", "4")
    expect(page.locator("#save")).to_have_class(re.compile("primary"))
    stored = json.loads(download(page, tmp_path).read_bytes())
    assert (stored["tonic"], stored["options"]["tonic"], stored["revision"]) == (4, "E", "7-ab")


@pytest.mark.parametrize("recording", [None, {"path": "other.wav", "sha256": "0" * 64}, "as saved"])
def test_an_opened_file_takes_the_digest_of_the_pages_recording(show, result, tmp_path, recording):
    stored = json.loads(result.save(tmp_path / "old.json").read_text()) | {"revision": "1"}
    assert "sha256" not in stored["recording"]
    stored |= {} if recording == "as saved" else {"recording": recording}
    (tmp_path / "old.json").write_text(json.dumps(stored), "utf-16")
    page = show(replace(with_recording(result, result.source), _other_keys={"revision": "2"}))
    open_file(page, tmp_path / "old.json")
    expect(page.get_by_role("status")).to_contain_text("Opened")
    again = json.loads(download(page, tmp_path).read_bytes())
    assert (again["recording"]["sha256"], again["revision"]) == (digest_of(result.source), "1")
    assert again["recording"]["path"] == str(result.source)


def test_a_recording_is_not_called_damaged_json(show, result):
    open_file(page := show(result), result.source)
    expect(page.get_by_role("status")).to_contain_text("solea.wav is a recording.")


def test_a_result_with_no_notes_says_so(show):
    page = show(make_result([], samples=np.zeros(9)))
    expect(page.get_by_role("status")).to_contain_text("No singing was found")
