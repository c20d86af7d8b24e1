"""A synthetic lesson that the page's writer made, and changed copies of it."""

import io
import json
import zipfile
from pathlib import Path

FIXTURE = Path(__file__).with_name("version-1.jondo")
STANDING = ["<b>Respira</b> & sigue\n=1+1 🎶", "Más despacio"]


def files_of(path=FIXTURE):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


def packed(files, method=None):
    with zipfile.ZipFile(content := io.BytesIO(), "w") as archive:
        for name, it in files.items():
            usual = zipfile.ZIP_DEFLATED if name.endswith(".json") else zipfile.ZIP_STORED
            archive.writestr(zipfile.ZipInfo(name), it, usual if method is None else method)
    return content.getvalue()


def spelled_out(value):
    return value["of"] * value["times"] if isinstance(value, dict) and "times" in value else value


def _place(stored, path):
    *way, last = (int(key) if key.isdigit() else key for key in path.split("/"))
    for key in way:
        stored = stored[key]
    return stored, last


def _changed(content, values, deleted=()):
    stored = json.loads(content)
    for path, value in values.items():
        holder, key = _place(stored, path)
        holder[key] = spelled_out(value)
    for path in deleted:
        holder, key = _place(stored, path)
        del holder[key]
    return json.dumps(stored)


def lesson_of(case):
    """The bytes for a case such as those of lesson-cases.json."""
    files = files_of()
    text = _changed(files["lesson.json"], case.get("set", {}), case.get("delete", ()))
    old, new = case.get("replace", ["", ""])
    assert old in text
    files["lesson.json"] = text.replace(old, new, 1).encode(case.get("encoding", "utf-8"))
    if "set result" in case:
        files["result.json"] = _changed(files["result.json"], case["set result"])
    files |= {name: spelled_out(it) for name, it in case.get("files", {}).items()}
    names = case.get("rename", {})
    kept = [(names.get(name, name), it) for name, it in files.items() if it is not None]
    return packed(dict(kept[:: -1 if case.get("reverse") else 1]), case.get("method"))
