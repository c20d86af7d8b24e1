"""The output folder: what each input still needs there, and putting it in place."""

import os
from contextlib import suppress
from pathlib import Path

from jondo._base.atomic import part_beside, writing
from jondo._base.errors import JondoError, OutputError
from jondo._batch import recipe
from jondo._batch.corrections import HOLDERS, find_correction
from jondo._batch.item import Item, Request
from jondo._batch.job import Job, Made
from jondo._batch.leftovers import leftovers, unfollowed
from jondo._batch.plan import KEYWORDS, correction_for, is_recording, work_for
from jondo._library.database import RecordError
from jondo._library.identity import Identity
from jondo._library.names import choose_names
from jondo._library.origin import NOTES
from jondo._library.outputs import Output, outputs_of
from jondo._library.record import Record, Written
from jondo._library.renames import Renames, was_renamed
from jondo._library.walk import Input
from jondo._render import FORMATS


def _inode(path: Path) -> object:
    try:
        status = path.stat()
    except (OSError, ValueError):
        return path
    return (status.st_dev, status.st_ino) if status.st_ino else os.path.realpath(path)


class Folder:
    def __init__(self, record: Record, request: Request, inputs: list[Input]) -> None:
        self._record, self._request = record, request
        items = {it: Item.of(it) for it in inputs}
        self.items = list(items.values())
        read = [path for it in self.items for path in (it.file.path, it.recording.path)]
        read += [request.options[key] for key in KEYWORDS.values() if key in request.options]
        self._inputs = {_inode(path) for path in read}
        self._analysis = recipe.of_analysis(request.analysis)
        for item in self.items:
            if item.lacks_sound:
                self._find_recording(item)
        names = choose_names(
            inputs,
            lambda it, name: self._rival(items[it], name),
            lambda it, name: any(map(items[it].file.is_same_recording, record.owners(name))),
        )
        self._renames = Renames(record, names.values())
        for it, name in names.items():
            items[it].name = name

    def _find_recording(self, item: Item) -> None:
        """Notes alone belong with the results of the same name."""
        outputs = outputs_of(self._record, item.input.stem).values()
        is_ours = any(_inode(it.path) == _inode(item.file.path) for it in outputs)
        for owner in self._record.owners(item.input.stem):
            if is_ours or is_recording(owner):
                now = Identity.of(owner.path)
                item.recording = now if now.content == owner.content else owner

    def _rival(self, item: Item, name: str) -> Path | None:
        ours = item.recording
        for owner in self._record.owners(name):
            is_ours = owner.is_same_recording(ours) or was_renamed(owner, ours)
            if not is_ours and (is_recording(owner) or not is_recording(ours)):
                return owner.path
        return None

    def _recipe(self, item: Item, format: str) -> str:
        return recipe.digest(
            *(recipe.build(), format, self._analysis),
            {part: source.digest for part, source in item.correction.origin.sources.items()},
            *(item.file.content, item.file.modified_ns, item.recording.content),
            {switch: self._request.switches[switch] for switch in FORMATS[format].switches},
            # JSON says where the recording is, and others have its name for a title.
            item.recording.path if format == "json" else item.recording.path.name,
        )

    def _is_held(self, item: Item, output: Output) -> bool:
        """Whether it was made from a person's work, which this run has not been given."""
        correction = item.correction
        if self._request.force or not output.history:
            return False
        if not (written := output.written) or not written.origin:
            return False
        if not correction.origin or correction.is_inherited:
            return True
        lacking = written.origin.sources.keys() - correction.origin.sources.keys()
        if any(part == NOTES or output.format in HOLDERS[part] for part in lacking):
            return True
        # It may be the only copy of a curve or of marks, which a part would cut short.
        is_read = output.path in (*correction.files.values(), correction.base)
        start, end = written.excerpt
        asked = self._request.analysis
        return is_read and ((asked.start or 0) > start or (asked.end or end) < end)

    def _needs(self, item: Item, output: Output) -> bool:
        if _inode(output.path) in self._inputs:
            item.warnings.append(f"{output.path}: is an input, so it is kept")
            return False
        if self._request.force or output.digest is None:
            return True
        if output.path in item.correction.files.values() and not output.written:
            return False
        if output.is_foreign and output.format in item.correction.edits:
            return False
        if output.is_edited:
            if output.format not in item.correction.edits:
                item.warnings.append(_edited(output, "but the other formats lack its changes"))
            item.summary = item.summary or output.history[0].summary | {"corrected": 1}
            return False
        wanted = (output.digest, self._recipe(item, output.format))
        done = next((row for row in output.history if (row.digest, row.recipe) == wanted), None)
        if kept := output.written if self._is_held(item, output) else done:
            item.summary = kept.summary
        return kept is None

    def _warn_of_held(self, item: Item, outputs: list[Output]) -> None:
        if held := [it for it in outputs if self._is_held(item, it)]:
            item.warnings.append(
                f"{', '.join(str(it.path) for it in held)}: made from the corrections in "
                f"{held[0].history[0].origin}, and so kept; give that again, or --force to "
                "discard them"
            )

    def _plan(self, item: Item) -> Job | None:
        if not item.is_result and (old := self._renames.follow(item.recording, item.name)):
            item.remarks.append(
                f"{item.input.given}: was renamed, so its results go from {old} to {item.name}"
            )
        outputs = outputs_of(self._record, item.name)
        with writing(self._record.folder / item.name):
            item.correction = correction_for(item, self._request, outputs)
        item.warnings += [_edited(outputs[it], fate) for it, fate in item.correction.edits.items()]
        for other in self._renames.other_names(item.recording, item.name):
            with suppress(OutputError):
                theirs = find_correction(
                    outputs_of(self._record, other), item.recording, {}, set(KEYWORDS)
                )
                item.warnings += unfollowed(theirs, item.correction)
        asked = [outputs[format] for format in self._request.formats]
        for output in list(asked):
            try:
                if self._needs(item, output):
                    item.parts[output.format] = part_beside(output.path.absolute())
            except OutputError as error:
                item.errors.append(str(error))
                asked.remove(output)
        self._warn_of_held(item, asked)
        if not item.parts:
            return None
        item.warnings += [f"{path}: {what}" for path, what in item.correction.amiss.items()]
        path, work = work_for(item, self._request)
        return Job(path, work, item.parts, self._request.switches, recipe.build())

    def plan(self, item: Item) -> Job | None:
        """None if the item needs nothing."""
        try:
            job = self._plan(item)
        except RecordError:
            raise
        except JondoError as error:
            item.errors.append(str(error))
            item.parts, job = {}, None
        item.is_waiting = job is not None
        return job

    def _may_replace(self, item: Item, output: Output, new: str) -> bool:
        """Asked again at the last moment: the user, or another run, may have been here since."""
        if self._request.force or output.digest in (None, new):
            return True
        if output.is_foreign:
            raise OutputError(f"{output.path}: is not jondo's, so it is kept; --force replaces it")
        if output.is_edited:
            item.warnings.append(_edited(output, "but the other formats lack it: run again"))
        self._warn_of_held(item, [output])
        return not (output.is_edited or self._is_held(item, output))

    def _put(self, item: Item, output: Output, digest: str) -> None:
        with writing(output.path):
            if self._may_replace(item, output, digest):
                made_by = self._recipe(item, output.format)
                summary = item.summary | {"made_ns": item.parts[output.format].stat().st_mtime_ns}
                written = Written(digest, made_by, summary, item.correction.origin)
                self._record.add(output.file, written, item.name, item.recording)
                self._record.commit()
                item.parts[output.format].replace(output.path)
                item.written.append(output.path)

    def _put_all(self, item: Item, digests: dict[str, str]) -> None:
        if rival := self._rival(item, item.name):
            item.errors.append(f"{item.input.given}: {rival} has just taken its name: run again")
            return
        outputs = outputs_of(self._record, item.name)
        for format, digest in digests.items():
            try:
                self._put(item, outputs[format], digest)
            except RecordError:
                raise
            except OutputError as error:
                item.errors.append(str(error))

    def deliver(self, item: Item, made: Made) -> None:
        """Give a job's parts their names."""
        for format, error in made.errors.items():
            path = self._record.folder / (item.name + FORMATS[format].suffix)
            item.errors.append(error.replace(str(item.parts[format]), str(path)))
        if not made.digests:
            return
        try:
            with self._record.locked():
                self._put_all(item, made.digests)
        except OutputError as error:
            item.errors.append(f"{item.input.given}: {error}")
        with suppress(OutputError):
            others = [
                it
                for it in (outputs_of(self._record, item.name).values() if item.written else ())
                if it.format not in (*self._request.formats, *item.correction.edits)
                and it.exists
                and _inode(it.path) not in self._inputs
            ]
            item.warnings += leftovers(others, item.summary, item.correction.origin)


def _edited(output: Output, fate: str) -> str:
    return f"{output.path}: has been edited, so it is kept, {fate}"
