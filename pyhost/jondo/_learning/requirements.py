"""Whether this Python can learn, and what to do if not."""

import importlib
import importlib.metadata
import platform
import re
import sys

from jondo._base.errors import MissingExtraError

# As in the extra `learn`. This JAX is the last with wheels for Intel Macs.
OLDEST = {"safetensors": (0, 4, 3), "jax": (0, 4, 38), "optax": (0, 2, 4)}
LAST_INTEL_MAC_PYTHON = (3, 13)


def _dotted(version: tuple[int, ...]) -> str:
    return ".".join(map(str, version))


def _lack(package: str) -> str:
    """Empty if it is ready. The version comes first, since an old JAX may not even import."""
    try:
        version = importlib.metadata.version(package)
        if tuple(map(int, re.findall(r"\d+", version)[:3])) < OLDEST[package]:
            return f"{package} {_dotted(OLDEST[package])} or later, not {version}"
        importlib.import_module(package)
    except ModuleNotFoundError:
        return package
    except Exception as error:  # JAX has several kinds: for its jaxlib, NumPy, or the processor
        cause = str(error).partition("\n")[0]
        return f"{package}, which does not start ({cause:.200})"
    return ""


def _remedy() -> str:
    install = 'pip install "jondo[learn]"'
    if (platform.system(), platform.machine()) != ("Darwin", "x86_64"):
        return install
    if "ARM64" in platform.version():  # the kernel's, which Rosetta does not hide
        return (
            "this is an Intel Python under Rosetta, which lacks the AVX that JAX uses. Install "
            'jondo with its extra "learn" in a Python for Apple silicon, such as python.org\'s'
        )
    if sys.version_info[:2] > LAST_INTEL_MAC_PYTHON:
        last = _dotted(LAST_INTEL_MAC_PYTHON)
        return (
            f"on an Intel Mac, JAX exists only up to Python {last}. Install jondo with its extra "
            f'"learn" in Python {last}, or learn on another computer: the model then works here'
        )
    return install


def check_requirements() -> None:
    for package in OLDEST:
        if lack := _lack(package):
            raise MissingExtraError(f"learning needs {lack}: {_remedy()}")
