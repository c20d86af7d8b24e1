"""Accuracy and speed beside the peers. Run from the top of a checkout; not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
DATA = ROOT.parent / "shared" / "data"
WORK = ROOT / "work" / "benchmarks"
