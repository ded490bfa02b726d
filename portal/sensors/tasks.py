from datetime import datetime
from functools import partial
from typing import IO

from geomodel.core.crs import metres_per_unit
from geomodel.core.report import Report, counted
from geomodel.tables.text import wide_encoding
from monitoring.layouts import holds_readings, is_workbook_of_readings
from monitoring.lists import Listed, lists_sensors
from monitoring.series import Channel, Recording, to_datetime, to_microseconds
from monitoring.stamps import Clock
from monitoring.tdms import is_tdms
from monitoring.zones import parse_zone
from portal.jobs.kinds import Kind, Published, register
from portal.jobs.models import Job
from portal.jobs.workbench import Work
from portal.projects import changes
from portal.sensors import services, storage
from portal.sensors.lists import apply_list
from portal.sensors.models import Chunk, Sensor
from portal.sensors.work import read_list, read_recording

# A workbook has to be read whole to be told, and this is done while the sender waits.
_MOST_PEEKED_BYTES = 8 << 20
_MOST_LIST_BYTES = 1 << 20
_PASSED_ON = ("rate_hz", "day_first", "decimal", "encoding")


@register
class ImportSensors(Kind[tuple[list[Listed], Report]]):
    name = "sensors"

    def claims(self, file: IO[bytes]) -> bool:
        content = file.read(_MOST_LIST_BYTES + 1)
        text = content.decode(wide_encoding(content) or "utf-8-sig", "replace")
        return len(content) <= _MOST_LIST_BYTES and lists_sensors(content, text)

    def prepare(self, job: Job) -> Work[tuple[list[Listed], Report]]:
        options, crs = job.options, job.options.get("crs") or job.project.crs
        clock = Clock(
            parse_zone(options.get("timezone") or job.project.time_zone), options.get("day_first")
        )
        return partial(
            read_list,
            clock=clock,
            unit_m=metres_per_unit(crs) if crs else 1,
            **{name: options.get(name) for name in ("decimal", "encoding")},
        )

    def publish(self, job: Job, result: tuple[list[Listed], Report]) -> Published:
        rows, report = result
        sensors = apply_list(job, rows, report)
        made = {"sensors": [str(sensor.id) for sensor in sensors]}
        return Published(f"Set up {counted(len(sensors), 'sensor')}.", report.problems, made)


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
            sensors.append(services.sensor_for(job.project, job.created_by, channel, str(job)))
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
    stored = storage.store({sensor: (channel.series.times_us, channel.series.values)})[sensor]
    if known and (among := len(stored.fresh.between(*known))):
        report.warn(
            channel.name,
            f"{counted(among, 'reading')} went in between those that this sensor had. If the file "
            "is of another sensor, or in another time zone, delete that span and import it anew.",
        )
    if sensor.scale != 1 and channel.unit and channel.unit == sensor.unit:
        report.warn(channel.name, f"It is in {sensor.unit} already, and is scaled all the same.")
    if expired := stored.tally["expired"]:
        lost = counted(expired, "reading")
        report.warn(channel.name, f"Left out, as older than the sensor's retention: {lost}.")
    if repeated := stored.tally["duplicates"]:
        report.info(channel.name, f"Already stored: {counted(repeated, 'reading')}.")
    if differing := stored.tally["conflicts"]:
        lost = counted(differing, "reading")
        report.error(channel.name, f"Left out, as their times already have another value: {lost}.")
    return len(stored.fresh)
