from django.contrib.gis.db import models

from portal.boreholes.models import Borehole
from portal.projects.heights import height_of
from portal.projects.models import Project


def starting_lists() -> dict[str, list[str]]:
    lists = {
        "strength": "Very soft,Soft,Firm,Stiff,Very stiff,Loose,Medium dense,Dense,Weak,Strong",
        "colour": "brown,grey,black,orange,red,yellow,green,white",
        "secondary": "clayey,silty,sandy,gravelly,peaty,weathered",
        "principal": "TOPSOIL,MADE GROUND,PEAT,CLAY,SILT,SAND,GRAVEL,COBBLES,MUDSTONE,SANDSTONE,"
        "LIMESTONE,CHALK,GRANITE",
        "sample": "D,B,U,C,W,ES",
        "method": "Cable percussion,Rotary core,Rotary open hole,Window sample,Trial pit",
    }
    return {name: words.split(",") for name, words in lists.items()}


class FieldSettings(models.Model):
    event_subject = "field_settings"

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    approves_automatically = models.BooleanField(
        default=False, help_text="A finished hole with no conflict or error needs no editor."
    )
    pick_lists = models.JSONField(default=starting_lists)

    def __str__(self) -> str:
        return "Settings of the field app"

    @classmethod
    def of(cls, project: Project) -> "FieldSettings":
        return cls.objects.filter(project=project).first() or cls(project=project)


class LogState(models.TextChoices):
    """Of its latest changes."""

    DRAFT = "draft"
    APPROVED = "approved"
    ASIDE = "aside"


class FieldLog(models.Model):
    """A hole as it is logged on site. Its changes are the truth, and are kept for good."""

    event_subject = "field_log"

    project = models.ForeignKey(Project, models.CASCADE, related_name="field_logs")
    key = models.UUIDField(help_text="Made on the device; for a planned hole, the id of that.")
    name = models.TextField()
    location = models.PointField(null=True)
    level = models.FloatField(null=True, help_text="As given, or that of the nearest hole.")
    state = models.CharField(max_length=10, choices=LogState, default=LogState.DRAFT)
    is_finished = models.BooleanField(default=False)
    remark = models.TextField(blank=True, help_text="Why it was not approved automatically.")
    borehole = models.ForeignKey(Borehole, models.SET_NULL, null=True, related_name="+")
    approved = models.JSONField(default=dict, help_text="The record as it was last approved.")
    changed_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="field_log_key")]

    def __str__(self) -> str:
        return self.name

    @property
    def height_m(self) -> float | None:
        return height_of(self.location, self.level)


class FieldChange(models.Model):
    """Within a project, ids rise in the order of commits, as its lock is held for each."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="field_changes")
    log = models.ForeignKey(FieldLog, models.CASCADE, related_name="changes")
    key = models.UUIDField()
    author = models.CharField(max_length=150)
    at = models.FloatField(help_text="Seconds since 1970, by the device's clock.")
    values = models.JSONField()
    replaces = models.JSONField()
    received_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="field_change_key")]

    def __str__(self) -> str:
        return f"Change to {self.log} by {self.author}"


class Photo(models.Model):
    project = models.ForeignKey(Project, models.CASCADE, related_name="photos")
    key = models.UUIDField(help_text="The id of its entry in a log.")
    size_bytes = models.PositiveIntegerField()
    checksum = models.PositiveBigIntegerField(help_text="CRC-32.")
    ending = models.CharField(max_length=4, blank=True, help_text="Blank until it is whole.")

    class Meta:
        constraints = [models.UniqueConstraint(fields=["project", "key"], name="photo_key")]

    def __str__(self) -> str:
        return f"Photo {self.key}"

    @property
    def file(self) -> str:
        return f"{self.project_id}/photos/{self.key}.{self.ending or 'part'}"
