"""What a lesson tells a pupil of a take: python -m benchmarks.judging

The masters are lines of real singing, and the takes are simulated: see pupils.py. It needs Node,
Parselmouth (requirements.txt) and the core that scripts/build-web builds.
"""

import json
import subprocess
import zlib
from collections import defaultdict
from collections.abc import Callable, Iterator
from dataclasses import asdict, dataclass, replace
from functools import partial
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import click
import numpy as np

import jondo
from benchmarks import DATA, ROOT, WORK, pages, pupils
from benchmarks.pupils import RATE, Line, Rng, Voice, beginner, by_praat, good_pupil, resampled
from benchmarks.study import HELD_OUT
from jondo._base.units import Floats, to_midi
from jondo._document.excerpt import cut
from jondo._document.result import Note
from scripts.emscripten import BUILD
from training import corpus

ESBUILD = ROOT / "web/node_modules/.bin/esbuild"
FOURTH = -5  # semitones
LINE_S = (2.5, 10)
FEWEST_NOTES = 6
CLEAR_S = 0.3  # a note that is changed or left out is so long at least
HELD_S = 0.9
SAME_MELODY = 0.7  # the share of their notes that two lines have in common
SAME_LINE = 0.4  # the share of its notes that another singer must have too


@dataclass(frozen=True)
class Truth:
    """What should be said: a judgement's kind, "nothing", or the kinds of advice that would do."""

    says: tuple[str, ...]
    span: tuple[float, float] | None = None  # s, in the master
    key: float = 0  # at which the master was played
    speed: float = 1


Take = tuple[Floats, Truth] | None  # none, if the line has no place for that fault
NOTHING = Truth(("nothing",))


def _span(note: Note) -> tuple[float, float]:
    return note.onset, note.onset + note.duration


def _pick(rng: Rng, notes: list[Note]) -> Note | None:
    return notes[rng.integers(len(notes))] if notes else None


def _clear(line: Line, least_s: float = CLEAR_S) -> list[Note]:
    return [note for note in line.notes if note.duration >= least_s and note.confidence >= 0.6]


def _any_way(rng: Rng, line: Line) -> tuple[Floats, Floats]:
    """In a key that a voice can take, up to an octave away, and at some pace."""
    middle = float(np.nanmedian(to_midi(line.hz)))
    key = rng.uniform(max(-12, 48 - middle), min(12, 72 - middle))
    return line.level(key), line.level(rng.uniform(0.85, 1.45))


def fourth_lower(voice: Voice, rng: Rng, line: Line) -> Take:
    return voice(rng, line, line.level(FOURTH), line.level(4 / 3)), NOTHING


def any_key(voice: Voice, rng: Rng, line: Line) -> Take:
    return voice(rng, line, *_any_way(rng, line)), NOTHING


def same_key(rng: Rng, line: Line) -> Take:
    return good_pupil(rng, line, line.level(0), line.level(1)), NOTHING


def looped(rng: Rng, line: Line) -> Take:
    once = resampled(rng, line, line.level(FOURTH), line.level(1))
    start, end = (rng.uniform(0.1, 0.7, 2) * len(once)).astype(int)
    rest = np.zeros(round(rng.uniform(0.3, 1) * RATE))
    return np.r_[once[-start:], rest, once, rest, once[:end]], NOTHING


def amid_talk(rng: Rng, line: Line) -> Take:
    sung = pupils.at_unit_level(good_pupil(rng, line, *_any_way(rng, line)))
    rest = np.zeros(round(rng.uniform(0.4, 1) * RATE))
    return np.r_[pupils.talk(rng, 1.5), rest, sung, rest, pupils.talk(rng, 1)], NOTHING


def changed(voice: Voice, rng: Rng, line: Line) -> Take:
    if not (note := _pick(rng, _clear(line))):
        return None
    semitones, stretch = _any_way(rng, line)
    if voice is resampled:
        semitones = line.level(FOURTH)
    step = rng.choice([-2, -1, 1, 2])
    semitones[line.frames_of(note)] += step
    return voice(rng, line, semitones, stretch), Truth(
        ("high" if step > 0 else "low",), _span(note)
    )


