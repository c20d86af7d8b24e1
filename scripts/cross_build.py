"""Cross-build the plugin on Linux, and with --try compare its notes, emulated, with this build's.

python -m scripts.cross_build windows --try    # Debian: g++-mingw-w64-x86-64-posix, wine
python -m scripts.cross_build arm64 --try      # Debian: g++-aarch64-linux-gnu, qemu-user
"""

import argparse
import os
import subprocess
import tempfile
from pathlib import Path
from typing import NamedTuple

from scripts import ROOT, cmake


class Target(NamedTuple):
    system: str
    processor: str
    compiler: str
    library: str
    host: str
    emulator: list[str]

    def configure(self, folder: Path, **settings: object) -> None:
        cmake.configure(
            folder,
            CMAKE_SYSTEM_NAME=self.system,
            CMAKE_SYSTEM_PROCESSOR=self.processor,
            CMAKE_CXX_COMPILER=self.compiler,
            **settings,
        )


TARGETS = {
    "windows": Target(
        "Windows", "AMD64", "x86_64-w64-mingw32-g++-posix", "jondo.dll", "small_host.exe", ["wine"]
    ),
    "arm64": Target(
        *("Linux", "aarch64", "aarch64-linux-gnu-g++", "jondo.so", "small_host"),
        ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"],
    ),
}
# Each program, with the method that it must equal. The last is a model in the user's folder.
PROGRAMS = {"The paper's method": "paper", "Voice and guitar": "learned", "mine": "learned"}


def gives_our_notes(target: Target, folder: Path, scratch: Path) -> bool:
    import numpy as np

    import jondo
    from jondo import _core
    from jondo._synth import cante

    cmake.build(folder, "small_host")
    samples = cante(seed=1, seconds=25).samples[: 25 * 44100]
    (scratch / "samples").write_bytes(samples.T.tobytes())
    (scratch / "mine.safetensors").write_bytes(_core.built_in_models()["cante"])
    host = [folder / target.host, folder / "vamp" / target.library, scratch / "samples"]
    environment = os.environ | {"WINEPREFIX": str(scratch / "wine"), "WINEDEBUG": "-all"}
    environment["JONDO_MODELS"] = str(scratch)
    same = True
    for program, method in PROGRAMS.items():
        command = [*target.emulator, *map(str, host), program]
        run = subprocess.run(command, env=environment, capture_output=True, text=True)
        if run.returncode:
            raise SystemExit(f"The host ended with status {run.returncode}:\n{run.stderr}")
        theirs = np.array(run.stdout.split(), dtype=float).reshape(-1, 3)
        notes = jondo.transcribe(samples, 44100, method=method).notes
        ours = np.array([(note.onset, note.duration, note.midi) for note in notes])
        equal = theirs.shape == ours.shape and np.allclose(theirs, ours, rtol=0, atol=1e-3)
        print(f"{program}: {len(theirs)} notes, {'the same as' if equal else 'NOT'} ours")
        same &= equal
    return same


def main() -> None:
    parser = argparse.ArgumentParser(description="Cross-build the plugin into build/TARGET/vamp.")
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--try", dest="run", action="store_true", help="run it in an emulator")
    arguments = parser.parse_args()
    target, folder = TARGETS[arguments.target], ROOT / "build" / arguments.target
    target.configure(folder)
    cmake.build(folder, "jondo_vamp")
    cmake.install(folder, folder)
    print(f"Built {folder / 'vamp' / target.library}")
    if arguments.run:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            if not gives_our_notes(target, folder, Path(scratch)):
                raise SystemExit("The notes differ.")


if __name__ == "__main__":
    main()
