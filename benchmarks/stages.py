"""Where our time goes, and how near the main kernel comes to the processor's peak."""

import subprocess
from pathlib import Path

from benchmarks import pages
from jondo import _core
from jondo._audio import open_audio
from jondo._base.options import to_parameters
from scripts import cmake

STAGES = (
    "reading",
    "resampling",
    "channel choice",
    "spectra",
    "pitch network",
    "pitch curve",
    "vocal filter",
    "onsets",
    "labels",
)
KERNEL_FLAGS = {"portable": "", "avx2": "-mavx2 -mfma", "avx512": "-mavx512f -mfma"}


def _seconds(audio: Path, method: str) -> dict[str, float]:
    with open_audio(audio) as stream:
        parameters = to_parameters({"method": method})
        core = _core.Transcriber(stream.sample_rate, stream.channels, parameters, threads=1)
        for block in stream.blocks:
            core.push(block)
    seconds: dict[str, float] = core.finish()["stage_seconds"]
    return seconds


def shares(audio: Path, methods: dict[str, str], repeats: int) -> str:
    rows = []
    for method, title in methods.items():
        runs = (_seconds(audio, method) for _ in range(repeats))
        seconds = min(runs, key=lambda run: sum(run.values()))
        total = sum(seconds.values())
        rows.append([title, *(f"{seconds.get(stage, 0) / total:.0%}" for stage in STAGES)])
    return pages.table(["share of one thread's time", *STAGES], rows)


def kernel_against_peak(folder: Path) -> str:
    cmake.configure(folder / "peak", CMAKE_CXX_FLAGS=KERNEL_FLAGS[_core.kernels()])
    cmake.build(folder / "peak", "peak")
    kernel, peak = map(float, subprocess.check_output([folder / "peak/peak"]).split())
    return (
        f"The main kernel, the tracker's convolution ({_core.kernels()}), does {kernel:.0f} "
        f"billion multiply-adds a second on one core: {kernel / peak:.0%} of the {peak:.0f} "
        "billion of a loop that does nothing else."
    )
