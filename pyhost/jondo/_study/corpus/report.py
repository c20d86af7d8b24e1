"""The page of `jondo study`. web/report/data.ts reads what this writes."""

import math
import os
from collections import Counter
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from jondo._base.errors import JondoError
from jondo._base.options import to_keywords, to_parameters
from jondo._base.version import __version__
from jondo._document.excerpt import EXCERPT_OPTIONS
from jondo._document.form import holds_work
from jondo._document.key import KEY_OPTIONS, chosen_key
from jondo._render import page_sound
from jondo._render.page import write_page
from jondo._study.corpus.aligned import MIXED, AlignedTakes
from jondo._study.corpus.aligned_take import AlignedTake
from jondo._study.corpus.intonation import BIN_CENTS, Intonation, smoothed
from jondo._study.corpus.metadata import Value
from jondo._study.corpus.patterns import SURE_SCORE, Pattern
from jondo._study.corpus.recordings import Take
from jondo._study.corpus.study import Study
from jondo._study.corpus.trees import Tree, in_turn
from jondo._study.corpus.verses import short_titles
from jondo._transcription.arguments import cores

Data = dict[str, Any]

SOUND_S = 4000  # of the recordings, which is about 17 MB: the page can still be sent by mail
_MARGIN_S = 0.5  # heard before and after a verse
_ENCODERS = 2  # at once: each holds over 100 MB
_DEPARTURES = 3  # of a take
_PLACES = 40  # of a pattern
_NOT_OF_THE_ANALYSIS = EXCERPT_OPTIONS + KEY_OPTIONS


def _numbers(values: ArrayLike, digits: int = 2) -> Any:
    """As lists, with null for NaN."""
    array = np.asarray(values, float).round(digits)
    return np.where(np.isnan(array), np.array(None), array).tolist()


def _span(take: Take) -> tuple[float, float]:
    first, last = take.recording.result.excerpt
    start, end = take.melody.onsets[0] - _MARGIN_S, take.melody.ends.max() + _MARGIN_S
    return math.floor(max(start, first) * 100) / 100, round(min(float(end), last), 2)


def _sounds(study: Study) -> tuple[dict[Take, list[bytes]], list[str]]:
    """As many verses as fit, from each group in turn, the most typical first; and what failed."""
    matched = {it._take: it.matched for group in study.aligned.values() for it in group.takes}
    groups = [sorted(own, key=lambda it: -matched.get(it, 0)) for own in study.groups.values()]
    chosen, left_s, problems = [], float(SOUND_S), dict[str, None]()
    for take in in_turn(sorted(groups, key=len, reverse=True)):
        result, (start, end) = take.recording.result, _span(take)
        if result.source and not os.path.isfile(result.source):  # noqa: PTH113 (no error)
            problems[f"{result.source.name}: is not where it was transcribed"] = None
        elif (result.source or result._samples is not None) and end - start <= left_s:
            chosen.append(take)
            left_s -= end - start

    def sound(take: Take) -> list[bytes]:
        result = take.recording.result
        gain_db = page_sound.levelling_db(result.notes[take.notes])
        try:
            return list(page_sound.pieces(result, gain_db, _span(take), small=True))
        except JondoError as error:
            problems[str(error)] = None
            return []

    with ThreadPoolExecutor(min(cores(), _ENCODERS)) as pool:
        sounds = dict(zip(chosen, pool.map(sound, chosen), strict=True))
    return {take: pieces for take, pieces in sounds.items() if pieces}, sorted(problems)


