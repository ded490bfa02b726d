"""A sensor's readings as a file."""

import csv
import io

import numpy as np

from geomodel.tables.formulas import guarded
from portal.sensors.models import Sensor
from portal.sensors.spans import read_whole

# What a spreadsheet holds.
_MOST_ROWS = 1_048_575


def as_csv(sensor: Sensor, start_us: int, end_us: int) -> bytes:
    series = read_whole(sensor, start_us, end_us, _MOST_ROWS)
    times = np.datetime_as_string(series.times_us.astype("datetime64[us]"), timezone="UTC")
    writer = csv.writer(text := io.StringIO())
    writer.writerow(["time", guarded(f"{sensor.code} [{sensor.unit}]".removesuffix(" []"))])
    writer.writerows(zip(times.tolist(), series.values.tolist(), strict=True))
    return text.getvalue().encode("utf-8-sig")
