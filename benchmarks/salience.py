"""What the salience costs in a host, where it is asked for and where it is not.

    python -m benchmarks.salience [--earlier FOLDER]

FOLDER holds another build of the plugins, whose curve is then measured in the same run.
"""

from dataclasses import replace
from functools import partial
from pathlib import Path

import click

import jondo
from benchmarks import ROOT, processes

# The track's left channel, repeated. It prints the MB that the samples take.
HOST = """
import os, sys, soundfile, numpy
os.environ["VAMP_PATH"], host, output, track, minutes = sys.argv[1:]
samples, rate = soundfile.read(track, dtype="float32", always_2d=True)
samples = numpy.resize(samples[:, 0], 60 * int(minutes) * rate)
__import__(host).collect(samples, rate, "jondo:pitch", output)
print(samples.base.nbytes / 1e6)
"""


def cost_of(*arguments: str) -> processes.Cost:
    cost, samples_mb = processes.printing("-c", HOST, *arguments)
    return replace(cost, peak_mb=cost.peak_mb - float(samples_mb))


@click.command()
@click.option("--track", type=Path, default=ROOT.parent / "shared/data/flamenco/track.mp3")
@click.option("--earlier", type=Path)
@click.option("--minutes", default=60)
@click.option("--repeats", default=2)
def main(track: Path, earlier: Path | None, minutes: int, repeats: int) -> None:
    rows = [(str(earlier.resolve()), "vamp", "pitch")] if earlier else []
    for host in ("vamp", "jondo"):
        rows += [(jondo.plugin_path(), host, output) for output in ("pitch", "salience")]
    runs = [partial(cost_of, *row, str(track), str(minutes)) for row in rows]
    costs = processes.in_turn(repeats, *runs)
    for (folder, host, output), cost in zip(rows, costs, strict=True):
        name = f"{host}.collect, {output}" + ", earlier" * (folder != jondo.plugin_path())
        share = cost.cpu_s / costs[0].cpu_s
        memory = f"{cost.peak_mb:5.0f} MB beside the samples"
        print(f"{name:30} {cost.cpu_s:5.1f} s of CPU ({share:.2f}) {memory}")


if __name__ == "__main__":
    main()
