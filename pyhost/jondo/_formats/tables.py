"""Notes and pitch as CSV, with no header."""

from pathlib import Path

from jondo._result import Result


def write_notes(result: Result, path: Path) -> None:
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{n.onset:.6f},{n.duration:.6f},{n.midi}\n" for n in result.notes)


def write_pitch(result: Result, path: Path) -> None:
    frames = zip(result.pitch.times.tolist(), result.pitch.hz.tolist(), strict=True)
    with path.open("w", encoding="ascii", newline="") as file:
        file.writelines(f"{time:.2f},{hz:.4f}\n" for time, hz in frames)
