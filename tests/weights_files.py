"""Small safetensors files, written in every odd and faulty way, and what the library finds in them.

They hold what tests/native/show_weights.cpp looks for.
"""

import json
import random

import numpy as np

ODD_NAME = '"\\/\n\0ñ€𝄞'
KEYS = ["note", ODD_NAME]
RANKS = {"row": 1, "grid": 2, ODD_NAME: 1}
FLOATS = {"F32": "<f4", "F16": "<f2"}
FIELDS = ["data_offsets", "dtype", "shape"]

# The edges of each length of UTF-8, and of the surrogates.
_LETTERS = 'a "\\/\b\f\n\r\t\0\x1f\x7f\x80ñ\u07ff\u0800\ud7ff\ue000\uffff\U00010000𝄞\U0010ffff'
_BAD_TEXT = [
    *rb"\ud834 \udd1e \udd1e\ud834 \ud834\ud834 \ud834\u0041 \ud834\n \ud834\ue000".split(),
    *rb"\u12 \u+123 \u-000 \u0x41 \u00g0 \U0041 \x41 \a \0 \' \ ".split(),
    *(b"\0", b"\n", b"\t", b"\x1f", b"\x80", b"\xf1", b"\xff", b"\xc3", b"\xe2\x82", b"\xc0\x80"),
    *(b"\xe0\x9f\xbf", b"\xf0\x8f\xbf\xbf", b"\xed\xa0\x80", b"\xf4\x90\x80\x80", b"\xc3\\u00b1"),
    *(b"\xed\xa0\xb4\xed\xb4\x9e", b"\xf8\x90\x80\x80"),
]
_BAD_SPACES = [b"\f", b"\v", b"\0", b"\xc2\xa0", b"\xef\xbb\xbf", b"/**/", b",", b"x", b"{}"]
_BAD_NUMBERS = b'0%d -%d +%d %d.0 %de0 %d. 0x%d "%d" [%d] %d,'.split()
_OTHER_VALUES = [None, True, 1, "", [], {}, [1], [0, 4], {"F32": None}, 2**32, 2**64, -1]


class _Members(list):
    """An object, as pairs, so that a key can be there twice."""


class _Writer:
    def __init__(self, rng):
        self.rng = rng
        self.fault_rate = rng.choice([0, 0.5, 1, 1, 2])

    def errs(self, chance):
        return self.rng.random() < chance * self.fault_rate

    def space(self):
        if self.errs(0.001):
            return self.rng.choice(_BAD_SPACES)
        return self.rng.choice([b"", b"", b"", b" ", b"\t\r\n "])

    def letter(self, letter):
        if self.errs(0.001):
            return self.rng.choice(_BAD_TEXT)
        units = letter.encode("utf-16-be").hex(" ", 2).split()
        escaped = "".join("\\u" + self.rng.choice([it, it.upper()]) for it in units)
        plain = json.dumps(letter, ensure_ascii=False)[1:-1]
        return self.rng.choice([plain, plain, plain.replace("/", "\\/"), escaped]).encode()

    def text(self, value):
        if self.errs(0.002):
            value = self.rng.choice(_OTHER_VALUES)
        if isinstance(value, _Members):
            pairs = (self.text(key) + b":" + self.text(item) for key, item in self.mixed(value))
            text = b"{" + b",".join(pairs) + b"}"
        elif isinstance(value, list):
            text = b"[" + b",".join(map(self.text, value)) + b"]"
        elif isinstance(value, str):
            text = b'"' + b"".join(map(self.letter, value)) + b'"'
        elif isinstance(value, int) and self.errs(0.006):
            text = self.rng.choice(_BAD_NUMBERS) % value
        else:
            text = json.dumps(value).encode()
        return self.space() + text + self.space()

    def mixed(self, members):
        members = self.rng.sample(members, len(members))
        if members and self.errs(0.03):
            key, value = members[0]
            again = [members[0], (key, self.rng.choice(_OTHER_VALUES))]
            members += self.rng.choices([*again, ("offsets", value), ("offsets", [0, 4])])
        return members[self.errs(0.01) :]

    def tensors(self):
        rng, entries, data = self.rng, _Members(), b""
        for name in rng.sample(list(RANKS), len(RANKS)) + ["other"] * self.errs(0.02):
            sizes = [0, 1] if self.errs(0.02) else [1, 2, 3]
            shape = rng.choices(
                sizes, k=rng.randrange(3) if self.errs(0.02) else RANKS.get(name, 1)
            )
            kind = rng.choice(["I32", "BF16", "f32", "F64"] if self.errs(0.02) else list(FLOATS))
            values = rng.randbytes(int(np.prod(shape)) * int(kind[-2:]) // 8)
            if self.errs(0.04):  # a hole, or an overlap
                data = rng.choice([data + bytes(rng.choice([1, 4])), data[:-2], b""])
            offsets = [len(data), len(data + values)]
            if self.errs(0.02):
                offsets = rng.choice([offsets[::-1], offsets[:1], offsets * 2, [offsets[0]] * 2])
            entries.append((name, _Members(zip(FIELDS, [offsets, kind, shape], strict=True))))
            data += values
        if self.errs(0.06):
            data = rng.choice([data[:-1], data + b"\0", data + b"    "])
        return entries, data

    def file(self):
        rng = self.rng
        header, data = self.tensors()
        keys = rng.choices([*KEYS, "", "note\0"], k=rng.randrange(5))
        texts = _Members((key, "".join(rng.choices(_LETTERS, k=rng.randrange(9)))) for key in keys)
        if rng.random() < 0.9:
            header.append(("__metadata__", rng.choices([texts, None], [9, 1])[0]))
        text = self.text(header)
        if self.errs(0.03):
            text = text[: rng.randrange(len(text))]
            data = rng.choice([data, b""])
        size = len(text) + (rng.choice([-1, 1, 2**32, 2**63]) if self.errs(0.02) else 0)
        return abs(size).to_bytes(8, "little") + text + data


def odd_files(count, seed):
    rng = random.Random(seed)
    return [_Writer(rng).file() for _ in range(count)]


def _is_plain(file):
    """Each tensor is there once, as an object with just the three fields."""
    size = int.from_bytes(file[:8], "little")
    header = json.loads(file[8 : 8 + size], object_pairs_hook=_Members)
    entries = [entry for name, entry in header if name != "__metadata__"]
    return len(entries) == len(RANKS) and all(
        isinstance(entry, _Members)
        and sorted(key for key, _ in entry) == FIELDS
        and isinstance(dict(entry)["dtype"], str)
        for entry in entries
    )


def expected_content(path):
    """As the library reads it. None if it refuses, or for what docs/learning.md says jondo does."""
    import safetensors

    try:
        tensors = dict(safetensors.deserialize(path.read_bytes()))
        with safetensors.safe_open(path, "numpy") as file:
            metadata = file.metadata() or {}
    except safetensors.SafetensorError:
        return None
    if tensors.keys() != RANKS.keys() or not _is_plain(path.read_bytes()):
        return None
    content = [list(metadata.get(key, "").encode()) for key in KEYS]
    for name, rank in RANKS.items():
        kind, shape, data = (tensors[name][key] for key in ("dtype", "shape", "data"))
        if kind not in FLOATS or len(shape) != rank or 0 in shape:
            return None
        values = np.frombuffer(data, FLOATS[kind])
        if not np.isfinite(values).all():
            return None
        content += [shape, values.tolist()]
    return content
