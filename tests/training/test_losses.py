import jax.numpy as jnp
import numpy as np
import optax
import pytest
from scipy.special import logit

from jondo._learning import loss
from jondo._learning.fit import Schedule, fit
from jondo._learning.network import new_network
from training import calibration, steadiness

MIDI = np.pad(np.repeat([60.2, 62.0], 50), 50)
NOTES = np.array([(0.5, 0.5, 60), (1, 0.5, 62)])


def answer(notes=NOTES):
    wanted = loss.targets(MIDI, notes)
    logits = logit(wanted[:, :2].clip(1e-4, 1 - 1e-4))
    return jnp.column_stack([logits, wanted[:, 2], np.ones(len(MIDI))])[None]


def test_targets_mark_each_onset_and_each_frames_way_to_its_note():
    wanted = loss.targets(MIDI, NOTES)
    assert np.flatnonzero(wanted[:, loss.ONSET] > 0.99).tolist() == [50, 100]
    assert np.flatnonzero(wanted[:, loss.SOUNDING]).tolist() == list(range(50, 150))
    np.testing.assert_allclose(wanted[[60, 110], loss.CORRECTION], [-0.2, 0], atol=1e-5)


@pytest.mark.parametrize(
    ("part", "change"),
    [("onset", [0.04, -0.04, 0]), ("sounding", [0, -0.1, 0]), ("pitch", [0, 0, 1])],
)
def test_each_kind_of_error_costs_only_where_the_notes_are_known(part, change):
    wrong = answer(NOTES + np.array([[0, 0, 0], change]))
    for known in (np.ones(200, bool), np.arange(200) < 85):
        wanted = loss.targets(MIDI, NOTES, known)[None]
        extra = loss.note_losses(wrong, wanted)[part] - loss.note_losses(answer(), wanted)[part]
        assert extra > 0.05 if known.all() else abs(extra) < 1e-4


def test_copies_agree_only_where_they_are_aligned():
    later = jnp.roll(answer(), 6, axis=1)
    frames, gap = jnp.arange(200.0)[None], jnp.where(MIDI > 0, 0, jnp.nan)[None]
    aligned = steadiness.disagreements(answer(), later, frames + 6, gap)
    assert all(value < 1e-6 for value in aligned.values())
    assert all(v > 0.01 for v in steadiness.disagreements(answer(), later, frames, gap).values())


def test_calibration_finds_the_true_weights():
    rng = np.random.default_rng(0)
    signs = np.column_stack([rng.normal(size=5000), np.ones(5000)])
    right = rng.logistic(size=5000) < signs @ [2, 1]
    np.testing.assert_allclose(calibration.logistic_weights(signs, right), [2, 1], atol=0.15)


def test_training_that_is_stopped_ends_as_if_it_were_not(tmp_path):
    def train(name, stop_after=None):
        losses = []

        def batch(rng):
            if len(losses) == stop_after:
                raise KeyboardInterrupt
            inputs = rng.normal(size=(1, 8, 2))
            return inputs, inputs[..., :1]

        network = fit(
            new_network(0, "test", 2, 16, (1,), 1),
            batch,
            lambda outputs, wanted: {"error": optax.l2_loss(outputs, wanted).mean()},
            Schedule(230, 0.01),
            on_step=lambda _, parts: losses.append(parts["error"]),
            checkpoint=tmp_path / name,
        )
        return network.to_bytes(), losses

    straight, losses = train("straight")
    assert losses[-1] < 0.05 * losses[0]
    with pytest.raises(KeyboardInterrupt):
        train("stopped", stop_after=215)
    resumed, losses = train("stopped")
    assert (resumed, len(losses)) == (straight, 30)
