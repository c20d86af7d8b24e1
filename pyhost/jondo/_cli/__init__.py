"""The `jondo` command. Each subcommand is the `command` of the module with its name."""

import importlib
import os
import sys
import warnings
from typing import Any

import click

from jondo._base.errors import JondoError, JondoWarning, OptionError
from jondo._base.version import __version__
from jondo._cli.messages import FAILED, INTERRUPTED, WRONG_CALL, say
from jondo._cli.terminal import arguments, escape_unknown_letters

COMMANDS = (
    "transcribe",
    "view",
    "learn",
    "compare",
    "search",
    "study",
    "identify",
    "plugin",
    "evaluate",
    "demo",
)


class _Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in self.list_commands(ctx):
            return None
        command: click.Command = importlib.import_module(f"{__name__}.{cmd_name}").command
        return command

    def invoke(self, ctx: click.Context) -> Any:
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("always", JondoWarning)
                warnings.showwarning = lambda message, *_, **__: say(f"Warning: {message}")
                return super().invoke(ctx)
        except click.BadParameter as error:
            say(f"Error: {error.format_message()}")
            sys.exit(WRONG_CALL)
        except JondoError as error:
            say(f"Error: {error}")
            sys.exit(WRONG_CALL if isinstance(error, OptionError) else FAILED)
        except KeyboardInterrupt:
            say("Interrupted.")
            sys.exit(INTERRUPTED)


@click.group(cls=_Commands, context_settings={"help_option_names": ["-h", "--help"]})
@click.version_option(__version__, message="jondo %(version)s")
def cli() -> None:
    """Flamenco singing to pitch curve, onsets and notes."""


def main() -> None:
    # numpy would start a thread for each core, in each worker, and nothing here uses them.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    escape_unknown_letters()
    cli(arguments(), prog_name="jondo")
