"""From what a logger sends to what its sensor measures."""

from dataclasses import dataclass

import numpy as np

from monitoring.series import Series

_LARGEST = float(np.finfo(np.float64).max)


@dataclass(frozen=True, slots=True)
class Calibration:
    """The measured value is scale × (sent - baseline) + offset."""

    scale: float = 1
    offset: float = 0
    baseline: float = 0

    @property
    def changes_values(self) -> bool:
        return (self.scale, self.offset, self.baseline) != (1, 0, 0)

    def of(self, sent: Series) -> Series:
        if not self.changes_values:
            return sent
        with np.errstate(over="ignore"):
            values = self.scale * (sent.values - self.baseline) + self.offset
        return Series(sent.times_us, values.clip(-_LARGEST, _LARGEST))

    def of_value(self, sent: float) -> float:
        return float(self.of(Series(np.zeros(1, np.int64), np.array([sent]))).values[0])
