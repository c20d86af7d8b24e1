"""Keyword options, checked against the core's table of parameters."""

import numbers
from collections.abc import Mapping

import numpy as np

import jondo._core as _core
from jondo._base.errors import OptionError
from jondo._base.note_names import to_pitch_class

OptionValue = str | bool | float

PARAMETERS = {p.identifier.replace("-", "_"): p for p in _core.parameters()}


def _tidy(value: float) -> float:
    """0.05 for the float32 nearest to 0.05."""
    return float(f"{value:.7g}")


def _number(parameter: _core.Parameter, value: object) -> float:
    name = parameter.identifier
    names = parameter.value_names
    if isinstance(value, str) and value.lower() in names:
        return names.index(value.lower())
    if name == "tonic":  # A number is a pitch class, and not a place in the list, where 0 is auto.
        return names.index("C") + to_pitch_class(name, value)
    number = float(value) if isinstance(value, numbers.Real | np.bool_) else float("nan")
    if names:
        if number not in range(len(names)):
            raise OptionError(f"{name} must be one of {', '.join(names)}, not {value!r}")
    elif parameter.is_switch:
        if number not in (0, 1):
            raise OptionError(f"{name} must be true or false, not {value!r}")
    elif not (parameter.lowest_manual and number == 0):
        low, high = _tidy(parameter.lowest_manual or parameter.minimum), _tidy(parameter.maximum)
        if not low <= _tidy(number) <= high:
            automatic = "0 (automatic) or " if parameter.lowest_manual else ""
            limits = f"{automatic}from {low:g} to {high:g} {parameter.unit}".rstrip()
            raise OptionError(f"{name} must be {limits}, not {value!r}")
    return number


def to_parameters(options: Mapping[str, object]) -> dict[str, float]:
    """The core's value for every parameter, by identifier. None stands for the default."""
    values = {p.identifier: p.default for p in PARAMETERS.values()}
    for keyword, value in options.items():
        if keyword not in PARAMETERS:
            raise OptionError(f"unknown option {keyword!r}: choose from {', '.join(PARAMETERS)}")
        if value is not None:
            values[PARAMETERS[keyword].identifier] = _number(PARAMETERS[keyword], value)
    try:
        _core.resolve(values)
    except ValueError as error:
        raise OptionError(str(error)) from None
    return values


def to_keywords(values: Mapping[str, float]) -> dict[str, OptionValue]:
    """The reverse: keywords as a person would write them."""
    keywords: dict[str, OptionValue] = {}
    for keyword, parameter in PARAMETERS.items():
        value = values[parameter.identifier]
        if parameter.value_names:
            keywords[keyword] = parameter.value_names[int(value)]
        else:
            keywords[keyword] = bool(value) if parameter.is_switch else _tidy(value)
    return keywords
