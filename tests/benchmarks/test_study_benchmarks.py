import json
import os

import numpy as np
import pytest
from click.testing import CliRunner
from study.melodies import by_breaths, joined, melody, moved, result, sung_by_another

from benchmarks import comparing, corpus, corpus_speed, search, search_speed, study
from jondo._study.melody import Melody


@pytest.fixture
def folder(tmp_path):
    for style in range(2):
        for number, singer in enumerate(study.HELD_OUT[:3]):
            rows = sung_by_another(melody(style), 10 * style + number)
            result(rows).save(tmp_path / f"solea-{style}-{singer}-1922.json")
    return tmp_path


def test_precision_leaves_out_the_same_singer():
    styles, singers = np.array(list("xxyx")), np.array(list("aabc"))
    distances = np.tile(np.arange(4.0), (4, 1))
    assert study.mean_average_precision(distances, styles, singers, ["a", "b"]) == (0.5, 2)


def test_styles_are_scored_and_drawn(folder):
    arguments = [str(folder), "--plot", str(folder / "styles.png")]
    outcome = CliRunner().invoke(study.main, arguments, catch_exceptions=False)
    assert "| distances | 1.000 (6 queries)" in outcome.stdout
    assert (folder / "styles.png").stat().st_size > 5000


def test_scraps_and_breaks_are_counted_against_the_query():
    rows = melody(1, phrases=2)
    whole, broken = Melody(rows), Melody(joined(rows[:14], rows[14:], rest=30))
    assert search.faults(whole, Melody(moved(rows, pace=0.45))) == (True, True, False)
    assert search.faults(whole, broken) == (False, False, True)
    assert not any(search.faults(broken, whole) + search.faults(broken, broken))


def test_lines_find_their_style_in_another_singer(tmp_path):
    for style in range(2):
        for number, singer in enumerate(study.HELD_OUT[:2]):
            take = by_breaths(result(moved(melody(style), number, 1 + number / 5)))
            take.save(tmp_path / f"solea-{style}-{singer}-1922.json")
    arguments = [str(tmp_path), "--slowed", "0"]
    outcome = CliRunner().invoke(search.main, arguments, catch_exceptions=False)
    cells = outcome.stdout.splitlines()[2].strip("| ").split(" | ")
    assert cells[:2] + cells[3:] == ["lines", "16", "0", "0", "0", "16 of 16", "0 of 0"]


def test_comparisons_are_scored(tmp_path):
    for style in range(2):
        for number, singer in enumerate(["ana", "luis", study.HELD_OUT[0]]):
            rows = sung_by_another(melody(style), 10 * style + number)[:56]
            by_breaths(result(rows)).save(tmp_path / f"solea-{style}-{singer}-1922.json")
    printed = CliRunner().invoke(comparing.main, [str(tmp_path)], catch_exceptions=False).stdout
    assert "| changed, as notes: the last note | 1.000 (4) | 1.000 (2) |" in printed
    assert "| changed, in an even tune | 1.000" in printed
    assert "| a take is found in an archive | 1.000 (4) | 1.000 (2) |" in printed
    assert "| a line as A: spread | 0.000 (16) |" in printed


@pytest.mark.skipif(not hasattr(os, "wait4"), reason="needs wait4: Linux or macOS")
def test_a_small_archive_is_searched(folder):
    arguments = [str(folder), "--hours", "0.2", "--no-peer", "--repeats", "1"]
    outcome = CliRunner().invoke(search_speed.main, arguments, catch_exceptions=False)
    assert json.loads(outcome.stdout)["first hit"] == "wanted"


def test_a_study_is_timed(folder):
    arguments = [str(folder), "--verses", "8"]
    printed = CliRunner().invoke(corpus_speed.main, arguments, catch_exceptions=False).stdout
    assert [line.count("|") for line in printed.splitlines()[:6]] == [6] * 6
    assert "8 verses. The page has" in printed


def test_typical_melodies_and_planted_figures_are_scored(tmp_path):
    for number in range(13):
        result(melody(number)).save(tmp_path / f"{number}.json")
    arguments = [str(tmp_path), "--figures", "2"]
    printed = CliRunner().invoke(corpus.main, arguments, catch_exceptions=False).stdout
    assert "2 times in 2" in printed
    assert "for 13 of 13" in printed
