"""Sensor data: reading loggers' files, and finding modes and changes in what they hold.

The names in `__all__` are the public interface. Everything in the modules is internal.
"""

from monitoring.files import read_readings
from monitoring.modes import Mode, identify_modes
from monitoring.novelty import Novelty, detect_novelty
from monitoring.series import Channel, Recording, Series

__all__ = [
    "Channel",
    "Mode",
    "Novelty",
    "Recording",
    "Series",
    "detect_novelty",
    "identify_modes",
    "read_readings",
]
