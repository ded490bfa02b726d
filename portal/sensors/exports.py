"""A sensor's readings as a file."""

import csv
import io

import numpy as np

from geomodel.core.errors import LimitExceeded
from geomodel.tables.formulas import guarded
from portal.sensors.models import Sensor
from portal.sensors.storage import read_span

# What a spreadsheet holds.
_MOST_ROWS = 1_048_575


def as_csv(sensor: Sensor, start_us: int, end_us: int) -> bytes:
    span = read_span(sensor, start_us, end_us, _MOST_ROWS)
    if span.count > _MOST_ROWS:
        raise LimitExceeded(
            f"The span has {span.count:,} readings, and a file takes {_MOST_ROWS:,}. Shorten it."
        )
    times = np.datetime_as_string(span.series.times_us.astype("datetime64[us]"), timezone="UTC")
    writer = csv.writer(text := io.StringIO())
    writer.writerow(["time", guarded(f"{sensor.code} [{sensor.unit}]".removesuffix(" []"))])
    writer.writerows(zip(times.tolist(), span.series.values.tolist(), strict=True))
    return text.getvalue().encode("utf-8-sig")
