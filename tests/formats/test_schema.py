"""Python and the page read and write back every case of schema-cases.json alike."""

import copy
import json
from pathlib import Path

import pytest
from web.twin import in_typescript

import jondo
from jondo._document.form import VERSE_KEYS

SCHEMA = json.loads(Path(__file__).with_name("schema-cases.json").read_text("utf-8"))
CASES = SCHEMA["cases"]
FAULTS = {"foreign": "is not a result", "newer": "upgrade jondo", "damaged": "is damaged"}


def place(stored, path):
    *way, last = (int(key) if key.isdigit() else key for key in path.split("/"))
    for key in way:
        stored = stored[key]
    return stored, last


def content_of(case):
    stored = copy.deepcopy(SCHEMA["base"])
    for path, value in case.get("set", {}).items():
        holder, key = place(stored, path)
        if key == "+":
            holder.append(value)
        else:
            holder[key] = value
    for path in case.get("delete", []):
        holder, key = place(stored, path)
        del holder[key]
    text = json.dumps(stored, ensure_ascii=False)
    if "replace" in case:
        assert case["replace"][0] in text
        text = text.replace(*case["replace"], 1)
    return ("\ufeff" * case.get("bom", False) + text).encode(case.get("encoding", "utf-8"))


def value_at(stored, path):
    if path.startswith("notes/*/"):
        return [note.get(path.split("/")[-1]) for note in stored["notes"]]
    holder, key = place(stored, path)
    return holder[key]


def nearly(value):
    """The core measures in float32."""
    if isinstance(value, dict):
        return {key: nearly(it) for key, it in value.items()}
    if isinstance(value, list):
        return [nearly(it) for it in value]
    return pytest.approx(value, abs=0.004) if type(value) is float else value


def comparable(text):
    """Python writes its own version, and the recording's paths from where the file goes."""
    stored = json.loads(text)
    del stored["jondo_version"]
    for hint in ("path", "relative_path"):
        (stored["recording"] or {}).pop(hint, None)
    return stored


def as_a_page_has_it(pythons, given):
    """A page has no core to find a verse's key, or the verses and lines that a file lacks."""
    layers = pythons["layers"] | {name: [] for name in ("verses", "lines") if name not in given}
    layers["verses"] = [
        {key: it for key, it in verse.items() if key not in VERSE_KEYS}
        for verse in layers["verses"]
    ]
    return pythons | {"layers": layers}


@pytest.fixture(scope="module")
def paths(tmp_path_factory):
    folder = tmp_path_factory.mktemp("cases")
    paths = {name: folder / f"{index}.json" for index, name in enumerate(CASES)}
    for name, path in paths.items():
        path.write_bytes(content_of(CASES[name]))
    return paths


@pytest.fixture(scope="module")
def page_answers(paths):
    return dict(zip(paths, in_typescript("rewrite", list(paths.values())), strict=True))


def rewritten(path, folder):
    return jondo.load(path).save(folder / "again.json").read_text()


def assert_as_expected(text, case):
    expected = SCHEMA["usual"] | case.get("expect", {})
    assert {path: value_at(json.loads(text), path) for path in expected} == nearly(expected)


@pytest.mark.parametrize("name", CASES)
def test_python(name, paths, tmp_path):
    if fault := CASES[name].get("refused"):
        with pytest.raises(jondo.FormatError, match=FAULTS[fault]):
            jondo.load(paths[name])
        return
    text = rewritten(paths[name], tmp_path)
    assert_as_expected(text, CASES[name])
    assert rewritten(tmp_path / "again.json", tmp_path) == text


@pytest.mark.parametrize("name", CASES)
def test_the_page(name, paths, page_answers, tmp_path):
    if fault := CASES[name].get("refused"):
        assert page_answers[name] == {"refused": fault}
        return
    text = page_answers[name]["written"]
    assert_as_expected(text, CASES[name])
    pythons = comparable(rewritten(paths[name], tmp_path))
    given = json.loads(content_of(CASES[name] | {"encoding": "utf-8", "replace": ["", ""]}))
    assert comparable(text) == nearly(as_a_page_has_it(pythons, given.get("layers") or {}))
    (tmp_path / "page.json").write_text(text, "utf-8")
    assert comparable(rewritten(tmp_path / "page.json", tmp_path)) == nearly(pythons)
