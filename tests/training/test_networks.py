"""The core runs the networks that PyTorch and JAX train."""

from pathlib import Path

import jax
import numpy as np
import pytest

from jondo import _core
from jondo._learning.network import Network, convolved, forward, tensors_of, weights_file
from training import reference
from training.pitch_bins import USUAL_BINS
from training.singer import with_singer

MODELS = Path(__file__).parents[2] / "models"
STORED = Path(__file__).with_name("tracker-outputs.npz")


@pytest.mark.parametrize("wide", [False, True])
def test_the_compiled_tracker_equals_pytorchs(wide):
    """Against stored outputs: `python -m training.reference` renews them."""
    name = "wide" if wide else "usual"
    voicing, probability, cents = np.load(STORED)[name]
    found = _core.track(reference.audio(), wide=wide)
    # The core hears silence around a recording, and PyTorch hears nothing.
    own_voicing = _core.singer_inputs(reference.audio(), wide=wide)[1]
    np.testing.assert_allclose(own_voicing[60:-60], voicing[60:-60], atol=5e-3)
    clear = (voicing > 0) & (probability > 0.8)
    assert clear.sum() > 500
    np.testing.assert_allclose(found["best_probability"][clear], probability[clear], atol=1e-3)
    np.testing.assert_allclose(found["best_cents"][clear], cents[clear], atol=0.1)


def test_the_compiled_decoder_equals_jaxs():
    found = _core.track(reference.audio())
    performance = _core.Performance(found["hz"], found["level"], found["timbre"])
    network = Network.from_bytes(_core.built_in_models()["cante"])
    run = jax.jit(forward, static_argnums=1)
    expected = run(network.weights, network.dilations, performance.features()[None])[0]
    decoded = performance.decode()
    np.testing.assert_allclose(decoded["onset"], jax.nn.sigmoid(expected[:, 0]), atol=1e-3)
    np.testing.assert_allclose(decoded["sounding"], jax.nn.sigmoid(expected[:, 1]), atol=1e-3)
    np.testing.assert_allclose(decoded["correction"], 100 * expected[:, 2], atol=0.1)


@pytest.mark.parametrize("reach", [1, 4, 32])
def test_the_decoders_convolution_has_jaxs_gradients(reach):
    def theirs(frames, kernel):
        layout = ("NWC", "WIO", "NWC")
        return jax.lax.conv_general_dilated(frames, kernel, (1,), "SAME", None, (reach,), layout)

    rng = np.random.default_rng(0)
    shapes = (2, 20, 5), (3, 5, 4), (2, 20, 4)
    *inputs, gradient = (rng.standard_normal(shape, np.float32) for shape in shapes)
    found, backward = jax.vjp(lambda *arrays: convolved(reach, *arrays), *inputs)
    expected, wanted = jax.vjp(theirs, *inputs)
    for one, other in zip((found, *backward(gradient)), (expected, *wanted(gradient)), strict=True):
        np.testing.assert_allclose(one, other, atol=1e-4)


def test_the_core_reads_16_bit_floats_exactly():
    found = _core.track(reference.audio()[:96000])
    performance = _core.Performance(found["hz"], found["level"], found["timbre"])
    file = _core.built_in_models()["cante"]
    metadata = Network.from_bytes(file).metadata
    tensors = tensors_of(file)
    tensors["first.weight"][0, 0] *= 1e-4  # too small for an exponent of their own
    half = weights_file(tensors, metadata, np.float16)
    single = weights_file(tensors_of(half), metadata)
    assert len(half) < 0.51 * len(single)
    np.testing.assert_array_equal(*(performance.decode(it)["onset"] for it in (half, single)))
    for wrong in (np.inf, np.nan):
        tensors["last.bias"][0] = wrong
        with pytest.raises(ValueError, match="not a number"):
            performance.decode(weights_file(tensors, metadata, np.float16))


