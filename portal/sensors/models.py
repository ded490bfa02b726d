from datetime import datetime, timedelta

from django.contrib.gis.db import models
from django.db.models.functions import Coalesce

from monitoring.calibration import Calibration
from monitoring.chunks import decode_chunk
from monitoring.series import Series, to_microseconds
from portal.accounts.models import User
from portal.projects.heights import height_of
from portal.projects.models import Identified, Project, Removable
from portal.structures.models import Asset

ROLL_UP = ["start_us", "end_us", "count", "mean", "least", "least_us", "most", "most_us"]


class SensorKind(models.TextChoices):
    ACCELERATION = "acceleration"
    DISPLACEMENT = "displacement"
    FORCE = "force"
    FREQUENCY = "frequency"
    HUMIDITY = "humidity"
    PRESSURE = "pressure"
    STRAIN = "strain"
    TEMPERATURE = "temperature"
    TILT = "tilt"
    WATER_LEVEL = "water_level"
    WIND = "wind"
    OTHER = "other"


class Form(models.IntegerChoices):
    """Of a chunk: as it will stay, waiting to be joined to others, or cut down to its peaks."""

    PACKED = 0
    LOOSE = 1
    EXPIRED = 2


class Sensor(Removable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="sensors")
    code = models.CharField(max_length=200, help_text="What loggers and files call it.")
    name = models.CharField(max_length=200, blank=True)
    kind = models.CharField(max_length=20, choices=SensorKind, default=SensorKind.OTHER)
    unit = models.CharField(max_length=50, blank=True)
    location = models.PointField(null=True, blank=True)
    level = models.FloatField(null=True, blank=True, help_text="Above the vertical datum.")
    asset = models.ForeignKey(Asset, models.SET_NULL, null=True, blank=True, related_name="sensors")
    element = models.CharField(
        max_length=64, blank=True, help_text="The GlobalId of what it sits on, in that asset."
    )
    scale = models.FloatField(default=1, help_text="Measured = scale × (sent - baseline) + offset.")
    offset = models.FloatField(default=0)
    baseline_at = models.DateTimeField(
        null=True, blank=True, help_text="The first reading from then on is the baseline."
    )
    baseline_value = models.FloatField(null=True, editable=False, help_text="As it was sent.")
    keep_days = models.PositiveIntegerField(
        null=True, blank=True, help_text="Of older readings, only hourly roll-ups are kept."
    )
    reading_count = models.PositiveBigIntegerField(default=0, editable=False)
    first_at = models.DateTimeField(null=True, editable=False)
    latest_at = models.DateTimeField(null=True, editable=False, help_text="The latest measured.")
    latest_value = models.FloatField(null=True, editable=False)

    class Meta:
        ordering = ["code", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "code"], condition=models.Q(deleted_at=None), name="sensor_code"
            )
        ]

    def __str__(self) -> str:
        return self.name or self.code

    @property
    def height_m(self) -> float | None:
        return height_of(self.location, self.level)

    @property
    def calibration(self) -> Calibration:
        return Calibration(self.scale, self.offset, self.baseline_value or 0)

    @property
    def latest_measured(self) -> float | None:
        return None if self.latest_value is None else self.calibration.of_value(self.latest_value)

    def chunks_from(self, start_us: int, end_us: int) -> models.QuerySet["Chunk"]:
        """Return the chunks that start in a span, and the one before them."""
        earlier = self.chunks.filter(start_us__lte=start_us).reverse().values("start_us")[:1]
        since = Coalesce(models.Subquery(earlier), start_us, output_field=models.BigIntegerField())
        return self.chunks.filter(start_us__gte=since, start_us__lte=end_us)

    def chunks_over(self, start_us: int, end_us: int) -> models.QuerySet["Chunk"]:
        """Return the chunks that reach into a span."""
        return self.chunks_from(start_us, end_us).filter(end_us__gte=start_us)


