"""Building, checking and releasing jondo. Not installed."""

from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