def test_the_weights_stay_under_two_megabytes():
    assert sum(path.stat().st_size for path in MODELS.glob("*.safetensors")) < 2e6


def test_the_trackers_file_goes_through_pytorch_unchanged():
    pytest.importorskip("torch", reason="needs the training extra")
    from training import networks

    file = (MODELS / "tracker.safetensors").read_bytes()
    whole = Network.from_bytes(file)
    own = {k.removeprefix("singer."): v for k, v in whole.weights.items() if "singer." in k}
    singer = Network(own, {"dilations": whole.metadata["singer.dilations"]})
    assert with_singer(networks.to_bytes(networks.from_bytes(file)), singer) == file


def test_tracker_training_that_is_stopped_ends_as_if_it_were_not_on_any_cores(
    tmp_path, monkeypatch
):
    torch = pytest.importorskip("torch", reason="needs the training extra")
    from training.fit import PARTS, fit

    def train(folder, stop_after=None):
        torch.manual_seed(0)
        network, calls = torch.nn.Linear(2, 2), []

        def draw(rng):
            return torch.tensor(rng.normal(size=(8, 2)), dtype=torch.float32)

        def losses(inputs):
            if stop_after and len(calls) >= stop_after * PARTS:
                raise KeyboardInterrupt
            calls.append(None)
            return {"error": (network(inputs) - inputs).square().mean()}

        fit(network, draw, losses, tmp_path / folder / "network.pt", 130, 0.01)
        return network.weight.detach().numpy(), len(calls)

    straight, _ = train("straight")
    with pytest.raises(KeyboardInterrupt):
        train("stopped", stop_after=115)
    monkeypatch.setattr("training.fit.cores", lambda: 1)
    resumed, parts = train("stopped")
    assert parts == 30 * PARTS
    np.testing.assert_array_equal(resumed, straight)


def test_tracker_training_leaves_the_callers_arithmetic_as_it_was(tmp_path):
    torch = pytest.importorskip("torch", reason="needs the training extra")
    from training.fit import fit

    network, threads = torch.nn.Linear(2, 2), torch.get_num_threads()

    def losses(inputs):
        return {"error": network(inputs).square().mean()}

    torch.set_num_threads(threads + 1)
    fit(network, lambda rng: torch.ones(8, 2), losses, tmp_path / "network.pt", 2, 0.01)
    after = torch.get_num_threads()
    torch.set_num_threads(threads)
    assert np.finfo(float).smallest_normal / 2 > 0
    assert after == threads + 1


@pytest.mark.parametrize("dilation", [(1, 1), (2, 1), (8, 3)])
@pytest.mark.parametrize("size", [(20, 11), (5, 2)])
@pytest.mark.parametrize("processor", ["AVX2", "AVX512"])
def test_the_quick_convolution_has_pytorchs_gradients(dilation, size, processor, monkeypatch):
    torch = pytest.importorskip("torch", reason="needs the training extra")
    from training.convolution import convolved

    monkeypatch.setattr(torch.backends.cpu, "get_cpu_capability", lambda: processor)
    torch.manual_seed(0)
    shapes = (2, 3, *size), (4, 3, 3, 3), (4,)
    inputs = [torch.randn(shape, dtype=torch.float64, requires_grad=True) for shape in shapes]
    ours = convolved(*inputs, dilation)
    theirs = torch.nn.functional.conv2d(*inputs, 1, dilation, dilation)
    weights = torch.randn_like(theirs)
    torch.testing.assert_close(ours, theirs)
    torch.testing.assert_close(*(torch.autograd.grad(y, inputs, weights) for y in (ours, theirs)))


def test_pytorch_still_gives_the_stored_outputs():
    pytest.importorskip("torch", reason="needs the training extra")
    voicing = reference.outputs(USUAL_BINS)[0]
    np.testing.assert_allclose(voicing, np.load(STORED)["usual"][0], atol=5e-3)
