"""The error tree. Every message names the file or value, the cause and the remedy."""

from typing import ClassVar


class LithospanError(Exception):
    """The root of every error raised on purpose. `code` is stable; the message may change."""

    code: ClassVar[str] = "error"


class UnreadableFile(LithospanError):
    """A file cannot be opened or parsed."""

    code = "unreadable_file"


class EmptyFile(UnreadableFile):
    code = "empty_file"


class TruncatedFile(UnreadableFile):
    code = "truncated_file"


class WrongKindOfFile(UnreadableFile):
    code = "wrong_kind_of_file"


class UnsupportedVersion(UnreadableFile):
    """A stored file was written by a newer release."""

    code = "unsupported_version"


class UnusableData(LithospanError):
    """A file was read, but does not hold what the task needs."""

    code = "unusable_data"


class NeedsAnswer(LithospanError):
    """The input leaves something open that only the user can settle."""

    code = "needs_answer"


class MissingCrs(NeedsAnswer):
    code = "missing_crs"


class OutsideCrs(NeedsAnswer):
    """Coordinates lie far from where their coordinate system is used."""

    code = "outside_crs"


class AmbiguousNumbers(NeedsAnswer):
    code = "ambiguous_numbers"


class AmbiguousDates(NeedsAnswer):
    code = "ambiguous_dates"


class AmbiguousTimezone(NeedsAnswer):
    code = "ambiguous_timezone"


class MissingClock(NeedsAnswer):
    code = "missing_clock"


class InvalidOption(LithospanError):
    """An argument has a value that cannot be used."""

    code = "invalid_option"


class LimitExceeded(LithospanError):
    code = "limit_exceeded"


class UnwritableOutput(LithospanError):
    code = "unwritable_output"


class BrokenInstallation(LithospanError):
    """Something that the installation should have provided is missing."""

    code = "broken_installation"
