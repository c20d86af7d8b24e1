import numpy as np
import pytest

from jondo import _core
from jondo._synth import cante

torch = pytest.importorskip("torch", reason="needs PyTorch: pip install torch==2.13.0")

from training import export, networks  # noqa: E402
from training.fit import fit  # noqa: E402


@pytest.fixture(scope="module")
def audio():
    # Long enough for several runs of each network. The core hears silence around a recording and
    # PyTorch hears nothing, so the silence is written out.
    return np.pad(cante(5, 34, 16000).samples[:, 0], 32000)


def test_the_compiled_tracker_equals_pytorchs(audio):
    tracker = networks.Tracker()
    export.read_source(tracker, export.TRACKER_SOURCE)
    with torch.no_grad():
        logits, voicing = tracker(torch.from_numpy(_core.log_spectrum(audio))[None])
    found = _core.track(audio)
    inner = slice(60, -60)
    np.testing.assert_allclose(found["logits"][::2][inner], voicing[0, inner], atol=2e-3)

    shares = logits[0].softmax(dim=1).numpy()
    clear = np.flatnonzero((voicing[0].numpy() > 0) & (shares.max(axis=1) > 0.4))
    bins = shares[clear].argmax(axis=1)[:, None] + np.arange(-2, 3)
    near = np.take_along_axis(shares[clear], bins, axis=1)
    cents = 100 * ((near * bins).sum(axis=1) / near.sum(axis=1) / 3 + networks.LOWEST_MIDI - 69)
    assert len(clear) > 500
    np.testing.assert_allclose(found["best_share"][clear], near.sum(axis=1), atol=1e-3)
    np.testing.assert_allclose(found["best_cents"][clear], cents, atol=0.05)


def test_the_compiled_decoder_equals_pytorchs(audio):
    decoder = networks.note_decoder()
    export.read_source(decoder, export.DECODER_SOURCE)
    found = _core.track(audio)
    performance = _core.Performance(found["hz"], found["level"], found["timbre"])
    with torch.no_grad():
        expected = decoder(torch.from_numpy(performance.features())[None])[0]
    decoded = performance.decode()
    np.testing.assert_allclose(decoded["onset"], expected[:, 0].sigmoid(), atol=1e-3)
    np.testing.assert_allclose(decoded["sounding"], expected[:, 1].sigmoid(), atol=1e-3)
    np.testing.assert_allclose(decoded["correction"], 100 * expected[:, 2], atol=0.1)


def test_the_weights_stay_under_two_megabytes():
    assert sum(p.stat().st_size for p in (export.TRACKER_SOURCE, export.DECODER_SOURCE)) < 2e6


def test_training_that_is_stopped_ends_as_if_it_were_not(tmp_path):
    def train(folder, stop_after=None):
        torch.manual_seed(0)
        network = networks.Sequence(2, 16, (1,), 1)
        calls = []

        def losses(rng):
            if len(calls) == stop_after:
                raise KeyboardInterrupt
            calls.append(None)
            inputs = torch.tensor(rng.normal(size=(1, 8, 2)), dtype=torch.float32)
            return {"error": (network(inputs)[..., 0] - inputs[..., 0]).square().mean()}

        fit(network, losses, tmp_path / folder / "network.pt", 230, 0.01)
        return export.flattened(network), len(calls)

    straight, _ = train("straight")
    with pytest.raises(KeyboardInterrupt):
        train("stopped", stop_after=215)
    resumed, steps = train("stopped")
    assert steps == 30
    np.testing.assert_array_equal(resumed, straight)
