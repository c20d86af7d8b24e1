"""The three-way merge of a text, line by line."""

from collections import Counter
from collections.abc import Iterator, Sequence
from difflib import SequenceMatcher

Lines = Sequence[str]
Link = tuple[int, int]  # the indices of an old and a new line that have words in common


def _sharing_words(old: Lines, new: Lines, before: range, after: range) -> Iterator[Link]:
    a, b = (
        [(at, word) for at in own for word in it[at].split()]
        for it, own in ((old, before), (new, after))
    )
    matcher = SequenceMatcher(None, [word for _, word in a], [word for _, word in b])
    blocks = [it[1:] for it in matcher.get_opcodes() if it[2] - it[1] == it[4] - it[3]]
    # The longest match may be with a repeat, where word for word would do better.
    in_place = sum(one[1] == other[1] for one, other in zip(a, b, strict=False))
    if len(a) == len(b) and in_place >= sum(it.size for it in matcher.get_matching_blocks()):
        blocks = [(0, len(a), 0, len(b))]
    for first, last, start, end in blocks:
        yield from ((i, j) for (i, _), (j, _) in zip(a[first:last], b[start:end], strict=True))


def _links(old: Lines, new: Lines) -> Iterator[Link]:
    """Cante repeats its lines, so those that each text has only once are matched first."""
    counts = Counter(old) | Counter(new)
    a, b = ([line if counts[line] == 1 else object() for line in it] for it in (old, new))
    for _, first, last, start, end in SequenceMatcher(None, a, b).get_opcodes():
        while first < last and start < end and old[first] == new[start]:
            yield first, start
            first, start = first + 1, start + 1
        while first < last and start < end and old[last - 1] == new[end - 1]:
            last, end = last - 1, end - 1
            yield last, end
        yield from _sharing_words(old, new, range(first, last), range(start, end))


def _pairs(old: Lines, new: Lines) -> Iterator[tuple[range, range]]:
    """Which lines became which. Lines that have passed words to each other stay together."""
    linked: list[tuple[range, range]] = []
    for i, j in sorted({*_links(old, new)}):
        is_joined = linked and (i in linked[-1][0] or j in linked[-1][1])
        first, start = (it.start for it in linked.pop()) if is_joined else (i, j)
        linked.append((range(first, i + 1), range(start, j + 1)))
    first = start = 0
    for before, after in [*linked, (range(len(old), len(old)), range(len(new), len(new)))]:
        gone, come = range(first, before.start), range(start, after.start)
        if len(gone) == len(come):
            yield from ((gone[at : at + 1], come[at : at + 1]) for at in range(len(gone)))
        else:
            yield gone, come
        yield before, after
        first, start = before.stop, after.stop


def merged_lines(old: Lines, edited: Lines, new: Lines) -> tuple[list[tuple[int, str]], bool]:
    """`new`, with what `edited` changed in the lines that `new` left alone.

    Each line comes after the index in `new` of the one that it stands for or before. Also gives
    whether an edit had to yield.
    """
    places = {-1: -1, len(old): len(new)}
    places |= {a[0]: b[0] for a, b in _pairs(old, new) if len(a) == len(b) == 1}
    lines, done, has_yielded = [], 0, False
    for before, after in _pairs(old, edited):
        was, typed = [old[at] for at in before], [edited[at] for at in after]
        if was == typed:
            continue
        # Lines that were put in need the two beside them to be still together.
        held = before or range(before.start - 1, before.start + 1)
        start = places.get(held[0], len(new)) + (not before)
        is_together = all(places.get(at) == start + at - before.start for at in held)
        if is_together and list(new[start : start + len(was)]) == was:
            lines += [*enumerate(new[done:start], done), *((start, line) for line in typed)]
            done = start + len(was)
        else:
            has_yielded |= any(line not in new for line in typed)
    return [*lines, *enumerate(new[done:], done)], has_yielded
