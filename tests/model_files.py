"""Model files, sound and damaged, that follow the shapes of the default model."""

import json
import random
import sys
from pathlib import Path

import numpy as np

from jondo import _core


def parsed(file):
    size = int.from_bytes(file[:8], "little")
    return json.loads(file[8 : 8 + size]), file[8 + size :]


def joined(header, data):
    text = json.dumps(header, separators=(",", ":")).encode()
    return len(text).to_bytes(8, "little") + text + data


def small_model(seed=0):
    """Two layers of 16 channels, with random weights: 7 kB."""
    header, _ = parsed(_core.built_in_models()["cante"])
    width, rng = header["first.bias"]["shape"][0], np.random.default_rng(seed)
    small, data = {"__metadata__": header.pop("__metadata__") | {"dilations": "1,2"}}, b""
    for name, entry in header.items():
        if name.startswith("layers.") and int(name.split(".")[1]) > 1:
            continue
        shape = [16 if size == width else size for size in entry["shape"]]
        values = rng.normal(0, 0.3, shape).astype("<f4").tobytes()
        small[name] = entry | {"shape": shape, "data_offsets": [len(data), len(data + values)]}
        data += values
    return joined(small, data)


def with_metadata(file, **changes):
    header, data = parsed(file)
    return joined(header | {"__metadata__": header["__metadata__"] | changes}, data)


_NUMBERS = [0, 1, 3, 4, 16, 17, 512, 513, 65536, 999_999_999, 2**31, 2**64, -1, 0.5, None, "1", []]
_FLOATS = [np.nan, np.inf, 3e38, -3e38, 1e20, -1e20, 100, -100, 1e-44, 0]


def _damaged_bytes(file, rng):
    at = rng.randrange(len(file) - len(parsed(file)[1]))
    junk = bytes(rng.choices(b'{}[]",:\\09 \0\xff', k=rng.randrange(3)))
    return file[:at] + junk + file[at + rng.choice([len(junk), len(junk), 1]) :]


def _cut_short(file, rng):
    """Now and then with a length that agrees, so that the header ends in mid-word."""
    file = file[: rng.randrange(rng.choice([20, 800, len(file)]))]
    return rng.choice([file, max(len(file) - 8, 0).to_bytes(8, "little") + file[8:]])


def _damaged_entry(file, rng):
    header, data = parsed(file)
    name = rng.choice(list(header)[1:])
    key = rng.choice(["shape", "data_offsets"])
    numbers = header[name][key]
    change = rng.randrange(5)
    if change == 0:
        numbers[rng.randrange(len(numbers))] = rng.choice(_NUMBERS)
    elif change == 1:
        header[name][key] = rng.choices(_NUMBERS, k=rng.randrange(5))
    elif change == 2:
        shift = rng.choice([1, 4, 999, len(data), 10**9 - 10**4])
        header[name]["data_offsets"] = [at + shift for at in header[name]["data_offsets"]]
    elif change == 3:
        header[rng.choice([name + "ñ\n", "last.bias"])] = header.pop(name)
    else:
        del header[name][rng.choice(list(header[name]))]
    return joined(header, data)


def _damaged_dilations(file, rng):
    numbers = rng.choices(_NUMBERS, k=rng.choice([0, 2, 2, 2, 40]))
    return with_metadata(file, dilations=",".join(map(str, numbers)))


def _wild_weights(file, rng):
    header, data = parsed(file)
    values = np.frombuffer(data, "<f4").copy()
    first, end = (at // 4 for at in header[rng.choice(list(header)[1:])]["data_offsets"])
    values[rng.randrange(first, end) : end : rng.choice([1, 3])] = rng.choice(_FLOATS)
    return joined(header, values.tobytes())


def mutants(count, seed):
    rng, file = random.Random(seed), small_model()
    changes = [_damaged_bytes, _cut_short, _damaged_entry, _damaged_dilations, _wild_weights]
    return [change(file, rng) for change in rng.choices(changes, [6, 3, 6, 1, 2], k=count)]


def write_mutants(folder, count):
    folder.mkdir(parents=True, exist_ok=True)
    files = [folder / str(number) for number in range(count)]
    for file, mutant in zip(files, mutants(count, seed=1), strict=True):
        file.write_bytes(mutant)
    return files


if __name__ == "__main__":  # a corpus for libFuzzer
    write_mutants(Path(sys.argv[1]), 200)
