"""The core's parameters as flags."""

from collections.abc import Callable
from typing import Any, TypeVar

import click

from jondo import _core

Command = TypeVar("Command", bound=Callable[..., Any])


def _flag(parameter: _core.Parameter) -> Callable[[Command], Command]:
    name, text = parameter.identifier, parameter.description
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


def analysis_options(command: Command) -> Command:
    """Add a flag for each parameter. They arrive as `transcribe`'s keywords, None if not given."""
    for parameter in reversed(_core.parameters()):
        command = _flag(parameter)(command)
    return command