class _Page:
    def __init__(self, study: Study, heard: Sequence[Take]) -> None:
        self._study, self._heard = study, set(heard)
        self._short = short_titles(study.takes)
        self.numbers = {take: number for number, take in enumerate(study.takes)}
        self._groups = {value: number for number, value in enumerate(study.groups)}

    def _verse(self, take: Take) -> Data:
        return {
            "title": take.title,
            "short": self._short(take),
            "group": self._groups[take.values[self._study.by] if self._study.by else None],
            "span": _span(take),
            "notes": _numbers(take.melody.rows),
            "corrected": take.recording.corrected,
        }

    def _row(self, group: AlignedTakes, take: AlignedTake) -> Data:
        def seconds(it: Any) -> float:
            return float(max(it.end - it.start, it.typical_end - it.typical_start))

        largest = sorted(take.departures, key=seconds, reverse=True)[:_DEPARTURES]
        return {
            "verse": self.numbers[take._take],
            "label": group._label(take._take),
            "tonic": round(group._tonic + take.transposition, 2),
            "matched": take.matched,
            "places": _numbers(take._places),
            "kinds": "".join(step.kind[0] for step in take._steps if step.note is not None),
            "detours": _numbers(list(take._detours()), 1),
            "departures": [asdict(it) for it in largest],
        }

    def _typical(self, group: AlignedTakes) -> Data:
        return {
            "tonic": round(group._tonic, 2),
            "has_tonic": group.typical.tonic is not None,
            "notes": _numbers(group._melody.rows),
            "spread": _numbers(group._spread),
            "is_mixed": group.distance > MIXED,
            "range": _numbers(group._range()),
            "lines": _numbers([line.start for line in group.typical.lines]),
            "rows": [self._row(group, take) for take in group._chosen(len(group.takes))],
        }

    def _curve(self, found: Intonation | None, group: Value) -> Data | None:
        if not found or group not in found._seconds or not self._study.intonation:
            return None
        shown, heights = self._study.intonation._shown(), smoothed(found._seconds[group])
        return {
            "first": found._cents[shown][0],
            "step": BIN_CENTS,
            "heights": _numbers(np.sqrt(heights / (heights.max() or 1))[shown]),
            "peaks": [it.cents for it in found.peaks if it.group == group],
        }

    def _group(self, value: Value, takes: Sequence[Take]) -> Data:
        aligned = self._study.aligned.get(value)
        return {
            "name": None if value is None else str(value),
            "verses": len(takes),
            "typical": aligned and self._typical(aligned),
            "intonation": self._curve(self._study.intonation_by_group, value),
        }

    def _pattern(self, pattern: Pattern) -> Data:
        places = sorted(pattern.occurrences, key=lambda it: it._take not in self._heard)[:_PLACES]
        return {
            "kind": pattern.kind,
            "degrees": pattern.degrees,
            "notes": _numbers(pattern._notes),
            "verses": pattern.verses,
            "score": pattern.score,
            "is_hint": pattern.score < SURE_SCORE,
            "expected": pattern.expected,
            "counts": [(self._groups[value], n) for value, n in pattern.counts.items() if n],
            "count": len(pattern.occurrences),
            "places": [(self.numbers[it._take], it.start, it.end) for it in places],
        }

    def data(self) -> Data:
        study, kinship = self._study, self._study.kinship

        def tree(found: Tree, numbers: Sequence[int]) -> Data:
            return {
                "leaves": [numbers[it] for it in found.leaves],
                "forks": _numbers(found.forks, 3),
            }

        return {
            "by": study.by,
            "verses": list(map(self._verse, study.takes)),
            "groups": [self._group(*it) for it in study.groups.items()],
            "verse_tree": tree(kinship.of_verses, [self.numbers[it] for it in kinship.takes]),
            "group_tree": tree(kinship.of_groups, [self._groups[it] for it in kinship.groups]),
            "intonation": self._curve(study.intonation, None),
            "patterns": list(map(self._pattern, study.patterns)),
        }


def _options(options: Data) -> Iterator[str]:
    """Those that differ from the defaults, as flags."""
    defaults = to_keywords(to_parameters({}))
    for key, value in options.items():
        if key not in _NOT_OF_THE_ANALYSIS and value != defaults.get(key):
            flag = key.replace("_", "-")
            yield (
                f"--{'no-' * (not value)}{flag}" if isinstance(value, bool) else f"--{flag} {value}"
            )


def _methods(study: Study) -> Data:
    """Recordings are counted, but for `unsure` and `edited_notes`."""
    recordings = dict.fromkeys(take.recording for take in study.takes)
    results = [it.result for it in recordings]
    models = (
        f"{it.model['name']} (SHA-256 {it.model['sha256'][:12]})" for it in results if it.model
    )
    return {
        "version": __version__,
        "recordings": len(results),
        "versions": Counter(it._saved_by for it in results if it._saved_by).most_common(),
        "models": Counter(models).most_common(),
        "options": Counter(flag for it in results for flag in _options(it.options)).most_common(),
        "notes_only": sum(not it._has_curve for it in results),
        "corrected": sum(it.corrected for it in recordings),
        "given_notes": sum("notes" in it.given and not it._title for it in results),
        "edited_notes": sum(
            n.edited for it in study.takes for n in it.recording.result.notes[it.notes]
        ),
        "set_form": sum(holds_work(it._layers) for it in results),
        "set_key": sum(bool(chosen_key(it)) for it in results),
        "unsure": [take.title for take in study.takes if take.tonic is None],
    }


def write_report(study: Study, path: Path, title: str, files: Sequence[str]) -> list[str]:
    """`files` lie beside the page. Gives what kept a recording off it."""
    sounds, problems = _sounds(study)
    page, corpus = _Page(study, list(sounds)), study.corpus
    # A page gets sent around, so it does not say where the folder lies.
    left_out = [it.replace(corpus._prefix, "") for it in corpus._warnings]
    data = page.data() | {
        "title": title,
        "methods": _methods(study),
        "left_out": left_out,
        "unmatched": corpus.unmatched,
        "files": list(files),
    }
    tapes = {str(page.numbers[take]): pieces for take, pieces in sounds.items()}
    write_page(path, "report", title, data, tapes)
    return problems
