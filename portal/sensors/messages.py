"""Readings on their way to browsers."""

import logging
from collections.abc import Mapping
from uuid import UUID

import numpy as np
import orjson
from asgiref.sync import async_to_sync
from channels.layers import get_channel_layer

from monitoring.series import Series
from monitoring.thinning import bucket_for, keep_extremes

logger = logging.getLogger(__name__)

MOST_POINTS = 2_000
"""For each sensor in one message. Of more than this, the peaks are sent."""


def group_of(project_id: UUID) -> str:
    return f"readings.{project_id}"


def as_lists(series: Series) -> dict[str, list[float]]:
    """Return readings as JSON has them, with times in seconds since 1970."""
    return {"times": (series.times_us / 1e6).tolist(), "values": series.values.tolist()}


def readings_message(by_sensor: Mapping[UUID, Series], replay_id: UUID | None = None) -> str:
    fitted = {sensor_id: _fitted(each) for sensor_id, each in by_sensor.items()}
    series = [
        {
            "sensor_id": key,
            "times": each.times_us / 1e6,
            "values": np.ascontiguousarray(each.values),
        }
        for key, each in fitted.items()
    ]
    message = {"type": "readings", "replay_id": replay_id, "series": series}
    return orjson.dumps(message, option=orjson.OPT_SERIALIZE_NUMPY).decode()


def broadcast(project_id: UUID, by_sensor: Mapping[UUID, Series]) -> None:
    message = {"type": "readings", "text": readings_message(by_sensor)}
    try:
        async_to_sync(get_channel_layer().group_send)(group_of(project_id), message)
    except Exception as error:
        logger.error("Readings were stored, but could not be sent to browsers: %r", error)


def _fitted(series: Series) -> Series:
    if len(series) <= MOST_POINTS:
        return series
    length_us = int(series.times_us[-1] - series.times_us[0])
    peaks = keep_extremes(series[:-1], bucket_for(length_us, MOST_POINTS - 1))
    # The last is the sensor's present value, whether or not it is a peak.
    return Series.joined([peaks, series[-1:]])
