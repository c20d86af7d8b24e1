"""Put the core, the app and the demo into one page. scripts/build-web runs this."""

import argparse
import gzip
import io
import subprocess
from html import escape
from pathlib import Path

import av
import numpy as np
from numpy.typing import NDArray

from jondo._base.atomic import replacing
from jondo._base.version import __version__
from jondo._synth import demo
from scripts import ROOT, cmake
from scripts.emscripten import BUILD, toolchain_file

PAGE = ROOT / "dist" / "jondo.html"
WEB = ROOT / "web"
BIT_RATE = 80_000
CLICK = 8192  # samples before the click of a probe, as in web/app/sound/decoder.ts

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
{packed}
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
    for entry in ("app/main.ts", "app/core/worker.ts", "app/sound/mediabunny.ts"):
        subprocess.run([cmake.tool("node"), WEB / "build.js", entry, BUILD], check=True)


def _encoded(
    samples: NDArray[np.float32], rate: int, codec: str, container_name: str, **options: str
) -> bytes:
    """`samples` is laid out (samples, one or two channels)."""
    file, layout = io.BytesIO(), "stereo" if samples.shape[1] == 2 else "mono"
    frame = av.AudioFrame.from_ndarray(np.ascontiguousarray(samples.T), "fltp", layout)
    frame.sample_rate = rate
    with av.open(file, "w", format=container_name, options=options) as container:
        stream = container.add_stream(codec, rate, bit_rate=BIT_RATE, layout=layout)
        assert isinstance(stream, av.AudioStream)
        container.mux([*stream.encode(frame), *stream.encode(None)])
    return file.getvalue()


def _sounds() -> dict[str, bytes]:
    """The demo, and the clicks by which the page measures what a browser's decoders trim."""
    song, click = demo(), np.zeros((2 * CLICK, 1), np.float32)
    click[CLICK] = 0.9
    return {
        "demo": _encoded(song.samples, song.sample_rate, "libmp3lame", "mp3"),
        "click-mp3": _encoded(click, 44100, "libmp3lame", "mp3", write_xing="0"),
        "click-aac": _encoded(click, 44100, "aac", "adts"),
    }


def _base85(data: bytes) -> str:
    """A sixteenth shorter than base 64. The usual alphabets hold "<", which could end a script."""
    words = np.frombuffer(data + bytes(-len(data) % 4), ">u4")
    digits = words[:, None] // 85 ** np.arange(4, -1, -1) % 85
    text: bytes = (digits + ord("(")).astype(np.uint8).tobytes()
    return text.decode("ascii").replace("<", "~")


def _packed(name: str, data: bytes) -> str:
    packed = gzip.compress(data, mtime=0)
    attributes = f'type="text/plain" id="packed-{name}" data-size="{len(packed)}"'
    return f"<script {attributes}>{_base85(packed)}</script>"


def page_text() -> str:
    def text(path: Path) -> str:
        return path.read_text(encoding="utf-8")

    contents = {
        "worker": f"{text(BUILD / 'core.js')}\n{text(BUILD / 'worker.js')}".encode(),
        "core": (BUILD / "core.wasm").read_bytes(),
        "mediabunny": (BUILD / "mediabunny.js").read_bytes(),
        **_sounds(),
    }
    return _FRAME.format(
        policy=_POLICY,
        version=__version__,
        licences=escape(f"{text(ROOT / 'LICENSE')}\n\n{text(ROOT / 'NOTICE')}"),
        style=text(BUILD / "main.css"),
        script=text(BUILD / "main.js"),
        packed="\n".join(_packed(name, data) for name, data in contents.items()),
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
