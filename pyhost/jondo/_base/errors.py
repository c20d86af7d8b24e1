"""Everything that a user can cause. Each message is one line that names the file and the cause."""


class JondoError(Exception):
    """The base of every error that jondo raises."""


class AudioError(JondoError):
    """A recording is missing, cannot be decoded, or is past a limit."""


class FormatError(JondoError):
    """A pitch, note or result file cannot be read, or is ambiguous."""


class UnknownInputError(AudioError, FormatError):
    """A text or MIDI file, given in place of a recording, holds no usable transcription."""


class OptionError(JondoError, ValueError):
    """An option is unknown or out of range."""


class OutputError(JondoError):
    """A file cannot be written."""


class MissingExtraError(JondoError, ImportError):
    """An optional package or program is needed and absent."""


class JondoWarning(UserWarning):
    """The work went on, but not on all that was given: a truncated file, say."""
