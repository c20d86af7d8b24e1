"""The core and the safetensors library, on whole models. tests/native compares them in detail."""

import numpy as np
import pytest
from model_files import joined, mutants, parsed, small_model

import jondo
from jondo import _core
from jondo._synth import cante

safetensors = pytest.importorskip("safetensors", reason="needs the learn extra")

MODEL = small_model()


def overlapping():
    header, data = parsed(MODEL)
    header["layers.1.bias"] = header["layers.0.bias"]
    return joined(header, data)


def with_a_hole():
    header, data = parsed(MODEL)
    for entry in list(header.values())[1:]:
        entry["data_offsets"] = [at + 4 for at in entry["data_offsets"]]
    return joined(header, bytes(4) + data)


def with_header_text(old, new):
    size = int.from_bytes(MODEL[:8], "little")
    text = MODEL[8 : 8 + size].replace(old, new)
    return len(text).to_bytes(8, "little") + text + MODEL[8 + size :]


REFUSED = {
    "its tensors overlap": overlapping,
    "bytes that belong to no tensor": with_a_hole,
    "goes on after its last tensor": lambda: MODEL + b"\0",
    "header is damaged": lambda: with_header_text(b'"format":', b'"by":"Pe\xf1a","format":'),
}


@pytest.mark.parametrize("cause", REFUSED)
def test_what_the_library_refuses_is_refused_with_the_cause(cause, tmp_path):
    file = tmp_path / "mine.safetensors"
    file.write_bytes(REFUSED[cause]())
    with pytest.raises(safetensors.SafetensorError):
        safetensors.deserialize(file.read_bytes())
    with pytest.raises(jondo.FormatError, match=f"mine.safetensors: .*{cause}"):
        jondo.transcribe(np.zeros(100), 16000, model=file)


def test_the_library_opens_every_damaged_model_that_the_core_does():
    opened = 0
    for file in mutants(600, seed=2):
        try:
            _core.check_model(file)
        except ValueError:
            continue
        opened += bool(safetensors.deserialize(file))
    assert opened > 20


def test_escaped_names_mean_the_same(tmp_path):
    samples, curves = cante(1, 3, 16000).samples, []
    for file in (MODEL, with_header_text(b"o", rb"\u006F")):
        (tmp_path / "model").write_bytes(file)
        result = jondo.transcribe(samples, 16000, model=tmp_path / "model")
        curves.append(result.curves["probability"])
    assert curves[0].any()
    np.testing.assert_array_equal(*curves)


def test_an_escaped_name_reaches_a_message_as_one_harmless_line():
    entry = rb'"\u001b[2J\u0000\n\u202e%s":{"dtype":"F32","shape":[0],"data_offsets":[0,0]},'
    with pytest.raises(ValueError, match=r"^the tensor \?\[2J\?{5}%s is not part of this network$"):
        _core.check_model(with_header_text(b'"last.bias"', entry + b'"last.bias"'))


def test_any_text_in_the_metadata_is_written_so_that_both_read_it(tmp_path):
    pytest.importorskip("jax", reason="needs the learn extra")
    from jondo._learning.network import Network

    network = Network.from_bytes(MODEL)
    network.metadata['"Niña" \\'] = "".join(map(chr, range(0x100))) + "\\u00f1 \u2028 𝄞 \\"
    (tmp_path / "model").write_bytes(file := network.to_bytes())
    _core.check_model(file)
    with safetensors.safe_open(tmp_path / "model", "numpy") as opened:
        assert opened.metadata() == Network.from_bytes(file).metadata == network.metadata
