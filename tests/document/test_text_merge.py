"""A changed lyrics file, against what a person has made of its earlier text."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from jondo._document.text_merge import merged_lines
from jondo._formats.lyrics import check_lyrics, with_edits

TEXTS = st.text("abcd ", max_size=8)


def merged(*texts):
    """Each letter is a line, and a space an empty one."""
    lines, has_yielded = merged_lines(*map(list, texts))
    return "".join(line for _, line in lines), has_yielded


@pytest.mark.parametrize(
    ("old", "edited", "new", "expected", "has_yielded"),
    [
        ("abc", "Abc", "aBc", "ABc", False),
        ("aab", "Aab", "aXb", "AXb", False),  # a repeated line
        ("abab", "abAb", "Xbab", "XbAb", False),
        ("abc", "aXYc", "zabC", "zaXYC", False),  # a split
        ("abc", "Xc", "abcd", "Xcd", False),  # a join
        ("abc", "ab c", "aBc", "aB c", False),  # a new verse
        ("ab c", "abc", "Ab c", "Abc", False),
        ("abc", "Abc", "Abc", "Abc", False),  # both have made the same change
        ("ab", "aXb", "aXb", "aXb", False),
        ("aab", "ab", "ab", "ab", False),
        ("abc", "AbC", "Xbc", "XbC", True),
        ("abc", "Xc", "aBc", "aBc", True),
        ("abc", "aBc", "xyzw", "xyzw", True),
    ],
)
def test_both_changes_count_and_the_file_wins_a_line(old, edited, new, expected, has_yielded):
    assert merged(old, edited, new) == (expected, has_yielded)


@pytest.mark.parametrize(
    ("old", "edited", "new", "expected"),
    [
        ("a b/c d", "a/b/c D", "a b/c X", "a/b/c X"),  # a split, beside a line that yields
        ("a b/c d", "a/b c d", "a b/c X", "a b/c X"),  # a word that went to the next line
        ("a b/c/d e", "a/b/c d e", "a b/c/d X", "a/b/c/d X"),  # a split and a join
        ("a b c", "a b/C", "a X c", "a X c"),  # a line that is all retyped
        ("a b c/a b c", "a B c/a b c", "a b c/a b X", "a B c/a b X"),
        ("a b/c d/a b/c d", "A b/c d/a b/c D", "a b/X d/a b/c d", "A b/X d/a b/c D"),
    ],
)
def test_no_word_is_lost_or_doubled(old, edited, new, expected):
    lines, _ = merged_lines(*(text.split("/") for text in (old, edited, new)))
    assert "/".join(line for _, line in lines) == expected


@given(TEXTS, TEXTS)
def test_a_change_on_one_side_or_the_same_on_both_is_the_outcome(old, other):
    for edited, new in ((old, other), (other, old), (other, other)):
        assert merged(old, edited, new) == (other, False)


def test_warnings_still_name_the_lines_of_the_file():
    lyrics = check_lyrics(["", "la luna sale", "", "", "al río"])
    merged, _ = with_edits(lyrics, "la luna sale\n\nal mar", "la luna\nsale\n\nal mar")
    assert (merged.lines, merged.numbers) == (["la luna", "sale", "al río"], (2, 2, 5))
