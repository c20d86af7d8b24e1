"""The keywords of `transcribe` as flags."""

from collections.abc import Callable, Mapping
from typing import Any, TypeVar

import click

import jondo._core as _core
from jondo._cli.messages import say
from jondo._cli.paths import INPUT

Command = TypeVar("Command", bound=Callable[..., Any])


def _flag(parameter: _core.Parameter) -> Callable[[Command], Command]:
    name, text = parameter.identifier, parameter.description
    if name == "tonic":  # It has more spellings than the core lists.
        text = "The tonic, such as E, C#, Bb or Mi. It decides how notes are spelled."
        return click.option("--tonic", metavar="NOTE", help=f"{text}  [default: auto]")
    if parameter.value_names:
        default = parameter.value_names[int(parameter.default)]
        choice = click.Choice(parameter.value_names, case_sensitive=False)
        return click.option(f"--{name}", type=choice, help=f"{text}  [default: {default}]")
    if parameter.is_switch:
        state = "on" if parameter.default else "off"
        return click.option(
            f"--{name}/--no-{name}", default=None, help=f"{text}  [default: {state}]"
        )
    span = f"{parameter.lowest_manual or parameter.minimum:g} to {parameter.maximum:g}"
    return click.option(
        f"--{name}",
        type=float,
        metavar={"s": "SECONDS", "": "NUMBER"}.get(parameter.unit, parameter.unit.upper()),
        help=f"{text}  [{span}; default: {parameter.default:g}]",
    )


_OTHER_FLAGS = (
    click.option(
        "--start",
        metavar="TIME",
        help="Keep the notes from here on: seconds or m:ss. Times stay those of the whole.",
    ),
    click.option("--end", metavar="TIME", help="Keep the notes up to here."),
    click.option(
        "--verse",
        type=click.IntRange(min=1),
        metavar="N",
        help="Keep only this verse, from 1, in place of --start and --end.",
    ),
    click.option(
        "--model",
        metavar="NAME_OR_FILE",
        help=f"What counts as a note: {', '.join(_core.built_in_models())}, or a file from "
        "`jondo learn`.  [default: cante]",
    ),
    click.option(
        "--notes",
        type=INPUT,
        metavar="FILE",
        help="Use these notes in place of ours, and measure the rest from the recording.",
    ),
    click.option(
        "--lyrics",
        type=INPUT,
        metavar="FILE",
        help="Put these words under the notes: a line for each sung line, and an empty line "
        "between verses.",
    ),
    click.option(
        "--track",
        metavar="NAME_OR_N",
        help="The melody, in a note file with several tracks, layers or tiers.",
    ),
    click.option("--f0", type=INPUT, metavar="FILE", help="Use this pitch curve in place of ours."),
    click.option(
        "--stream",
        type=click.IntRange(min=1),
        metavar="N",
        help="Which of a file's audio streams to listen to, from 1.",
    ),
    click.option(
        "--melody",
        type=click.Choice(["essentia"]),
        help="Take the predominant melody from Essentia, as the paper did.",
    ),
)


def analysis_options(command: Command) -> Command:
    """Add the flags. They arrive as `transcribe`'s keywords, None if not given."""
    for flag in (*_OTHER_FLAGS, *map(_flag, _core.parameters())):
        command = flag(command)
    return command


def warn_of_idle(options: Mapping[str, object]) -> None:
    """Of flags that belong to the method that is not in use, as their descriptions say."""
    other = "Learned method" if options.get("method") == "paper" else "Paper's method"
    for parameter in _core.parameters():
        flag = parameter.identifier
        is_given = options.get(flag.replace("-", "_")) is not None
        if is_given and parameter.description.startswith(other):
            say(f"Warning: --{flag} does nothing here: it is for the {other.lower()}")
    for keyword in ("model", "detail", "global_pitch_classes") if options.get("notes") else ():
        if options.get(keyword) is not None:
            say(f"Warning: --{keyword.replace('_', '-')} does nothing with --notes")
