"""Sensor data: logger files in, compact chunks and chart-sized series out.

The names in `__all__` are the public interface. Everything in the modules is internal.
"""

from monitoring.files import read_readings
from monitoring.series import Channel, Recording, Series

__all__ = ["Channel", "Recording", "Series", "read_readings"]
