"""Trains the tracker, the note decoder and the speech network, and writes them to models/.

Every step keeps its result in the work folder, so a run that is stopped goes on where it was.
"""

import math
from dataclasses import asdict, replace
from pathlib import Path

import click

from jondo import _core, _learning
from jondo._base.atomic import replacing
from jondo._learning.fit import Schedule
from jondo._learning.network import Network
from training import (
    calibration,
    decoder,
    decoder_material,
    real_voices,
    speakers,
    speech,
    steadiness,
    tracker_rounds,
    validation,
)
from training.cache import Cache
from training.decoder_material import Performances
from training.steadiness import Take
from training.stems import first_stems
from training.validation import Files

MODELS = Path(__file__).resolve().parents[1] / "models"
# Each with its firmness: agreement counts most once the notes are learned.
DECODER_ROUNDS = (
    (Schedule(4000, 0.004, muon=True), 1),
    (Schedule(4500, 0.003, seed=1, muon=True), 1),
    (Schedule(3500, 0.0015, seed=2, muon=True), 1),
    (Schedule(9000, 0.002, seed=3, muon=True), 3),
)


def shortened(schedule: Schedule, length: float) -> Schedule:
    return replace(schedule, steps=math.ceil(schedule.steps * length))


def trained_decoder(cache: Cache, known: Performances, takes: list[Take], length: float) -> Network:
    """Each round labels the real cante for the next."""
    network = decoder.new_decoder()
    for index, (schedule, firmness) in enumerate(DECODER_ROUNDS):
        model = network.to_bytes()
        agreed = [steadiness.agreed(take, model) for take in takes] if index else []
        checkpoint = cache.after(model, schedule, firmness).path("decoder", ".npz")
        steps = shortened(schedule, length)
        network = decoder.train_decoder(network, known, agreed, steps, checkpoint, firmness)
    return network


def trained(data: Path, work: Path, length: float) -> Files:
    people = speakers.for_training()  # first, since a missing package should not cost hours
    voices, backings, cache = first_stems(data, Cache(work).after(Path(_core.__file__)))
    tracker = tracker_rounds.run(data, cache, voices, backings, length)
    voices |= real_voices.labelled(data, cache, tracker)
    backings = real_voices.with_guitars(backings, voices)

    known = decoder_material.with_notes(data, cache, voices, backings, tracker)
    takes = decoder_material.takes(data, cache, tracker)
    mixer = decoder_material.mixer_of(backings)
    cache = cache.after(*decoder_material.CODE, decoder, _learning, tracker, length)
    cante = trained_decoder(cache, known, takes, length)
    cante = calibration.calibrated(cante, tracker, data, mixer)

    cache = cache.after(speech, speakers)
    spoken = cache.get("spoken", lambda: speech.spoken(mixer, people, tracker, 1400))
    sung = known | {
        "pop": cache.get("pop", lambda: speech.pop(mixer, voices["mir1k"], tracker, 700)),
        "real": [hearing.performance for take in takes for hearing in take],
    }
    schedule = shortened(speech.SCHEDULE, length)
    listener = speech.train_speech(spoken, sung, schedule, cache.path("speech", ".npz"))
    return Files(tracker, cante.to_bytes(), listener.to_bytes())


def write(files: Files, folder: Path) -> None:
    for name, content in asdict(files).items():
        with replacing(folder / f"{name}.safetensors") as path:
            path.write_bytes(content)


def accept(files: Files, data: Path, work: Path, models: Path) -> None:
    """The new weights are always kept in `work`. They replace those in `models` only if they
    score about as well."""
    write(files, work)
    before, after = validation.scores(data, Files.read(models)), validation.scores(data, files)
    for name in before:
        click.echo(f"{name}: {before[name]:.3f} in {models}, {after[name]:.3f} now")
    if fallen := validation.fallen(before, after):
        raise click.ClickException(f"worse at {', '.join(fallen)}: the new files stay in {work}")
    write(files, models)


FOLDER = click.Path(exists=True, file_okay=False, path_type=Path)


@click.command(help=__doc__)
@click.argument("data", type=FOLDER)
@click.option("--work", type=click.Path(path_type=Path), default="work/training", show_default=True)
@click.option(
    "--length",
    type=click.FloatRange(0.01, 10),
    default=1.0,
    show_default=True,
    help="The share of every round's steps to take.",
)
def main(data: Path, work: Path, length: float) -> None:
    accept(trained(data, work, length), data, work, MODELS)


if __name__ == "__main__":
    main()
