"""Trains the tracker with its singer network, the note decoder and the speech network.

It writes them to models/. Every step keeps its result in the work folder, so a run that is
stopped goes on where it was.
"""

import math
from dataclasses import asdict, replace
from functools import partial
from pathlib import Path

import click

from jondo import _learning
from jondo._base.atomic import replacing
from jondo._learning.fit import Schedule
from jondo._learning.network import Network
from training import (
    calibration,
    corpus,
    decoder,
    decoder_material,
    intruders,
    real_voices,
    singer,
    soundfonts,
    speakers,
    speech,
    steadiness,
    tracker_rounds,
    validation,
)
from training.cache import Cache
from training.decoder_material import Performances
from training.steadiness import Take
from training.stems import Stems, first_stems
from training.validation import Files
from training.voices import syllable_banks

ROOT = Path(__file__).resolve().parents[1]
MODELS = ROOT / "models"
# The core counts by its source, since the compiled file also holds the weights that this replaces.
CORE = [ROOT / "plugin" / name for name in ("dsp", "learned", "music", "nn", "paper", "stages")]
# Each with its firmness: agreement counts most once the notes are learned.
DECODER_ROUNDS = (
    (Schedule(4000, 0.004, muon=True), 1),
    (Schedule(4500, 0.003, seed=1, muon=True), 1),
    (Schedule(3500, 0.0015, seed=2, muon=True), 1),
    (Schedule(9000, 0.002, seed=3, muon=True), 3),
    (Schedule(7000, 0.0015, seed=4, muon=True), 3),
    (Schedule(6000, 0.001, seed=5, muon=True), 5),
)
LAST_DECODER_ROUNDS = 2  # which go on from given weights


def shortened(schedule: Schedule, length: float) -> Schedule:
    return replace(schedule, steps=math.ceil(schedule.steps * length))


def trained_decoder(
    cache: Cache, known: Performances, takes: list[Take], length: float, start: bytes | None
) -> bytes:
    """Each round labels the real cante for the next."""

    def trained(model: bytes | None, schedule: Schedule, firmness: int, checkpoint: Path) -> bytes:
        network = Network.from_bytes(model) if model else decoder.new_decoder()
        agreed = [steadiness.agreed(take, model) for take in takes] if model else []
        steps = shortened(schedule, length)
        return decoder.train_decoder(network, known, agreed, steps, checkpoint, firmness).to_bytes()

    model = start
    for schedule, firmness in DECODER_ROUNDS[-LAST_DECODER_ROUNDS:] if start else DECODER_ROUNDS:
        kept = cache.after(model, schedule, firmness)
        model = kept.get(
            "decoder", partial(trained, model, schedule, firmness, kept.path("decoder", ".npz"))
        )
    assert model
    return model


def with_singer(
    data: Path, cache: Cache, voices: Stems, backings: Stems, tracker: bytes, length: float
) -> bytes:
    def made() -> Stems:
        utterances = [each for speaker in speakers.for_training() for each in speaker.utterances]
        return intruders.made(
            syllable_banks(corpus.ssvd(data) + voices["mir1k"][::4]), utterances, tracker
        )

    def trained() -> bytes:
        stems = voices | cache.get("intruders", made)
        heard = singer.material(stems, backings, tracker, math.ceil(singer.SCENES * length))
        schedule = shortened(singer.SCHEDULE, length)
        return singer.with_singer(
            tracker, singer.train_singer(heard, schedule, kept.path("singer", ".npz"))
        )

    cache = cache.after(intruders, soundfonts, speakers, tracker)
    kept = cache.after(*singer.CODE, _learning, length)
    return kept.get("singer", trained)


def trained(data: Path, work: Path, length: float, start: Files | None) -> Files:
    speakers.check_installed()
    voices, backings, cache = first_stems(data, Cache(work))
    cache = cache.after(*CORE)
    tracker = tracker_rounds.run(
        data, cache, voices, backings, length, start.tracker if start else None
    )
    # Given weights label for the singer network, so that it does not just learn its tracker's view.
    real = real_voices.labelled(data, cache, start.tracker if start else tracker)
    played = real_voices.with_guitars(backings, real)
    tracker = with_singer(data, cache.after(start), voices | real, played, tracker, length)
    voices |= real_voices.labelled(data, cache, tracker)
    backings = real_voices.with_guitars(backings, voices)

    known = decoder_material.with_notes(data, cache, voices, backings, tracker)
    takes = decoder_material.takes(data, cache, tracker)
    mixer = decoder_material.mixer_of(backings)
    cache = cache.after(*decoder_material.CODE, decoder, _learning, tracker, length)
    model = trained_decoder(cache, known, takes, length, start.cante if start else None)
    cante = calibration.calibrated(Network.from_bytes(model), tracker, data, mixer).to_bytes()
    if start:
        return Files(tracker, cante, start.speech)

    cache = cache.after(speech, speakers)
    spoken = cache.get(
        "spoken", lambda: speech.spoken(mixer, speakers.for_training(), tracker, 1400)
    )
    sung = known | {
        "pop": cache.get("pop", lambda: speech.pop(mixer, voices["mir1k"], tracker, 700)),
        "real": [hearing.performance for take in takes for hearing in take],
    }
    schedule = shortened(speech.SCHEDULE, length)
    listener = speech.train_speech(spoken, sung, schedule, cache.path("speech", ".npz"))
    return Files(tracker, cante, listener.to_bytes())


def write(files: Files, folder: Path) -> None:
    for name, content in asdict(files).items():
        with replacing(folder / f"{name}.safetensors") as path:
            path.write_bytes(content)


def accept(files: Files, data: Path, work: Path, models: Path) -> None:
    """The new weights are always kept in `work`. They replace those in `models` only if they
    score about as well."""
    write(files, work)
    before, after = validation.scores(data, Files.read(models), files)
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
@click.option(
    "--start", type=FOLDER, help="Take only the last rounds, from the weights in this folder."
)
def main(data: Path, work: Path, length: float, start: Path | None) -> None:
    accept(trained(data, work, length, Files.read(start) if start else None), data, work, MODELS)


if __name__ == "__main__":
    main()
