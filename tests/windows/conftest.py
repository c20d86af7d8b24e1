import sys

import pytest


@pytest.fixture(autouse=True)
def _on_windows_in_an_empty_folder(tmp_path, monkeypatch):
    if sys.platform != "win32":
        pytest.skip("needs Windows: python -m scripts.wine runs it")
    monkeypatch.chdir(tmp_path)
