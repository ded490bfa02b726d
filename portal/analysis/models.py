from django.db import models

from portal.projects.models import Identified, Project
from portal.sensors.models import Sensor


class Follower(Identified):
    """Works through readings as they come, and stores what it finds as those of other sensors."""

    name = models.CharField(max_length=100)
    reached_at = models.DateTimeField(null=True, editable=False, help_text="How far it has got.")
    remark = models.TextField(blank=True, editable=False, help_text="On the latest readings.")

    class Meta:
        abstract = True
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class Tracker(Follower):
    """Identifies modes in one window of vibration after another."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="trackers")
    sensors = models.JSONField(help_text="Their ids, in the order of the shapes.")
    window_s = models.PositiveIntegerField()
    modes = models.JSONField(
        help_text="As first found, each with the id of its frequency's sensor."
    )


class Window(models.Model):
    tracker = models.ForeignKey(Tracker, models.CASCADE, related_name="windows")
    at = models.DateTimeField(help_text="Its end.")
    modes = models.JSONField(help_text="For each of the tracker's; null where it was not found.")

    class Meta:
        ordering = ["-at"]
        constraints = [models.UniqueConstraint(fields=["tracker", "at"], name="window_end")]

    def __str__(self) -> str:
        return f"{self.tracker} at {self.at}"


class Detector(Follower):
    """Scores how far sensors are from what the weather explains."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="detectors")
    sensors = models.JSONField(help_text="The ids of those that are judged.")
    explain_by = models.JSONField(help_text="The ids of those that they follow, temperature first.")
    baseline_until = models.DateTimeField()
    step_s = models.PositiveIntegerField()
    score = models.ForeignKey(Sensor, models.CASCADE, related_name="+", editable=False)
