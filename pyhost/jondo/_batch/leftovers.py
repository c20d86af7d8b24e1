"""Warnings of files that a run leaves alone, and that disagree with what it writes."""

from collections.abc import Iterator

from jondo._batch.corrections import HOLDERS, Correction
from jondo._batch.plan import KEYWORDS
from jondo._library.origin import NOTES, Origin
from jondo._library.outputs import Output
from jondo._library.record import Summary


def _is_outdated(output: Output, summary: Summary, origin: Origin) -> bool:
    if not output.history or not (written := output.written):
        return False
    if output.format == "f0":
        return bool(written.summary.get("pitch_digest") != summary["pitch_digest"])
    if origin and origin.sources == written.origin.sources:  # A note file rounds the times.
        return bool(written.summary["notes"] != summary["notes"])
    return bool(written.summary.get("notes_digest") != summary["notes_digest"])


def leftovers(others: list[Output], summary: Summary, origin: Origin) -> Iterator[str]:
    """`summary` and `origin` are those of the new files."""
    old = [it for it in others if _is_outdated(it, summary, origin)]
    if corrected := [it for it in old if it.history[0].origin and not origin]:
        yield (
            f"{', '.join(str(it.path) for it in corrected)}: made from the corrections in "
            f"{corrected[0].history[0].origin}, which the new files lack: give that again"
        )
    if old := [it for it in old if it not in corrected]:
        yield (
            f"{', '.join(str(it.path) for it in old)}: left from an earlier run, with another "
            f"transcription; add -f {','.join(it.format for it in old)} to bring "
            f"{'them' if old[1:] else 'it'} up to date"
        )
    for it in others:
        if it.is_edited:
            yield f"{it.path}: has been edited, and the new files lack its changes"
        elif it.is_foreign and it.format in HOLDERS[NOTES]:
            yield f"{it.path}: is not jondo's, so its notes are not used; --notes would use them"


def unfollowed(theirs: Correction, ours: Correction) -> Iterator[str]:
    """`theirs` lies under another name of the same recording."""
    # Notes that are only carried on from a curve go with that curve.
    met = {*ours.files, *ours.origin.sources} | ({NOTES} - theirs.origin.sources.keys())
    for part in sorted(theirs.files.keys() - met)[:1]:
        yield (
            f"{theirs.files[part]}: has corrections of this recording, which its results under "
            f"another name lack; give it to --{KEYWORDS[part]}"
        )
