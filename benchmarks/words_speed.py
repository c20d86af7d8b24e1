"""python -m benchmarks.words_speed"""

import tempfile
from functools import partial
from pathlib import Path

import click
import numpy as np
import soundfile

import jondo._core as _core
from benchmarks import DATA, ROOT, WORK, long_audio, pages
from benchmarks.processes import Cost, in_turn, python
from benchmarks.speed import HOUR_S, at_most, hardware
from jondo._audio import open_audio
from jondo._base.options import to_parameters
from jondo._formats.lyrics import read_lyrics
from training import corpus
from training.words.soleas import letra_of


def write_tape(path: Path, data: Path, seconds: float) -> str:
    """Soleás one after another, as stereo at 44.1 kHz. Returns their words."""
    from scipy.signal import resample_poly

    paths = [
        it for it in sorted((data / "flamenco/historic").glob("*.mp3")) if letra_of(it).exists()
    ]
    if not paths:
        raise click.UsageError(f"{data} has no soleás with letras")
    texts: list[str] = []
    with soundfile.SoundFile(path, "w", long_audio.RATE, 2, "PCM_16") as file:
        while file.tell() < seconds * long_audio.RATE:
            solea = paths[len(texts) % len(paths)]
            samples = resample_poly(corpus.read(solea), long_audio.RATE, corpus.RATE).clip(-1, 1)
            file.write(np.column_stack([samples, samples]))
            texts.append(read_lyrics(letra_of(solea)).text)
    return "\n\n".join(texts)


def share_of_form(tape: Path) -> float:
    """Of one thread's time in the core, which is less than the whole."""
    with open_audio(tape) as audio:
        core = _core.Transcriber(audio.sample_rate, audio.channels, to_parameters({}), 1)
        for block in audio.blocks:
            core.push(block)
    seconds: dict[str, float] = core.finish()["stage_seconds"]
    return seconds["form"] / sum(seconds.values())


@click.command()
@click.option("--data", type=Path, default=DATA, help="The real recordings.")
@click.option("--work", type=Path, default=WORK, help="Where to put 700 MB while it runs.")
@click.option("--write", is_flag=True, help="Put the table into docs/speed.md.")
def main(data: Path, work: Path, write: bool) -> None:
    """Time an hour with its lyrics and without. Run it on an idle machine."""
    work.mkdir(parents=True, exist_ok=True)
    with tempfile.TemporaryDirectory(dir=work) as folder:
        tape, text = Path(folder, "tape.wav").resolve(), Path(folder, "text.txt").resolve()
        text.write_text(write_tape(tape, data, HOUR_S), "utf-8")
        words = len(text.read_text("utf-8").split())

        def command(*flags: str) -> Cost:
            with tempfile.TemporaryDirectory(dir=folder) as out:  # or it would skip what is done
                return python("-m", "jondo", "transcribe", str(tape), "-o", out, *flags)

        plain, worded = in_turn(2, command, partial(command, "--lyrics", str(text)))
        share = share_of_form(tape)
    rows = [
        at_most("Finding verses and lines: share of the time", share, 0.1, digits=3),
        at_most(
            f"With its {words:,} words: times the CPU time without", worded.cpu_s / plain.cpu_s, 2
        ),
        at_most("… times the wall time", worded.wall_s / plain.wall_s, 2),
        at_most("… peak memory in MB", worded.peak_mb, 300, digits=0),
    ]
    table = pages.table(["an hour of soleás", "measured", "target"], rows)
    pages.show(ROOT / "docs/speed.md", "words", f"{table}\n\nMeasured on {hardware()}.", write)


if __name__ == "__main__":
    main()
