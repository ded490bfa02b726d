from datetime import datetime, timedelta

from django.contrib.gis.db import models

from monitoring.series import to_microseconds
from portal.accounts.models import User
from portal.projects.heights import height_of
from portal.projects.models import Identified, Project, Removable
from portal.structures.models import Asset

ROLL_UP = ["start_us", "end_us", "count", "mean", "least", "least_us", "most", "most_us"]


class SensorKind(models.TextChoices):
    ACCELERATION = "acceleration"
    DISPLACEMENT = "displacement"
    FORCE = "force"
    HUMIDITY = "humidity"
    PRESSURE = "pressure"
    STRAIN = "strain"
    TEMPERATURE = "temperature"
    TILT = "tilt"
    WATER_LEVEL = "water_level"
    WIND = "wind"
    OTHER = "other"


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


class Device(Identified):
    """A logger. Its key can send readings to one project, and nothing else. Only a hash is kept."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="devices")
    name = models.CharField(max_length=100)
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)
    last_sent_at = models.DateTimeField(null=True, editable=False)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class Chunk(models.Model):
    """A run of one sensor's readings. The chunks of a sensor never overlap."""

    event_subject = "readings"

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

    class Meta:
        ordering = ["start_us"]
        constraints = [models.UniqueConstraint(fields=["sensor", "start_us"], name="chunk_start")]
        # So that a year can be drawn without reading past the data of each row.
        indexes = [models.Index(fields=["sensor", *ROLL_UP], name="chunk_roll_up")]

    def __str__(self) -> str:
        return f"Readings of {self.sensor} from {self.start_us}"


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
