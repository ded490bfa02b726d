"""How long tasks say how far they are."""

from collections.abc import Callable

Progress = Callable[[float, str], None]
"""Called with the share done, from 0 to 1, and what is being done."""


def silent(share: float, step: str) -> None:
    """The `Progress` of a caller that does not want any."""


def stage(progress: Progress, start: float, end: float) -> Progress:
    """Return a `Progress` whose whole run fills `start` to `end` of another."""
    return lambda share, step: progress(start + share * (end - start), step)
