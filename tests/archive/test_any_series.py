"""Any series of runs, edits, renames and kills, against a model that is a list of labels,
a name for the verse and a text.

Every edit is in every file that is written after it, and none is ever destroyed.
"""

import os
import shutil
import sys
import tempfile
import warnings
from pathlib import Path

import pytest
from archive.editing import (
    NOTE_S,
    SUFFIXES,
    TUNE,
    edit,
    labels,
    middle,
    record_tune,
    save_again,
)
from archive.forms import changing, texts
from hypothesis import HealthCheck, Phase, settings
from hypothesis import strategies as st
from hypothesis.stateful import (
    RuleBasedStateMachine,
    initialize,
    precondition,
    rule,
    run_state_machine_as_test,
)
from running import transcribe

import jondo

SLOTS = range(len(TUNE))
FORMATS = st.lists(st.sampled_from(sorted(SUFFIXES)), min_size=1, max_size=3, unique=True)
PARTS = st.sampled_from([(0, 6), (0, 6), (0, 3), (2, 6), (1, 4)])  # slots
DRAFTS = st.sampled_from([[], [], ["--model", "broad"], ["--method", "paper"], ["--detail", "0.7"]])
LYRICS = st.sampled_from(["la mar", "ay la mar", "la mar\nserena", None])
CHOICE = st.integers(0, 999)


