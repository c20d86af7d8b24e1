"""jondo plugin: put the Vamp plugins where hosts find them."""

import os
import unicodedata
from pathlib import Path

import click

import jondo._core as _core
import jondo._plugin as _plugin
import jondo._templates as _templates
from jondo._base.errors import JondoError, OutputError
from jondo._cli.messages import FAILED, say

_folder_option = click.option(
    "--folder",
    type=click.Path(path_type=Path, readable=False),
    help="The folder of plugins; no other is then touched.  "
    "[default: the one that hosts search on this system]",
)


@click.group("plugin")
def command() -> None:
    """Install the plugins for Sonic Visualiser and other hosts."""


@command.command()
@_folder_option
def install(folder: Path | None) -> None:
    """Copy the plugins and their session templates to where hosts look, or upgrade them."""
    target = folder or _plugin.host_folder()
    kept = [] if folder else _plugin.changed_templates(target)
    _plugin.install(target)
    say(f"Installed the plugins in {target}. A host that is open sees them once restarted.")
    if not _plugin.is_searched(target):
        say(f"Warning: hosts may not look there unless VAMP_PATH includes {target}.")
    if folder:
        say(f"For Sonic Visualiser's templates, copy its .svt files to {_templates.user_folder()}.")
        return
    try:
        _templates.install(target, kept)
    except OutputError as error:  # the plugins work without them
        say(f"Warning: the session templates are not in place: {error}")
        return
    for template in kept:
        say(f"Kept {template}, which has been changed. For jondo's, delete it and run this again.")
    say("In Sonic Visualiser, open a recording and choose File > Apply Session Template > jondo.")


@command.command()
@_folder_option
def uninstall(folder: Path | None) -> None:
    """Remove the plugins and the templates that `install` copied."""
    target = folder or _plugin.host_folder()
    kept = [] if folder else _plugin.changed_templates(target)
    removed = _plugin.uninstall(target)
    say(f"Removed the plugins from {target}." if removed else f"{target} holds no jondo plugins.")
    if not folder:
        _templates.uninstall(kept)
    for template in kept:
        say(f"Kept {template}, which has been changed.")


@command.command()
def path() -> None:
    """Print the package's own folder of plugins, for VAMP_PATH."""
    folder = _plugin.plugin_path()
    # A path is text on Windows, and elsewhere any bytes.
    click.echo(folder if os.name == "nt" else os.fsencode(folder))


@command.command("add-model")
@click.argument("file", type=click.Path(path_type=Path, readable=False))
@click.option("--name", help="What hosts call it.  [default: the file's name]")
@click.option("--replace", is_flag=True, help="Replace another model of that name.")
def add_model(file: Path, name: str | None, replace: bool) -> None:
    """Offer a model from `jondo learn` as a program of the plugins."""
    from jondo._transcription.models import find_model

    model = find_model(file)
    # macOS keeps an accent apart from its letter.
    name = unicodedata.normalize("NFC", model.name if name is None else name)
    copy = _plugin.add_model(name, model.weights, replace)
    say(f"Copied the model to {copy}. Restart the host, and choose the program {name}.")


@command.command()
def models() -> None:
    """List the models that the plugins offer, and check each file."""
    from jondo._transcription.models import find_model

    all_sound = True
    for name in _core.built_in_models():
        click.echo(f"{name}\tbuilt in")
    for name, file in _core.user_models().items():
        try:
            _plugin.check_name_is_free(file)
            find_model(file)
        except JondoError as error:
            say(str(error))
            all_sound = False
        else:
            click.echo(f"{name}\t{click.format_filename(file)}")
    say(f"Your own models go in {_plugin.model_folder()}.")
    if not all_sound:
        raise click.exceptions.Exit(FAILED)
