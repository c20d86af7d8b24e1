"""The manual's examples run, and its links lead somewhere."""

import importlib.util
import os
import re
import shlex
import shutil
import subprocess
import sys
from collections import Counter
from pathlib import Path

import examples_in
import pytest
import soundfile

from jondo._synth import cante

ROOT = Path(__file__).resolve().parents[1]
PAGES = [ROOT / "README.md", *sorted(ROOT.glob("docs/*.md"))]
LINKING = [*PAGES, ROOT / "CHANGELOG.md"]
WITH_EXAMPLES = [page for page in PAGES if any(examples_in.examples(page))]

pytestmark = pytest.mark.skipif(not shutil.which("sh"), reason="needs a POSIX shell")


@pytest.fixture(scope="module")
def template(tmp_path_factory):
    folder = tmp_path_factory.mktemp("recordings")
    (folder / "archive/1922").mkdir(parents=True)
    soundfile.write(folder / "solea.flac", cante(seed=1, seconds=8).samples, 44100)
    for seed, name in enumerate(["tona.wav", "seguiriya.flac", "1922/solea.mp3"], start=2):
        samples = cante(seed, seconds=4, sample_rate=16000, guitar=False).samples
        soundfile.write(folder / "archive" / name, samples, 16000)
    return folder


def run_page(page, folder):
    """As a user with an empty home, whose `jondo` and `python` are the ones under test."""
    home = folder / "home"
    home.mkdir()
    for name, arguments in {"python": "", "jondo": "-m jondo"}.items():
        (home / name).write_text(
            f'#!/bin/sh\nexec {shlex.quote(sys.executable)} {arguments} "$@"\n'
        )
        (home / name).chmod(0o755)
    elsewhere = ("VAMP_PATH", "XDG_DATA_HOME")  # would lead out of this home
    environment = {name: value for name, value in os.environ.items() if name not in elsewhere}
    environment |= {"HOME": str(home), "PATH": f"{home}{os.pathsep}{os.environ['PATH']}"}
    return subprocess.run(
        [sys.executable, examples_in.__file__, page],
        cwd=folder / "work",
        env=environment | {"MPLBACKEND": "Agg"},
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
    )


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: page.name)
def test_the_examples_run(page, template, tmp_path):
    code = "".join(code for _, code in examples_in.examples(page))
    for package, word in {"vamp": "import vamp", "essentia": "essentia"}.items():
        if word in code and not importlib.util.find_spec(package):
            pytest.skip(f"needs the {package} extra")
    shutil.copytree(template, tmp_path / "work")
    run = run_page(page, tmp_path)
    assert run.returncode == 0, run.stderr[-3000:]


@pytest.mark.parametrize(
    ("text", "fails"),
    [
        ("```python\nx = 1\n```\n```sh\ntouch a\n```\n```python\nopen('a'), x\n```\n", False),
        ("```sh\nfalse\ntrue\n```\n", True),
        ("1. In a list:\n\n   ```python\n   1 / 0\n   ```\n", True),
        ("<!-- not run -->\n```sh\nfalse\n```\n", False),
    ],
)
def test_a_broken_example_is_noticed(text, fails, tmp_path):
    (tmp_path / "work").mkdir()
    (tmp_path / "page.md").write_text(text)
    assert bool(run_page(tmp_path / "page.md", tmp_path).returncode) == fails


def without_examples(page):
    return re.sub(r"(?s)```.*?```", "", page.read_text("utf-8"))


def links(page):
    """The file and the anchor of each link that stays in the repository."""
    prose = re.sub(r"`[^`]*`", "", without_examples(page))
    found = re.findall(r"\]\((?!\w+:)([^)#]*)#?([^)]*)\)", prose)
    return [(page.parent / (file or page.name), anchor) for file, anchor in found]


def anchors(page):
    """As GitHub makes them from the headings. One that is repeated gets a number."""
    headings = re.findall(r"(?m)^#+ (.*)", without_examples(page))
    plain = Counter(re.sub(r"[^\w -]", "", it.lower()).replace(" ", "-") for it in headings)
    return {*plain, *(f"{it}-{n}" for it, count in plain.items() for n in range(1, count))}


def lost_anchors(page):
    return [
        f"{file.name}#{anchor}"
        for file, anchor in links(page)
        if anchor and not (file.exists() and anchor in anchors(file))
    ]


@pytest.mark.parametrize("page", LINKING, ids=lambda page: page.name)
def test_links_lead_to_files(page):
    assert [file for file, _ in links(page) if not file.exists()] == []


@pytest.mark.parametrize("page", LINKING, ids=lambda page: page.name)
def test_anchors_lead_to_headings(page):
    assert lost_anchors(page) == []


def test_a_lost_anchor_is_noticed(tmp_path):
    (tmp_path / "a.md").write_text("## 1. `Soleá`, again\n```sh\n# comment\n```\n", "utf-8")
    page = tmp_path / "b.md"
    page.write_text(
        "# Top\n## Top\n[a](a.md#1-soleá-again) [b](#top-1) [`c`](a.md#comment) [d](#gone)", "utf-8"
    )
    assert lost_anchors(page) == ["a.md#comment", "b.md#gone"]


def test_the_readme_leads_to_every_page():
    assert set(PAGES[1:]) - {file for file, _ in links(ROOT / "README.md")} == set()
