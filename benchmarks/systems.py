"""Everything that is scored: our methods, their ablations, and the peers."""

import functools
import importlib.metadata
import inspect
from collections.abc import Callable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
import soundfile

import jondo
from benchmarks import peers
from benchmarks.cache import cached, digest_of_files
from benchmarks.peers import Found
from benchmarks.sets import SETS, Recording
from jondo import _core
from jondo._formats.annotation import annotation_of, read_notes
from training.cache import digest

EVERY_SET = tuple(SETS)
WITH_NOTES = ("solo", "guitar", "track", "cante", "cante+guitar")
WITH_GUITAR = ("guitar", "track", "cante+guitar")


@dataclass(frozen=True)
class Folders:
    data: Path
    work: Path


@functools.lru_cache(maxsize=1)
def _decoded(path: Path) -> Any:
    return soundfile.read(path, dtype="float32")


@dataclass(frozen=True)
class Ours:
    title: str
    sets: tuple[str, ...]
    options: dict[str, Any] = field(default_factory=dict)
    given_pitch: bool = False
    curve: str | None = None  # score this one of `Result.curves`, and no notes

    def _run(self, recording: Recording, options: dict[str, Any]) -> Found:
        if self.given_pitch and recording.clean_pitch:
            options = options | {"f0": tuple(recording.clean_pitch())}
        result = jondo.transcribe(*_decoded(recording.audio), **options)
        if self.curve:
            return Found(pitch=np.array([result.pitch.times, result.curves[self.curve]]))
        found = annotation_of(result)
        return Found(found.notes, found.labels, np.array(found.pitch))

    def find(self, recording: Recording, set_name: str, folders: Folders) -> Found:
        options = self.options
        if options.get("method") == "paper" and SETS[set_name].a_cappella:
            options = options | {"a_cappella": True}  # the paper is told; the default is not
        sources = sorted(Path(jondo.__file__).parent.rglob("*.py"))
        build = digest_of_files(Path(_core.__file__), Path(__file__), *sources)
        key = digest(digest_of_files(recording.audio), options, self.given_pitch, self.curve)
        path = folders.work / "jondo" / build / f"{key}.npz"
        return cached(path, lambda: self._run(recording, options))


@dataclass(frozen=True)
class Peer:
    title: str
    sets: tuple[str, ...]
    package: str
    run: Callable[[Path], Found]

    def find(self, recording: Recording, set_name: str, folders: Folders) -> Found:
        try:
            version = importlib.metadata.version(self.package)
        except importlib.metadata.PackageNotFoundError:
            advice = "see benchmarks/requirements.txt, or leave it out with --system"
            raise jondo.MissingExtraError(f"{self.package} is not installed: {advice}") from None
        settings = inspect.getsource(self.run), peers.PAPER_SETTINGS
        key = digest(digest_of_files(recording.audio), version, settings)
        return cached(folders.work / self.package / f"{key}.npz", lambda: self.run(recording.audio))


@dataclass(frozen=True)
class Stored:
    """A peer that cannot be installed from PyPI, whose notes come with the data."""

    title: str
    folder: str
    sets: tuple[str, ...] = ("solo", "guitar", "track")

    def find(self, recording: Recording, set_name: str, folders: Folders) -> Found:
        name = f"{recording.audio.stem}.notes.csv"
        return Found(read_notes(folders.data / "peers" / self.folder / set_name / name))


System = Ours | Peer | Stored


def _method(method: str, title: str) -> dict[str, System]:
    """A method, and the paper's ablations of it."""
    whole = {"method": method}
    no_filter, no_choice = whole | {"vocal_filter": False}, whole | {"channel": "mix"}
    no_classes = whole | {"global_pitch_classes": False}
    return {
        method: Ours(title, EVERY_SET, whole),
        f"{method}-no-filter": Ours("… no vocal filter", WITH_GUITAR, no_filter),
        f"{method}-no-choice": Ours("… no channel choice", WITH_GUITAR, no_choice),
        f"{method}-raw": Ours("… raw melody: neither", WITH_GUITAR, no_filter | no_choice),
        f"{method}-no-classes": Ours("… no global pitch classes", WITH_GUITAR, no_classes),
        f"{method}-given": Ours("… given pitch", ("guitar", "cante+guitar"), whole, True),
    }


SYSTEMS: dict[str, System] = {
    **_method("learned", "**jondo**, learned (default)"),
    **_method("paper", "**jondo**, paper"),
    "paper-melody": Ours("jondo's melody", ("band",), {"method": "paper"}, curve="melody"),
    "pycante": Stored("PyCante", "pycante"),
    "pyin": Stored("pYIN", "pyin"),
    "swift-f0": Peer("SwiftF0", EVERY_SET, "swift-f0", peers.swift_f0),
    "basic-pitch": Peer("Basic Pitch", WITH_NOTES, "basic-pitch", peers.basic_pitch),
    "melodia": Peer(
        "MELODIA", ("band", "track", "cante", "cante+guitar"), "essentia", peers.melodia
    ),
    "melodia-paper": Peer("Essentia's melody", ("band",), "essentia", peers.melodia_as_in_paper),
}
