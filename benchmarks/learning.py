"""What `jondo learn` gains, with its defaults, and what it costs: python -m benchmarks.learning"""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

import click
import numpy as np

import jondo._core as _core
import jondo._learning
from benchmarks import DATA, ROOT, WORK, lessons, pages, processes
from benchmarks.cache import digest_of_files
from benchmarks.lessons import Sung
from jondo._base.atomic import replacing
from training.cache import digest

PAGE, PLOT = ROOT / "docs/learning.md", ROOT / "docs/images/learning.png"
DRAWS = 3  # of the two minutes of jingju

Figures = dict[str, float]


@dataclass(frozen=True)
class Convention:
    title: str
    taught: Callable[[Path], Sequence[Sung]]  # from the data folder
    scored: Callable[[Path], Sequence[Sung]]
    minutes: tuple[float, ...]  # the first is the one in the table


def _minyo(annotator: str) -> Convention:
    taught, scored = (partial(lessons.minyo, annotator=annotator, taught=t) for t in (True, False))
    return Convention(f"Japanese folk song, by {annotator}", taught, scored, (2, 0.5, 4))


def _plain_songs(title: str, levels: bool) -> Convention:
    taught = partial(lessons.plain_songs, taught=True, levels=levels)
    return Convention(title, taught, partial(lessons.plain_songs, taught=False), (2,))


CONVENTIONS = {
    "jingju": Convention(
        "Beijing opera",
        partial(lessons.jingju, part="train"),
        partial(lessons.jingju, part="test"),
        (2, 0.5, 8),
    ),
    "GC": _minyo("GC"),
    "YO": _minyo("YO"),
    "plain": Convention(
        "Sight-singing",
        partial(lessons.sight_singing, taught=True),
        partial(lessons.sight_singing, taught=False),
        (2.5,),
    ),
    "levels": _plain_songs("Plain songs, from curves with levels", levels=True),
    "no-levels": _plain_songs("Plain songs, from curves alone", levels=False),
    "own": Convention(
        "Its own notes, for soleás",
        partial(lessons.own_output, taught=True),
        partial(lessons.own_output, taught=False),
        (10,),  # more than there is, so that each is whole
    ),
}


class Trials:
    """Each is kept under a digest of the weights and the code, so a stopped run goes on."""

    def __init__(self, data: Path, work: Path) -> None:
        code = [*Path(jondo._learning.__file__).parent.glob("*.py"), Path(lessons.__file__)]
        weights = [_core.embedded_weights()[name] for name in ("tracker", "cante")]
        self.data = data
        self.folder = work / "learning" / digest(digest_of_files(*sorted(code)), weights)

    def _kept(self, name: str, measure: Callable[[], Figures]) -> Figures:
        path = self.folder / f"{name}.json"
        if not path.exists():
            text = json.dumps(measure())
            click.echo(f"{name}: {text}", err=True)
            with replacing(path) as temporary:
                temporary.write_text(text)
        figures: Figures = json.loads(path.read_text())
        return figures

    def _learn(self, name: str, material: list[Path]) -> Figures:
        model = self.folder / f"{name}.safetensors"
        arguments = ["-m", "jondo", "learn", *map(str, material), "-o", str(model), "--json"]
        cost, printed = processes.printing(*arguments)
        report = json.loads(printed)
        return {
            "minutes": report["seconds"] / 60,
            "unchanged": report["outcome"] == "unchanged",
            "cpu_s": cost.cpu_s,
            "wall_s": cost.wall_s,
            "peak_mb": cost.peak_mb,
        }

    def score(self, convention: str, model: str | Path) -> float:
        def measure() -> Figures:
            return {"note_f": lessons.score(CONVENTIONS[convention].scored(self.data), model)}

        return self._kept(f"{Path(model).stem} on {convention}", measure)["note_f"]

    def taught(self, convention: str, minutes: float, draw: int = 0) -> Figures:
        name = f"{convention}-{round(60 * minutes)}s-{draw}"

        def measure() -> Figures:
            songs = CONVENTIONS[convention].taught(self.data)
            lessons.write_material(songs, minutes, draw, self.folder / name)
            return self._learn(name, [self.folder / name])

        figures = self._kept(name, measure)
        return figures | {"note_f": self.score(convention, self.folder / f"{name}.safetensors")}

    def after(self, convention: str, minutes: float) -> list[float]:
        draws = DRAWS if (convention, minutes) == ("jingju", 2) else 1
        return [self.taught(convention, minutes, draw)["note_f"] for draw in range(draws)]

    def broad(self) -> tuple[Figures, Path]:
        """It is made again here, since that is an hour's lesson to time."""
        material = [path for pattern in lessons.BROAD for path in sorted(self.data.glob(pattern))]
        figures = self._kept("broad", partial(self._learn, "broad", material))
        return figures, self.folder / "broad.safetensors"


