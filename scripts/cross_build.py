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

from scripts import native
from scripts.build_plugin import build_plugin

HOST_SDK_SOURCES = (
    "src/vamp-hostsdk/PluginHostAdapter.cpp",
    "src/vamp-hostsdk/Files.cpp",
    "src/vamp-hostsdk/RealTime.cpp",
)


class Target(NamedTuple):
    compiler: str
    library: str
    host_flags: list[str]
    emulator: list[str]


TARGETS = {
    "windows": Target("x86_64-w64-mingw32-g++-posix", "jondo.dll", ["-static"], ["wine"]),
    "arm64": Target(
        "aarch64-linux-gnu-g++", "jondo.so", [], ["qemu-aarch64", "-L", "/usr/aarch64-linux-gnu"]
    ),
}


def build_host(target: Target, program: Path) -> None:
    sdk = native.find_vamp_sdk()
    if sdk is None or not sdk.sources:
        raise SystemExit("The host is built from the Vamp SDK's source: set JONDO_VAMP_SDK.")
    files = [native.ROOT / "scripts/small_host.cpp", *(sdk.headers / s for s in HOST_SDK_SOURCES)]
    flags = ["-std=c++17", "-w", f"-I{sdk.headers}", *target.host_flags]
    subprocess.run([target.compiler, *flags, *files, "-o", program], check=True)


def gives_our_notes(target: Target, folder: Path, scratch: Path) -> bool:
    import numpy as np

    import jondo
    from jondo._synth import cante

    host, audio = scratch / "host.exe", scratch / "samples"
    build_host(target, host)
    samples = cante(seed=1, seconds=25).samples[: 25 * 44100]
    audio.write_bytes(samples.T.tobytes())
    wine = {"WINEPREFIX": str(scratch / "wine"), "WINEDEBUG": "-all"}
    same = True
    for number, method in enumerate(("paper", "learned"), start=1):
        command = [*target.emulator, *map(str, (host, folder / target.library, audio, number))]
        run = subprocess.run(command, env=os.environ | wine, capture_output=True, text=True)
        if run.returncode:
            raise SystemExit(f"The host ended with status {run.returncode}:\n{run.stderr}")
        theirs = np.array(run.stdout.replace("R", "").split(), dtype=float).reshape(-1, 3)
        notes = jondo.transcribe(samples, 44100, method=method).notes
        ours = np.array([(note.onset, note.duration, note.midi) for note in notes])
        equal = theirs.shape == ours.shape and np.allclose(theirs, ours, rtol=0, atol=1e-3)
        print(f"{method}: {len(theirs)} notes, {'the same as' if equal else 'NOT'} our {len(ours)}")
        same &= equal
    return same


def main() -> None:
    parser = argparse.ArgumentParser(description="Cross-build the plugin into build/TARGET.")
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("--try", dest="run", action="store_true", help="run it in an emulator")
    arguments = parser.parse_args()
    target, folder = TARGETS[arguments.target], native.ROOT / "build" / arguments.target
    build_plugin(folder, [target.compiler])
    print(f"Built {folder / target.library}")
    if arguments.run:
        with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
            if not gives_our_notes(target, folder, Path(scratch)):
                raise SystemExit("The notes differ.")


if __name__ == "__main__":
    main()
