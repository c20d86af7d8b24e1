"""`jondo plugin install`, into the real folders of a Windows that is thrown away afterwards."""

import subprocess
import sys

import pytest
from running import UNDER_WINE

HOST = "import vamp; print('jondo:notes' in vamp.list_plugins())"


def test_a_host_finds_what_is_installed_with_no_variable(monkeypatch):
    if not UNDER_WINE:
        pytest.skip("would change this machine's Program Files")
    pytest.importorskip("vamp", reason="needs a Python Vamp host: pip install vamphost")
    monkeypatch.delenv("VAMP_PATH", raising=False)
    for action, is_found in [("install", True), ("install", True), ("uninstall", False)]:
        command = [sys.executable, "-m", "jondo", "plugin", action]
        said = subprocess.run(command, check=True, capture_output=True, text=True).stderr
        assert "Program Files\\Vamp Plugins" in said and "Warning" not in said
        assert subprocess.check_output([sys.executable, "-c", HOST], text=True) == f"{is_found}\n"