def _scores(trials: Trials) -> str:
    rows = []
    for name, convention in CONVENTIONS.items():
        minutes = convention.minutes[0]
        after = trials.after(name, minutes)
        spread = f" ({min(after):.2f} to {max(after):.2f})" if len(after) > 1 else ""
        spread += " (unchanged)" if trials.taught(name, minutes)["unchanged"] else ""
        before, broad = (trials.score(name, model) for model in ("cante", trials.broad()[1]))
        taught = trials.taught(name, minutes)["minutes"]
        cells = f"{taught:.1f}", f"{before:.2f}", f"{np.mean(after):.2f}{spread}", f"{broad:.2f}"
        rows.append([convention.title, *cells])
    return pages.table(["notes", "minutes taught", "`cante`", "after learning", "`broad`"], rows)


def _costs(trials: Trials) -> str:
    runs = {
        "curves": trials.taught("jingju", 2),
        "recordings": trials.taught("plain", 2.5),
        "both, for `broad`": trials.broad()[0],
    }
    rows = [
        [title, f"{run['minutes']:.1f}", f"{run['cpu_s']:.0f}", f"{run['peak_mb']:.0f}"]
        for title, run in runs.items()
    ]
    return pages.table(["material", "minutes", "processor time, s", "peak memory, MB"], rows)


def _plot(trials: Trials, path: Path) -> None:
    from matplotlib.figure import Figure

    figure = Figure(figsize=(9, 3.4), layout="constrained")
    opera, folk = figure.subplots(1, 2, sharey=True)
    for name, axes, label in (
        ("jingju", opera, "taught"),
        ("GC", folk, "taught by GC, against GC"),
        ("YO", folk, "taught by YO, against YO"),
    ):
        minutes = sorted(CONVENTIONS[name].minutes)
        scores = [trials.score(name, "cante"), *(np.mean(trials.after(name, m)) for m in minutes)]
        taught = [trials.taught(name, m)["minutes"] for m in minutes]
        axes.plot([0, *taught], scores, "o-", label=label, clip_on=False)
        axes.set(xlabel="minutes taught (0 is the default model)", xlim=(0, None), ylim=(0, 0.9))
        axes.spines[["top", "right"]].set_visible(False)
    opera.axhline(trials.score("jingju", trials.broad()[1]), color="0.3", ls="--", label="broad")
    agreement = lessons.agreement_on_minyo(trials.data)
    folk.axhline(agreement, color="0.3", ls="--", label=f"YO against GC: {agreement:.2f}")
    opera.set(title="Beijing opera", ylabel="note F on other recordings")
    folk.set(title="Japanese folk song, by two annotators")
    opera.legend(frameon=False, loc="lower right")
    folk.legend(frameon=False, loc="upper left")
    with replacing(path) as temporary:
        figure.savefig(temporary, format="png", dpi=110)


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings. [../shared/data]")
@click.option("--work", type=Path, default=WORK, help="Where outputs are kept. [work/benchmarks]")
@click.option("--write", is_flag=True, help="Put the tables and the plot into docs/learning.md.")
def main(data: Path, work: Path, write: bool) -> None:
    """Teach each convention, and score on other recordings. A stopped run goes on where it was."""
    if not (data / "curves").is_dir():
        raise click.UsageError(f"{data} lacks the recordings: see docs/training.md")
    trials = Trials(data.absolute(), work.absolute())
    click.echo(f"Models are in {trials.folder}", err=True)
    for name, make in {"scores": _scores, "costs": _costs}.items():
        click.echo((table := make(trials)) + "\n")
        if write:
            pages.write_between_markers(PAGE, name, table)
    _plot(trials, PLOT if write else trials.folder / PLOT.name)


if __name__ == "__main__":
    main()
