"""Lists all that a program can rely on, one name to a line.

At a release: python tests/public_names.py > tests/released/VERSION.txt
"""

import dataclasses
import inspect

import click

import jondo
from jondo import _core
from jondo._cli import cli
from jondo._render import FORMATS


def _arguments(name, function):
    for place, argument in enumerate(inspect.signature(function).parameters.values()):
        if argument.kind is argument.VAR_KEYWORD:
            yield f"{name}(**)"
        elif not argument.name.startswith("_"):
            yield f"{name}({argument.name}=)"
            if argument.kind is not argument.KEYWORD_ONLY:
                yield f"{name}({argument.name}) in place {place}"
            if argument.default is not argument.empty:
                yield f"{name}({argument.name}) may be left out"


def _python():
    for name in jondo.__all__:
        value = getattr(jondo, name)
        yield name
        if inspect.isfunction(value) or dataclasses.is_dataclass(value) or value is jondo.Corpus:
            yield from _arguments(name, value)
        if inspect.isclass(value):
            yield from (f"{name} is a {base.__name__}" for base in value.__mro__[1:-1])
        if dataclasses.is_dataclass(value) or value is jondo.Corpus:
            members = {*dir(value), *getattr(value, "__dataclass_fields__", ())}
            for member in (member for member in members if not member.startswith("_")):
                yield f"{name}.{member}"
                if inspect.isfunction(method := getattr(value, member, None)):
                    yield from _arguments(f"{name}.{member}", method)


def _commands(name, command):
    yield name
    for option in command.params:
        if isinstance(option, click.Option):
            yield from (f"{name} {flag}" for flag in option.opts + option.secondary_opts)
    if isinstance(command, click.Group):
        context = click.Context(command)
        for word in command.list_commands(context):
            yield from _commands(f"{name} {word}", command.get_command(context, word))


def _plugins():
    for plugin, outputs in _core.outputs().items():
        for place, output in enumerate(outputs):
            yield f"jondo:{plugin}:{output.identifier} in place {place}"
    for parameter in _core.parameters():
        yield f"parameter {parameter.identifier}"
        for number, value in enumerate(parameter.value_names):
            yield f"parameter {parameter.identifier}: {number} is {value}"


def public_names():
    formats = (f"format {name}" for name in FORMATS)
    return {*_python(), *_commands("jondo", cli), *_plugins(), *formats}


if __name__ == "__main__":
    print(*sorted(public_names()), sep="\n")
