"""A result in the key that a person names. The choice is kept among its options."""

from dataclasses import replace

from jondo._base.options import to_keywords, to_parameters
from jondo._document.result import Result

KEY_OPTIONS = ("tonic", "mode")


def chosen_key(result: Result) -> dict[str, object]:
    """The parts of the key that were named, and not found."""
    asked = {option: result.options.get(option, "auto") for option in KEY_OPTIONS}
    return {option: value for option, value in asked.items() if value != "auto"}


def with_key(result: Result, tonic: object = None, mode: object = None) -> Result:
    """What is None stays as it was asked for before."""
    if tonic is None and mode is None:
        return result
    asked = chosen_key(result)
    asked |= {
        name: it for name, it in zip(KEY_OPTIONS, (tonic, mode), strict=True) if it is not None
    }
    keywords = to_keywords(to_parameters(asked))
    options = result.options | {option: keywords[option] for option in KEY_OPTIONS}
    return with_key_found(replace(result, options=options))


def with_typed_key(saved: Result, draft: Result | None = None) -> Result:
    """A tonic or mode that neither the notes nor the draft give was chosen by a person."""
    found = with_key_found(saved)
    typed = {
        option: value
        for option in KEY_OPTIONS
        if (value := getattr(saved, option))
        not in (getattr(found, option), getattr(draft, option, None))
    }
    return replace(saved, options=with_key(saved, **typed).options)


def with_key_found(result: Result) -> Result:
    """With the parts of the key that no one named found from its notes."""
    tonic, mode = result._find_key(*result._chosen_key)
    return replace(result, tonic=tonic, mode=mode)
