from datetime import datetime
from functools import partial
from typing import IO

from geomodel.core.errors import UnusableData
from geomodel.core.report import Report, counted
from monitoring.layouts import holds_readings, is_workbook_of_readings
from monitoring.series import Channel, Recording, to_datetime, to_microseconds
from monitoring.tdms import is_tdms
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work
from portal.projects import changes
from portal.sensors import services, storage
from portal.sensors.kinds import guess_kind
from portal.sensors.models import Chunk, Sensor
from portal.sensors.work import read_recording

# A workbook has to be read whole to be told, and this is done while the sender waits.
_MOST_PEEKED_BYTES = 8 << 20
_PASSED_ON = ("rate_hz", "day_first", "decimal", "encoding")


@register
class ImportReadings(Kind[Recording]):
    name = "readings"

    def claims(self, file: IO[bytes]) -> bool:
        """Any other workbook is taken for boreholes."""
        content = file.read(_MOST_PEEKED_BYTES + 1)
        return len(content) <= _MOST_PEEKED_BYTES and is_workbook_of_readings(content)

    def recognises(self, start: bytes, text: str) -> bool:
        return is_tdms(start) or holds_readings(text)

    def prepare(self, job: Job) -> Work[Recording]:
        start = job.options.get("start")
        return partial(
            read_recording,
            start_us=to_microseconds(datetime.fromisoformat(start)) if start else None,
            timezone=job.options.get("timezone") or job.project.time_zone,
            **{name: job.options.get(name) for name in _PASSED_ON},
        )

    def publish(self, job: Job, result: Recording) -> Published:
        report, sensors, fresh = Report(list(result.problems)), [], 0
        for channel in result.channels:
            sensors.append(_sensor_for(job, channel))
            fresh += _store(sensors[-1], channel, report)
        title = f"{counted(fresh, 'reading')} of {counted(len(sensors), 'sensor')}"
        changes.record(job.project, job.created_by, "imported", Chunk, title)
        ends = [c.series.times_us[end] for c in result.channels if len(c.series) for end in (0, -1)]
        made = {
            "sensors": [str(sensor.id) for sensor in sensors],
            "start": to_datetime(min(ends)).isoformat(),
            "end": to_datetime(max(ends)).isoformat(),
        }
        return Published(f"Stored {title}.", report.problems, made)


def _store(sensor: Sensor, channel: Channel, report: Report) -> int:
    """Return how many readings were new."""
    known = [to_microseconds(time) for time in (sensor.first_at, sensor.latest_at) if time]
    stored = storage.store(sensor, channel.series.times_us, channel.series.values)
    if known and (among := len(stored.fresh.between(*known))):
        report.warn(
            channel.name,
            f"{counted(among, 'reading')} went in between those that this sensor had. If the file "
            "is of another sensor, or in another time zone, delete that span and import it anew.",
        )
    if repeated := stored.tally["duplicates"]:
        report.info(channel.name, f"Already stored: {counted(repeated, 'reading')}.")
    if differing := stored.tally["conflicts"]:
        lost = counted(differing, "reading")
        report.error(channel.name, f"Left out, as their times already have another value: {lost}.")
    return len(stored.fresh)


def _sensor_for(job: Job, channel: Channel) -> Sensor:
    values = {"code": channel.name, "unit": channel.unit}
    for name, text in values.items():
        if len(text) > getattr(Sensor, name).field.max_length:
            raise UnusableData(f"{job}: the heading '{text[:60]}…' is too long. Shorten it.")
    sensor = job.project.sensors.filter(code=channel.name).first()
    if sensor is None:
        kind = guess_kind(channel.name, channel.unit)
        return services.create_sensor(job.project, job.created_by, kind=kind, **values)
    if channel.unit and sensor.unit and channel.unit != sensor.unit:
        raise UnusableData(
            f"{job}: '{channel.name}' is in {channel.unit}, but the sensor measures in "
            f"{sensor.unit}, so nothing was stored. Change the heading or the sensor's unit."
        )
    return sensor
