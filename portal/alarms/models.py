import secrets

from django.db import models

from portal.projects.models import Identified, Project
from portal.sensors.models import Sensor


class Severity(models.TextChoices):
    WARNING = "warning"
    CRITICAL = "critical"


class LimitKind(models.TextChoices):
    ABOVE = "above"
    BELOW = "below"
    CHANGE = "change"
    SILENCE = "silence"


class RecipientKind(models.TextChoices):
    EMAIL = "email"
    WEBHOOK = "webhook"


OPEN = models.Q(cleared_at=None) | models.Q(acknowledged_at=None)
"""An alarm that came and went in the night still has to be seen."""


class Limit(Identified):
    project = models.ForeignKey(Project, models.CASCADE, related_name="limits")
    sensor = models.ForeignKey(Sensor, models.CASCADE, related_name="limits")
    kind = models.CharField(max_length=10, choices=LimitKind)
    severity = models.CharField(max_length=10, choices=Severity)
    threshold = models.FloatField()
    hysteresis = models.FloatField(default=0)
    duration_s = models.FloatField(default=0)
    window_s = models.FloatField(default=3600)
    created_at = models.DateTimeField(auto_now_add=True)
    judged_us = models.BigIntegerField(null=True, help_text="The latest reading that it has seen.")
    over_since_us = models.BigIntegerField(null=True)
    is_tripped = models.BooleanField(default=False)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return f"{self.sensor} {self.wording}"

    @property
    def wording(self) -> str:
        size = f"{self.threshold:.10g} {self.sensor.unit}".strip()
        if self.kind == LimitKind.SILENCE:
            return f"silent for {_lasting(self.threshold)}"
        if self.kind == LimitKind.CHANGE:
            return f"changed by over {size} in {_lasting(self.window_s)}"
        return f"{self.kind} {size}"


class Alarm(Identified):
    """Its times of raising and clearing are those of the readings."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="alarms")
    sensor = models.ForeignKey(Sensor, models.CASCADE, related_name="alarms")
    limit = models.ForeignKey(Limit, models.SET_NULL, null=True, related_name="alarms")
    severity = models.CharField(max_length=10, choices=Severity)
    wording = models.TextField(help_text="Of its limit, as that was.")
    raised_at = models.DateTimeField()
    cleared_at = models.DateTimeField(null=True)
    worst_value = models.FloatField(null=True, help_text="The reading, or the change.")
    worst_at = models.DateTimeField(null=True)
    count = models.PositiveIntegerField(default=1, help_text="How often it has tripped.")
    acknowledged_at = models.DateTimeField(null=True)
    acknowledged_by = models.CharField(max_length=150, blank=True)
    note = models.TextField(blank=True)

    class Meta:
        ordering = ["-raised_at", "id"]

    def __str__(self) -> str:
        return f"{self.sensor} {self.wording}"


def new_secret() -> str:
    return secrets.token_urlsafe(32)


class Recipient(Identified):
    project = models.ForeignKey(Project, models.CASCADE, related_name="recipients")
    kind = models.CharField(max_length=10, choices=RecipientKind)
    address = models.CharField(max_length=2000)
    severity = models.CharField(
        max_length=10, choices=Severity, default=Severity.WARNING, help_text="The least to be told."
    )
    secret = models.CharField(
        max_length=64, default=new_secret, help_text="Signs a webhook's calls."
    )
    quiet_until = models.DateTimeField(null=True)
    failures = models.PositiveIntegerField(default=0, help_text="Since the last delivery.")
    fault = models.TextField(blank=True, help_text="Why the last try failed.")
    delivered_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["address", "id"]

    def __str__(self) -> str:
        # All members read the history, and a webhook's path is often a secret.
        return "An e-mail address" if self.kind == RecipientKind.EMAIL else "A webhook"


class Notice(models.Model):
    """Something that a recipient has yet to be told. It goes when it has been delivered."""

    recipient = models.ForeignKey(Recipient, models.CASCADE, related_name="notices")
    alarm = models.ForeignKey(Alarm, models.CASCADE, related_name="+")

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"{self.alarm} to {self.recipient}"


def _lasting(seconds: float) -> str:
    units = (("d", 86_400), ("h", 3600), ("min", 60))
    name, size = next(((n, s) for n, s in units if seconds and seconds % s == 0), ("s", 1))
    return f"{seconds / size:g} {name}"
