"""What `jondo evaluate` spends on MIDI files that are mostly pitch bends.

python -m benchmarks.reading
"""

import tempfile
from pathlib import Path

import click

from benchmarks import processes
from jondo._formats.midi.reader import MAX_BYTES

# Half a second, with a bend at each millisecond.
NOTE = b"\0\x90\x3c\x40\0\xe0\0\x40" + b"\1\0\x41\1\0\x3f" * 250 + b"\0\x80\x3c\0"


def write(path: Path, size: int) -> Path:
    notes = max(size // len(NOTE) - 1, 1)
    with path.open("wb") as file:
        file.write(b"MThd\0\0\0\6\0\0\0\1\1\xf4MTrk" + (notes * len(NOTE)).to_bytes(4, "big"))
        file.writelines(NOTE for _ in range(notes))
    return path


@click.command(help=__doc__)
def main() -> None:
    click.echo("| MIDI file, MB | CPU, s | peak memory, MB |\n|---|---|---|")
    with tempfile.TemporaryDirectory() as folder:
        reference = write(Path(folder, "reference.mid"), 0)
        for size in (0, 3_500_000, MAX_BYTES):
            estimate = write(Path(folder, "estimate.mid"), size)
            cost = processes.python("-m", "jondo", "evaluate", str(reference), str(estimate))
            click.echo(f"| {size / 1e6:.1f} | {cost.cpu_s:.1f} | {cost.peak_mb:.0f} |")


if __name__ == "__main__":
    main()