class Device(Identified):
    """A logger. Its key can send readings to one project, and nothing else. Only a hash is kept."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="devices")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_sent_at = models.DateTimeField(null=True, editable=False)
    time_zone = models.CharField(
        max_length=64, blank=True, help_text="Of times that name none: a zone, or such as +01:00."
    )
    day_first = models.BooleanField(null=True, help_text="For dates such as 03/04/2026.")
    has_folder = models.BooleanField(default=False, help_text="Its folder is watched for files.")
    prefix = models.CharField(
        max_length=50, blank=True, help_text="Put before its files' headings, to give codes."
    )
    fault = models.TextField(
        blank=True, editable=False, help_text="Why its last message over MQTT was refused."
    )

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class WatchedFile(models.Model):
    """How far a file in a logger's folder has been read."""

    device = models.ForeignKey(Device, models.CASCADE, related_name="files")
    name = models.TextField(help_text="Its path within the folder.")
    version = models.CharField(max_length=100, help_text="Its size and time when last read.")
    done_bytes = models.PositiveBigIntegerField(default=0)
    digest = models.CharField(max_length=64, blank=True, help_text="Of the last of those bytes.")
    stored = models.PositiveBigIntegerField(default=0, help_text="How many readings it has given.")
    problems = models.JSONField(default=list)
    read_at = models.DateTimeField(auto_now=True)

    class Meta:
        ordering = ["-read_at", "id"]
        constraints = [models.UniqueConstraint(fields=["device", "name"], name="watched_name")]

    def __str__(self) -> str:
        return self.name


class Chunk(models.Model):
    """A run of one sensor's readings. The chunks of a sensor never overlap."""

    event_subject = "readings"
    FAR_US = 1 << 62

    sensor = models.ForeignKey(Sensor, models.CASCADE, related_name="chunks", db_index=False)
    start_us = models.BigIntegerField(help_text="Its first time, in microseconds since 1970.")
    end_us = models.BigIntegerField(help_text="Its last time, likewise.")
    data = models.BinaryField()
    count = models.PositiveIntegerField(default=0)
    mean = models.FloatField(default=0)
    least = models.FloatField(default=0)
    least_us = models.BigIntegerField(default=0)
    most = models.FloatField(default=0)
    most_us = models.BigIntegerField(default=0)
    form = models.PositiveSmallIntegerField(choices=Form, default=Form.PACKED)

    class Meta:
        ordering = ["start_us"]
        constraints = [models.UniqueConstraint(fields=["sensor", "start_us"], name="chunk_start")]
        # So that a year can be drawn without reading past the data of each row.
        indexes = [
            models.Index(fields=["sensor", *ROLL_UP, "form"], name="chunk_roll_up"),
            models.Index(fields=["form", "sensor", "start_us"], name="chunk_form"),
        ]

    def __str__(self) -> str:
        return f"Readings of {self.sensor} from {self.start_us}"

    def content(self) -> Series:
        return decode_chunk(bytes(self.data))


class Replay(Identified):
    """Stored readings sent out again at their own pace.

    How far it has got follows from the clock, so any process can play it, also after a restart.
    """

    project = models.ForeignKey(Project, models.CASCADE, related_name="replays")
    sensors = models.ManyToManyField(Sensor, related_name="+")
    start = models.DateTimeField(help_text="Of the readings.")
    end = models.DateTimeField(help_text="Of the readings.")
    speed = models.FloatField(help_text="1 is the pace at which they were measured.")
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    started_at = models.DateTimeField()
    ends_at = models.DateTimeField()

    class Meta:
        ordering = ["-started_at"]

    def __str__(self) -> str:
        return f"Readings from {self.start:%Y-%m-%d %H:%M:%S} UTC"

    def position_us(self, now: datetime) -> int:
        """Return the time of measurement that has been reached."""
        if now >= self.ends_at:
            return to_microseconds(self.end)
        played_us = (now - self.started_at) / timedelta(microseconds=1) * self.speed
        return to_microseconds(self.start) + round(played_us)
