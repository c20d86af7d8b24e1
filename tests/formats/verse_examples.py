"""Results whose verses, lines and words are stated, and not found."""

from dataclasses import replace

from formats.examples import make_result

from jondo._document.spans import Span


def with_form(result, verses=None, lines=None, words=()):
    """From rows of start, end and text. By default all of it is one verse and one line."""
    whole = [(0, result.duration)]
    rows = {"verses": verses or whole, "lines": lines or whole, "words": words}
    return replace(result, _layers={name: [Span(*it) for it in rows[name]] for name in rows})


def sung_words(text, name="", **keywords):
    """A note of 0.25 s for each dot after a word, on E and F by turns: "luna... ay".

    "-" is a note with no word, "," a rest, "/" ends a line with one, and "//" a verse.
    """
    rows, words, lines, verses, now = [], [], [], [], 0.0
    for verse in text.split("//"):
        first_line = len(lines)
        for line in verse.split("/"):
            first = len(words)
            for token in line.split():
                word = token.rstrip(".")
                count = {",": 0, "-": 1}.get(token, len(token) - len(word))
                if token not in ",-":
                    words.append((now, now + count / 4, word))
                rows += [
                    (now + at / 4, 0.25, 64 + (len(rows) + at) % 2, 0, -20) for at in range(count)
                ]
                now += count / 4 or 0.5
            if own := words[first:]:
                lines.append((own[0][0], own[-1][1], " ".join(it[2] for it in own)))
            now += 0.5
        verses.append((lines[first_line][0], lines[-1][1], "" if verses else name))
    result = make_result(rows, now, **keywords)
    chosen = result.options | {"tonic": "E", "mode": "phrygian"}
    return with_form(
        replace(result, tonic=4, mode="phrygian", options=chosen), verses, lines, words
    )
