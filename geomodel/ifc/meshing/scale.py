"""How finely curves are divided, and what our own meshing declines."""

import math
from dataclasses import dataclass

MOST_SAG_M = 0.002
"""How far a chord may lie from its curve."""

# A circle has at least 32 sides, or 24 if it is as thin as a bolt or a reinforcing bar.
_STEP, _THIN_STEP, _THIN_RADIUS_M = math.tau / 32, math.tau / 24, 0.025
_MOST_STEPS = 2000


class Unsupported(Exception):
    """The item is of a kind, or has a fault, that is left to OpenCASCADE."""


@dataclass(frozen=True, slots=True)
class Scale:
    """The size of a file's units of length and of angle."""

    metres: float
    radians: float

    @property
    def hair(self) -> float:
        """A length too small to matter, in the file's unit."""
        return 1e-6 / self.metres

    def steps(self, radius: float, angle: float) -> int:
        """Return the number of chords for an arc, given in the file's unit and in radians."""
        radius_m = radius * self.metres
        step = _THIN_STEP if radius_m < _THIN_RADIUS_M else _STEP
        if radius_m > MOST_SAG_M:
            step = min(step, 2 * math.acos(1 - MOST_SAG_M / radius_m))
        return min(max(1, math.ceil(abs(angle) / max(step, 1e-9) - 0.01)), _MOST_STEPS)
