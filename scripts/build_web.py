"""Put the core, the app and the demo into one page. scripts/build-web runs this."""

import argparse
import base64
import gzip
import io
import subprocess
from html import escape
from pathlib import Path

import av
import numpy as np

from jondo._base.atomic import replacing
from jondo._base.version import __version__
from jondo._synth import demo
from scripts import ROOT, cmake
from scripts.emscripten import BUILD, toolchain_file

PAGE = ROOT / "dist" / "jondo.html"
WEB = ROOT / "web"
DEMO_BIT_RATE = 80_000

# With this, the browser itself would refuse any request.
_POLICY = (
    "default-src 'none'; script-src 'unsafe-inline' 'unsafe-eval' blob: data:; "
    "style-src 'unsafe-inline'; img-src data: blob:; media-src blob:; "
    "form-action 'none'; base-uri 'none'"
)
# web/app/contents.ts reads it.
_FRAME = """\
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="{policy}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta name="generator" content="jondo {version}">
<title>jondo</title>
<link rel="icon" href="data:,">
<style>{style}</style>
</head>
<body>
<noscript><p>This page needs JavaScript. Esta página necesita JavaScript.</p></noscript>
<input type="file" id="files" multiple hidden>
<template id="version">{version}</template>
<template id="licences">{licences}</template>
<script type="text/plain" id="packed-worker">{worker}</script>
<script type="text/plain" id="packed-core">{core}</script>
<script type="text/plain" id="packed-demo">{demo}</script>
<script type="module">{script}</script>
</body>
</html>
"""


def build_core() -> None:
    cmake.configure(BUILD, CMAKE_TOOLCHAIN_FILE=toolchain_file())
    cmake.build(BUILD, "jondo_wasm")


def bundle_scripts() -> None:
    if not (WEB / "node_modules").is_dir():
        subprocess.run([cmake.tool("npm"), "ci", "--silent"], cwd=WEB, check=True)
    for entry in ("app/main.ts", "app/core/worker.ts"):
        subprocess.run([cmake.tool("node"), WEB / "build.js", entry, BUILD], check=True)


def demo_mp3() -> bytes:
    song, file = demo(), io.BytesIO()
    planes = np.ascontiguousarray(song.samples.T)
    frame = av.AudioFrame.from_ndarray(planes, format="fltp", layout="stereo")
    frame.sample_rate = song.sample_rate
    with av.open(file, "w", format="mp3") as container:
        stream = container.add_stream("libmp3lame", song.sample_rate, bit_rate=DEMO_BIT_RATE)
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


def _packed(data: bytes) -> str:
    return base64.b64encode(gzip.compress(data, mtime=0)).decode("ascii")


def page_text() -> str:
    def text(path: Path) -> str:
        return path.read_text(encoding="utf-8")

    return _FRAME.format(
        policy=_POLICY,
        version=__version__,
        licences=escape(f"{text(ROOT / 'LICENSE')}\n\n{text(ROOT / 'NOTICE')}"),
        style=text(BUILD / "main.css"),
        script=text(BUILD / "main.js"),
        worker=_packed(f"{text(BUILD / 'core.js')}\n{text(BUILD / 'worker.js')}".encode()),
        core=_packed((BUILD / "core.wasm").read_bytes()),
        demo=_packed(demo_mp3()),
    )


def main() -> None:
    parser = argparse.ArgumentParser("scripts/build-web", description="Build jondo as one page.")
    parser.add_argument("-o", "--output", type=Path, default=PAGE, help="default: dist/jondo.html")
    output = parser.parse_args().output
    try:
        build_core()
        bundle_scripts()
    except subprocess.CalledProcessError as error:
        raise SystemExit(f"{Path(error.cmd[0]).name} failed: see its output above.") from None
    with replacing(output) as temporary:
        temporary.write_bytes(page_text().encode())
    print(f"Wrote {output}: {output.stat().st_size / 1e6:.2f} MB")


if __name__ == "__main__":
    main()