def left_out(rng: Rng, line: Line) -> Take:
    """A note that differs from both of its neighbours."""
    trios = zip(line.notes, line.notes[1:], line.notes[2:], strict=False)
    own = [b for a, b, c in trios if b.midi not in (a.midi, c.midi) and b in _clear(line)]
    if not (note := _pick(rng, own)):
        return None
    semitones, stretch = _any_way(rng, line)
    stretch[line.frames_of(note)] = 0.001
    return by_praat(rng, line, semitones, stretch), Truth(("missing",), _span(note))


def cut_short(rng: Rng, line: Line) -> Take:
    if not (note := _pick(rng, _clear(line, HELD_S))):
        return None
    semitones, stretch = _any_way(rng, line)
    stretch[line.frames(note.onset + 0.3 * note.duration, _span(note)[1])] = 0.001
    return by_praat(rng, line, semitones, stretch), Truth(("short",), _span(note))


def flat(rng: Rng, line: Line) -> Take:
    """A quarter of the line is 60 cents flat."""
    start, end = line.notes[0].onset, _span(line.notes[-1])[1]
    first = rng.uniform(start, end - (end - start) / 4)
    span = first, first + (end - start) / 4
    semitones, stretch = _any_way(rng, line)
    semitones[line.frames(*span)] -= 0.6
    return by_praat(rng, line, semitones, stretch), Truth(("low",), span)


