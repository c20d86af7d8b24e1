"""What pip is asked for on each system, and what a user is told where JAX cannot be had.

No test here runs on a Mac: a Mac is stood in for by what `platform` says of one.
"""

import platform
import sys
from pathlib import Path

import pytest
from packaging.requirements import Requirement

import jondo
from jondo._learning import requirements

INTEL = "Darwin Kernel Version 22.6.0: root:xnu-8796.141.3~6/RELEASE_X86_64"
APPLE = "Darwin Kernel Version 23.5.0: root:xnu-10063.121.3~5/RELEASE_ARM64_T6000"
INSTALL = r'pip install "jondo\[learn\]"$'


def asked_for(system, machine, python):
    toml = pytest.importorskip("tomllib" if sys.version_info >= (3, 11) else "tomli")
    project = toml.loads((Path(__file__).parents[2] / "pyproject.toml").read_text("utf-8"))
    place = {"sys_platform": system, "platform_machine": machine, "python_version": python}
    listed = map(Requirement, project["project"]["optional-dependencies"]["learn"])
    return sorted(
        f"{r.name}{r.specifier}" for r in listed if not r.marker or r.marker.evaluate(place)
    )


def test_pip_is_asked_only_for_what_exists_and_for_what_learning_checks():
    oldest = sorted(f"{k}>={'.'.join(map(str, v))}" for k, v in requirements.OLDEST.items())
    for place in [("linux", "x86_64"), ("darwin", "arm64"), ("win32", "AMD64")]:
        assert asked_for(*place, "3.10") == asked_for(*place, "3.14") == oldest
    last = requirements.LAST_INTEL_MAC_PYTHON[1]
    for minor in (10, last):
        assert asked_for("darwin", "x86_64", f"3.{minor}") == ["jax==0.4.38", *oldest[1:]]
    assert asked_for("darwin", "x86_64", f"3.{last + 1}") == oldest[2:]


@pytest.fixture
def install(tmp_path, monkeypatch):
    """Puts a package that has only a version and one line before any real one."""

    def install(name, version, source=""):
        (tmp_path / f"{name}.py").write_text(source)
        (about := tmp_path / f"{name}-{version}.dist-info").mkdir()
        (about / "METADATA").write_text(f"Name: {name}\nVersion: {version}\n")
        monkeypatch.syspath_prepend(tmp_path)
        monkeypatch.delitem(sys.modules, name, raising=False)

    pytest.importorskip("safetensors", reason="needs the learn extra")
    return install


def assert_says(message, folder):
    with pytest.raises(jondo.MissingExtraError, match=message):
        jondo.learn(folder, folder / "model")


def test_an_old_jax_is_named_even_if_it_would_not_import(install, tmp_path):
    install("jax", "0.4.9", "raise AttributeError")
    assert_says(f"needs jax 0.4.38 or later, not 0.4.9: {INSTALL}", tmp_path)


def test_a_jax_that_does_not_start_gives_its_cause(install, tmp_path):
    install("jax", "0.10.0.dev1", "raise RuntimeError('jaxlib is too old\\nand so on')")
    assert_says(rf"jax, which does not start \(jaxlib is too old\): {INSTALL}", tmp_path)


@pytest.mark.parametrize("fault", ["ModuleNotFoundError", "RuntimeError('built using AVX')"])
@pytest.mark.parametrize(
    ("machine", "kernel", "is_python_too_new", "remedy"),
    [
        ("x86_64", INTEL, False, INSTALL),
        ("x86_64", INTEL, True, "on an Intel Mac, JAX exists only up to Python"),
        ("x86_64", APPLE, False, "under Rosetta.* a Python for Apple silicon"),
        ("x86_64", APPLE, True, "under Rosetta.* a Python for Apple silicon"),
        ("arm64", APPLE, True, INSTALL),
    ],
)
def test_a_mac_is_told_what_to_do(
    machine, kernel, is_python_too_new, remedy, fault, install, tmp_path, monkeypatch
):
    install("jax", "0.4.38", f"raise {fault}")
    for name, answer in {"system": "Darwin", "machine": machine, "version": kernel}.items():
        monkeypatch.setattr(platform, name, lambda answer=answer: answer)
    last = (3, sys.version_info.minor - is_python_too_new)
    monkeypatch.setattr(requirements, "LAST_INTEL_MAC_PYTHON", last)
    assert_says(remedy, tmp_path)
