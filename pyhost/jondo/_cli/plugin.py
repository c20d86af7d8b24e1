"""jondo plugin: put the Vamp plugins where hosts find them."""

import os
from pathlib import Path

import click

from jondo import _plugin
from jondo._cli.messages import say

_folder_option = click.option(
    "--folder",
    type=click.Path(path_type=Path, readable=False),
    default=_plugin.host_folder,
    help="The folder of plugins.  [default: the one that hosts search on this system]",
)


@click.group("plugin")
def command() -> None:
    """Install the plugins for Sonic Visualiser and other hosts."""


@command.command()
@_folder_option
def install(folder: Path) -> None:
    """Copy the plugins to where hosts look, or upgrade them."""
    _plugin.install(folder)
    say(f"Installed the plugins in {folder}. A host that is open sees them once restarted.")
    if not _plugin.is_searched(folder):
        say(f"Warning: hosts may not look there unless VAMP_PATH includes {folder}.")


@command.command()
@_folder_option
def uninstall(folder: Path) -> None:
    """Remove the plugins that `install` copied."""
    removed = _plugin.uninstall(folder)
    say(f"Removed the plugins from {folder}." if removed else f"{folder} holds no jondo plugins.")


@command.command()
def path() -> None:
    """Print the package's own folder of plugins, for VAMP_PATH."""
    click.echo(os.fsencode(_plugin.plugin_path()))