def half(rng: Rng, line: Line) -> Take:
    sound, end = good_pupil(rng, line, *_any_way(rng, line)), _span(line.notes[-1])[1]
    return sound[: len(sound) // 2], Truth(("unfinished", "short"), (end - 1, end))


def poor(rng: Rng, line: Line) -> Take:
    return beginner(rng, line, *_any_way(rng, line)), Truth(("compared",))


def _played(rng: Rng, line: Line) -> tuple[Floats, Truth]:
    """The master from a loudspeaker: as it is, or in another key and slower."""
    if rng.random() < 0.5:
        return pupils.through_loudspeaker(rng, line.sound), Truth(("leak",))
    key, speed = int(rng.integers(-5, 4)), float(rng.choice([0.75, 1]))
    sound = by_praat(rng, line, line.level(key), line.level(1 / speed))
    return pupils.through_loudspeaker(rng, sound), Truth(("leak",), key=key, speed=speed)


def _with_pupil(rng: Rng, line: Line, db: float, late: float) -> tuple[Floats, Truth]:
    """The master at `db` beside a pupil, who comes in after the share `late` of it."""
    leak, truth = _played(rng, line)
    sung = good_pupil(rng, line, line.level(truth.key), line.level(1 / truth.speed))
    both = leak * 10 ** (db / 20), np.pad(pupils.at_unit_level(sung), (int(late * len(leak)), 0))
    size = max(map(len, both))
    return np.sum([np.pad(it, (0, size - len(it))) for it in both], axis=0), truth


def leak_and_pupil(rng: Rng, line: Line) -> Take:
    return _with_pupil(rng, line, db=-6, late=0.5)


def faint_leak(rng: Rng, line: Line) -> Take:
    sound, truth = _with_pupil(rng, line, db=-25, late=0)
    return sound, replace(truth, says=("compared",))


def wrong_line(voice: Voice, rng: Rng, other: Line) -> Take:
    return voice(rng, other, *_any_way(rng, other)), Truth(("otherLine",))


def twin_line(rng: Rng, twin: Line) -> Take:
    return good_pupil(rng, twin, *_any_way(rng, twin)), Truth(("compared",))


def other_singer(paths: list[Path], _rng: Rng, line: Line) -> Take:
    """Real: the same line in the first of these recordings that has it, as `compare` finds it."""
    for path in paths:
        rows = jondo.compare(line.result, jondo.transcribe(path, threads=1)).lines
        row = next(it for it in rows if it.line == line.number)
        if row.matched >= SAME_LINE and row.b_start is not None and row.b_end is not None:
            sound = corpus.read(path)[round(row.b_start * RATE) : round(row.b_end * RATE)]
            return sound, Truth(("compared",))
    return None


def _versions(path: Path) -> list[Path]:
    """A few recordings of a historic one's style by other singers."""
    if not path.stem.startswith("solea-"):
        return []
    style, singer = path.stem.split("-")[1:3]
    named = ((it, it.stem.split("-")) for it in sorted(path.parent.glob("*.mp3")))
    return [it for it, parts in named if parts[1] == style and parts[2] != singer][:3]


TAKES: dict[str, Callable[[Rng, Line], Take]] = {
    "no advice: a fourth lower, resampled": partial(fourth_lower, resampled),
    "no advice: a fourth lower, by Praat": partial(fourth_lower, by_praat),
    "no advice: any key and pace, by Praat": partial(any_key, by_praat),
    "no advice: in a loop": looped,
    "no advice: a good pupil in the same key": same_key,
    "no advice: a good pupil amid talk": amid_talk,
    "only that: a note changed, resampled": partial(changed, resampled),
    "only that: a note changed, by Praat": partial(changed, by_praat),
    "only that: a note changed, by a good pupil": partial(changed, good_pupil),
    "only that: a note left out": left_out,
    "only that: a held note cut short": cut_short,
    "only that: a flat stretch": flat,
    "only that: half of the line": half,
    "not refused: a beginner": poor,
    "not refused: a leak 25 dB under the pupil": faint_leak,
    "refused: a leak": _played,
    "refused: a leak, and a pupil from halfway": leak_and_pupil,
}
OTHER_LINE = "refused: another line of the recording"
RIGHT_LINE = "not refused: all takes of the right line"
OTHER_SINGER = "not refused: another singer of that style (real)"
TWIN_LINE = "not refused: another line to the same melody"
CHANGED = "only that: a note changed"
SURE_CHANGE = f"{CHANGED}, in any way, where the take's note is not doubtful"
OTHER_SONG = "refused: a line of another recording"


def _recordings(data: Path, every: int) -> Iterator[tuple[Path, Path | None, bool]]:
    """Each with its lyrics, and whether its singer is held out."""
    historic = sorted((data / "flamenco/historic").glob("*.mp3"))
    for is_held_out in (False, True):
        own = [it for it in historic if (it.stem.split("-")[2] in HELD_OUT) == is_held_out]
        for path in own[:: 1 if is_held_out else every]:
            lyrics = data / "flamenco/letras" / f"{path.stem}.lyrics.txt"
            yield path, lyrics if lyrics.exists() else None, is_held_out
    for path in sorted((data / "train/makam").glob("*.opus"))[:: 3 * every]:
        yield path, None, path.stem.startswith(corpus.MAKAM_TEST_SINGER)
    yield from ((path, None, False) for path in sorted(data.glob("test/solo/*.opus"))[:: 3 * every])
    yield data / "flamenco/track.mp3", None, False
    yield data / "test/vocadito/vocadito_1.flac", None, False


def _lines(result: jondo.Result, sound: Floats) -> list[Line]:
    lines = (Line.of(result, sound, number + 1) for number in range(len(result.lines)))
    fitting = (it for it in lines if LINE_S[0] <= len(it.sound) / RATE <= LINE_S[1])
    return [it for it in fitting if len(it.notes) >= FEWEST_NOTES]


def _have_one_melody(*lines: Line) -> bool:
    found = jondo.compare(
        *(cut(it.result, it.notes[0].onset, _span(it.notes[-1])[1]) for it in lines)
    )
    return min(found.matched, found.b_matched) >= SAME_MELODY


def _seeded(*names: object) -> Rng:
    return np.random.default_rng(zlib.crc32(repr(names).encode()))


def make_cases(data: Path, folder: Path, every: int, seed: int) -> list[dict[str, Any]]:
    """Transcribes one line of each recording in every way, unless `folder` has it already."""
    cases, strangers = [], list[Line]()
    for path, lyrics, is_held_out in _recordings(data, every):
        master = folder / f"{path.stem}.json"
        if not master.exists():
            jondo.transcribe(path, lyrics=lyrics, threads=1).save(master)
        lines = _lines(jondo.load(master), corpus.read(path))
        if len(lines) < 2:
            continue
        line, *rest = (lines[at] for at in _seeded(path.stem, seed).permutation(len(lines)))
        twins = [it for it in rest if _have_one_melody(line, it)]
        others = [it for it in rest if it not in twins]
        makers = [(name, make, line) for name, make in TAKES.items()]
        makers.append((OTHER_SINGER, partial(other_singer, _versions(path)), line))
        makers += [(TWIN_LINE, twin_line, it) for it in twins[:1]]
        makers += [(OTHER_SONG, partial(wrong_line, good_pupil), it) for it in strangers[-1:]]
        for voice, who in ((good_pupil, "a good pupil"), (beginner, "a beginner")):
            name = f"{OTHER_LINE}, by {who}"
            makers += [(name, partial(wrong_line, voice), it) for it in others[:1]]
        for name, make, sung in makers:
            take = folder / f"{path.stem}.{seed}.{zlib.crc32(name.encode()):x}.json"
            kept = take.with_suffix(".truth")
            if not kept.exists():
                rng = _seeded(path.stem, seed, name)
                if not (made := make(rng, sung)):
                    continue
                pupils.transcribed(rng, made[0]).save(take)
                kept.write_text(json.dumps(asdict(made[1])))
            files = {"master": str(master), "line": line.number, "take": str(take)}
            about = {"name": name, "held_out": is_held_out}
            cases.append(files | about | json.loads(kept.read_text()))
        strangers = rest[:1]
    return cases


def judged(cases: list[dict[str, Any]]) -> list[dict[str, Any]]:
    """What the lesson's own code says of each: see judging.ts."""
    flags = ["--bundle", "--platform=node", "--format=esm", "--log-level=warning"]
    with TemporaryDirectory() as folder:
        script, source = Path(folder) / "judging.mjs", Path(__file__).with_suffix(".ts")
        subprocess.run([ESBUILD, source, *flags, f"--outfile={script}"], check=True)
        said = subprocess.check_output(["node", script, BUILD], input=json.dumps(cases).encode())
    return list(json.loads(said))


def is_right(case: dict[str, Any], answer: dict[str, Any]) -> bool:
    says, advice = case["says"], answer.get("advice")
    if advice is None or says == ["compared"]:
        return answer["kind"] in says
    if not case["span"]:
        return says == ["nothing"] and not advice
    start, end = case["span"]
    return (
        len(advice) == 1
        and advice[0]["kind"] in says
        and any(min(last, end) - max(first, start) > 0.02 for first, last in advice[0]["outlined"])
    )


def _is_in_doubt(case: dict[str, Any]) -> bool:
    """Whether the take's note in the changed one's place is doubtful, as `compare` aligns them."""
    master, take = jondo.load(case["master"]), jondo.load(case["take"])
    line = master.lines[case["line"] - 1]
    if not take.notes:
        return True
    found = jondo.compare(cut(master, line.start, line.end), take)
    time = np.interp(np.mean(case["span"]), *found._anchors.T)
    return (
        min(take.notes, key=lambda it: max(it.onset - time, time - _span(it)[1])).confidence < 0.5
    )


def shares(cases: list[dict[str, Any]], answers: list[dict[str, Any]]) -> str:
    rows = defaultdict[str, tuple[list[bool], list[bool]]](lambda: ([], []))
    for case, answer in zip(cases, answers, strict=True):
        rows[case["name"]][case["held_out"]].append(is_right(case, answer))
        if not case["name"].startswith("refused"):
            rows[RIGHT_LINE][case["held_out"]].append(answer["kind"] == "compared")
        if case["name"].startswith(CHANGED) and not _is_in_doubt(case):
            rows[SURE_CHANGE][case["held_out"]].append(is_right(case, answer))
    cells = ([name, *(f"{sum(it)} of {len(it)}" for it in rows[name])] for name in sorted(rows))
    return pages.table(
        ["what should be said, and of which take", "other singers", "held out"], cells
    )


@click.command(help=__doc__)
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--work", type=Path, default=WORK / "judging", help="Keeps the transcriptions.")
@click.option("--every", default=3, show_default=True, help="Take one in so many recordings.")
@click.option("--seed", default=1, show_default=True, help="Chooses the lines and the faults.")
def main(data: Path, work: Path, every: int, seed: int) -> None:
    if not (data / "flamenco/historic").exists():
        raise click.UsageError(f"{data} has no historic recordings")
    if not (BUILD / "core.wasm").exists():
        raise click.UsageError("needs the core, which scripts/build-web builds")
    work.mkdir(parents=True, exist_ok=True)
    cases = make_cases(data, work, every, seed)
    answers = judged(cases)
    click.echo(shares(cases, answers))
    seconds = [answer["cpu_s"] for answer in answers]
    click.echo(f"\nCPU time: {np.median(seconds):.2f} s a take, and {max(seconds):.2f} s at most")


if __name__ == "__main__":
    main()
