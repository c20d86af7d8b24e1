"""Times in a recording, as people type and read them."""

import math
import numbers
import re
from contextlib import suppress

import jondo._core as _core
from jondo._base.errors import OptionError

_CLOCK = re.compile(r"(?:(?:(\d+):(?=[0-5]?\d:))?(\d+):(?=[0-5]?\d\b))?(\d+(?:[.,]\d*)?|\.\d+)")


def to_seconds(option: str, value: object) -> float:
    """For a number of seconds, or text such as "70", "1:10.5" or "1:02:03"."""
    seconds = math.nan
    if isinstance(value, str) and (match := _CLOCK.fullmatch(value.strip())):
        hours, minutes, rest = (float(part.replace(",", ".")) for part in match.groups("0"))
        seconds = 3600 * hours + 60 * minutes + rest
    elif isinstance(value, numbers.Real) and not isinstance(value, bool):
        with suppress(OverflowError):
            seconds = float(value)
    if not 0 <= seconds <= _core.MAX_HOURS * 3600:
        raise OptionError(
            f"{option} must be a time in seconds or as m:ss, from 0 to {_core.MAX_HOURS} hours, "
            f"not {value!r:.60}"
        )
    return seconds