class Folder(RuleBasedStateMachine):
    def __init__(self):
        super().__init__()
        self.home, self.root = Path.cwd(), Path(tempfile.mkdtemp(dir=Path.cwd()))
        (self.root / "0").mkdir()
        os.chdir(self.root / "0")
        self.name, self.latest = "a", [64] * len(TUNE)
        self.expected = list(TUNE)
        self.unread = {}  # by slot: the file with an edit of it that no whole run has met
        self.saved = {}  # by content: the labels of each file that the person saved
        self.last = {}  # by slot: its last edit
        self.made = set()  # each edit's slot and label
        self.verse_name, self.names, self.words = "", 0, []
        record_tune("in/a.wav")

    def teardown(self):
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            self._run(["csv", "json"])
            kept = [labels(path) for path in Path("out/.jondo/history").glob("*.json")]
        os.chdir(self.home)
        assert not {
            it for it in self.made if not any(row[it[0]] == it[1] for row in [self.expected, *kept])
        }
        shutil.rmtree(self.root)

    def _label(self, slot):
        """One that the note has not had, so that a stale file cannot pass for a new one.

        Odd labels are typed as names. A second change before a run goes into the same cell, since
        a new name beside another new number is rightly refused.
        """
        self.latest[slot] += 2 if slot in self.unread else 1
        return self.latest[slot]

    def _line(self, formats, part=(0, 6), flags=(), source=None):
        edges = [] if part[0] == 0 else ["--start", middle(part[0]) - NOTE_S / 2]
        edges += [] if part[1] == 6 else ["--end", middle(part[1]) - NOTE_S / 2]
        return [
            source or f"in/{self.name}.wav",
            "-o",
            "out",
            "-f",
            ",".join(formats),
            *edges,
            *flags,
        ]

    def _run(self, formats, part=(0, 6), flags=(), source=None):
        said = transcribe(*self._line(formats, part, flags, source))
        assert "is not used" not in said
        self.unread.clear()
        wanted = [it if slot in range(*part) else None for slot, it in enumerate(self.expected)]
        for path in (self._path(format) for format in formats):
            assert self._says(path) == wanted, said
        if "json" in formats and part == (0, 6):
            result = jondo.load(self._path("json"))
            assert self.verse_name in ("", *texts(result.verses)), said
            assert texts(result.words) == self.words, said
        return said

    def _says(self, path):
        """A person's own file may have a stale cell, and only the model knows what they meant."""
        return self.saved.get(path.read_bytes()) or labels(path)

    def _path(self, format):
        return Path("out", self.name + SUFFIXES[format])

    def _places(self):
        """Each file and slot that can be edited, where no other file's edit is waiting."""
        return [
            (path, slot)
            for path in map(self._path, SUFFIXES)
            if path.exists() and len(row := [s for s, it in enumerate(self._says(path)) if it]) > 1
            for slot in row
            if self.unread.get(slot, path) == path
        ]

    def _edit(self, path, slot, midi):
        row = list(self._says(path))
        edit(path, slot, midi)
        row[slot] = self.expected[slot] = midi
        self.saved[path.read_bytes()] = row
        if slot in self.unread:  # The person changed it again before jondo saw it.
            self.made.discard(self.last[slot])
        self.unread[slot], self.last[slot] = path, (slot, midi)
        self.made.add((slot, midi))

    @initialize(formats=FORMATS)
    def first_run(self, formats):
        self._run(formats)

    def _has_notes(self, part):
        return any(self.expected[slice(*part)])

    @rule(formats=FORMATS, part=PARTS, flags=DRAFTS)
    def run(self, formats, part, flags):
        self._run(formats, part if self._has_notes(part) else (0, 6), flags)

    @precondition(lambda self: self._places())
    @rule(choice=CHOICE, deletes=st.sampled_from([False, False, False, True]))
    def edit_a_note(self, choice, deletes):
        places = self._places()
        can_delete = sum(map(bool, self.expected)) > 3
        path, slot = places[choice % len(places)]
        self._edit(path, slot, None if deletes and can_delete else self._label(slot))

    @precondition(lambda self: self._places() and not self.unread)
    @rule(choice=CHOICE, formats=FORMATS)
    def edit_one_note_in_two_files(self, choice, formats):
        places = self._places()
        path, slot = places[choice % len(places)]
        if others := [other for other, at in places if at == slot and other != path]:
            for each in (path, others[choice % len(others)]):
                self.unread.clear()
                self._edit(each, slot, self._label(slot))
            assert "this later one counts" in self._run(formats)

    @rule(choice=CHOICE)
    def save_with_no_change(self, choice):
        paths = [path for path in map(self._path, SUFFIXES) if path.exists()]
        row = self._says(path := paths[choice % len(paths)])
        save_again(path)
        self.saved[path.read_bytes()] = row

    @rule(slot=st.sampled_from(SLOTS), formats=FORMATS)
    def give_notes_and_delete_their_file(self, slot, formats):
        self.expected[slot] = self._label(slot)
        self.made.add((slot, self.expected[slot]))
        rows = (f"{0.3 + NOTE_S * n},{NOTE_S},{it}\n" for n, it in enumerate(self.expected) if it)
        Path("mine.csv").write_text("".join(rows))
        self._run(formats, flags=["--notes", "mine.csv"])
        Path("mine.csv").unlink()

    @rule(formats=FORMATS, is_met=st.booleans())
    def name_the_verse(self, formats, is_met):
        self._run(["json"])
        row, self.names = self._says(path := self._path("json")), self.names + 1
        with changing(path) as layers:
            layers["verses"][0]["text"] = self.verse_name = f"name {self.names}"
        self.saved[path.read_bytes()] = row
        if is_met:
            self._run(formats)

    @property
    def _lyrics(self):
        return Path(f"in/{self.name}.lyrics.txt")

    @rule(formats=FORMATS, text=LYRICS, flags=DRAFTS)
    def change_the_lyrics(self, formats, text, flags):
        if text:
            self._lyrics.write_text(text)
            self.words = text.split()
        else:
            self._lyrics.unlink(missing_ok=True)
        self._run(formats, flags=flags)

    @rule(formats=FORMATS, as_folder=st.booleans())
    def rename(self, formats, as_folder):
        old, lyrics, self.name = self.name, self._lyrics, f"{self.name}a"
        if lyrics.exists():
            lyrics.rename(self._lyrics)
        Path(f"in/{old}.wav").rename(f"in/{self.name}.wav")
        assert "was renamed" in self._run(formats)
        if as_folder:
            transcribe("in", "-o", "out", "-f", formats[0])

    @rule(formats=FORMATS)
    def move_everything(self, formats):
        folder = Path.cwd()
        os.chdir(self.root)  # Windows does not rename the folder that one is in.
        os.chdir(folder.rename(folder.with_name(f"{folder.name}0")))
        self._run(formats)

    @rule(formats=FORMATS)
    def force(self, formats):
        self.expected, self.verse_name = list(TUNE), ""
        self.words = self._lyrics.read_text().split() if self._lyrics.exists() else []
        self._run(formats, flags=["--force"])

    @precondition(lambda _: hasattr(os, "fork"))
    @rule(formats=FORMATS, flags=DRAFTS, step=st.integers(1, 14))
    def get_killed(self, formats, flags, step):
        """At a renaming, since that is where the folder and its record could part ways."""
        if not (child := os.fork()):
            steps = iter(range(1, 9999))
            sys.addaudithook(
                lambda event, _: event == "os.rename" and next(steps) == step and os._exit(9)
            )
            try:
                transcribe(*self._line(formats, flags=flags))
            finally:
                os._exit(0)
        os.waitpid(child, 0)


@pytest.mark.filterwarnings("ignore::DeprecationWarning")
def test_no_edit_is_ignored_or_destroyed():
    pytest.importorskip("jams", reason="needs the jams extra")
    examples = int(os.environ.get("JONDO_SERIES", 12))
    limits = settings(
        max_examples=examples,
        stateful_step_count=20,
        phases=[Phase.generate],  # shrinking a failure would take minutes
        suppress_health_check=list(HealthCheck),
    )
    run_state_machine_as_test(Folder, settings=limits)
