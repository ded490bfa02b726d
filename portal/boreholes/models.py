from django.contrib.gis.db import models
from django.core.validators import RegexValidator

from geomodel.boreholes.records import DETAILS
from portal.jobs.models import Job
from portal.projects.heights import height_of
from portal.projects.models import Identified, Project, Removable


class Borehole(Removable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="boreholes")
    name = models.TextField(help_text="The hole's id in its files.")
    crs = models.TextField("CRS", blank=True, help_text="That of x and y.")
    x = models.FloatField(null=True, help_text="As surveyed, in the CRS's own unit.")
    y = models.FloatField(null=True, help_text="As surveyed, in the CRS's own unit.")
    location = models.PointField(null=True)
    ground_level = models.FloatField(null=True)
    depth = models.FloatField(null=True)
    inclination_deg = models.FloatField(null=True, help_text="Down from the horizontal.")
    azimuth_deg = models.FloatField(null=True, help_text="Clockwise from north.")
    estimated_level = models.FloatField(null=True, help_text="Where there is no ground level.")
    level_source = models.CharField(max_length=20, blank=True, help_text="Of the estimate.")
    diameter_mm = models.FloatField(null=True)
    details = models.JSONField(default=dict, help_text="The texts of its header.")
    extras = models.JSONField(default=dict)
    survey = models.JSONField(default=list)
    water = models.JSONField(default=list)
    samples = models.JSONField(default=list)
    measurements = models.JSONField(default=list)

    class Meta:
        ordering = ["name", "id"]
        constraints = [
            models.UniqueConstraint(
                fields=["project", "name"], condition=models.Q(deleted_at=None), name="hole_name"
            )
        ]

    def __str__(self) -> str:
        return self.name

    @property
    def header(self) -> dict[str, str]:
        return dict.fromkeys(DETAILS, "") | dict(self.details)

    @property
    def height_m(self) -> float | None:
        level = self.estimated_level if self.ground_level is None else self.ground_level
        return height_of(self.location, level)


class Interval(Identified):
    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="intervals")
    top = models.FloatField(help_text="Metres along the hole.")
    base = models.FloatField(help_text="Metres along the hole.")
    unit = models.TextField(blank=True, help_text="As logged.")
    model_unit = models.TextField(blank=True, default="", help_text="By the coding rules.")
    description = models.TextField(blank=True)
    legend = models.TextField(blank=True, default="")
    uscs = models.TextField("USCS class", blank=True, default="")
    age = models.TextField(blank=True, default="")
    lithology = models.TextField(blank=True, default="")
    state = models.TextField(blank=True, default="")
    extras = models.JSONField(default=dict)

    class Meta:
        ordering = ["top", "base"]

    def __str__(self) -> str:
        return f"{self.top:g} to {self.base:g} m"


class UnitKind(models.TextChoices):
    SOIL = "soil"
    ROCK = "rock"


class Unit(Identified):
    """A geological unit. It keeps its colour wherever it is drawn, and through every rebuild."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="units")
    code = models.TextField()
    colour = models.CharField(
        max_length=7, validators=[RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", "Write it as #a0522d.")]
    )
    name = models.TextField(blank=True, default="")
    kind = models.CharField(max_length=10, choices=UnitKind, blank=True, default="")
    parent = models.TextField(blank=True, default="", help_text="The code of its age or group.")
    position = models.PositiveIntegerField(null=True, help_text="From the top. Null if inferred.")

    class Meta:
        ordering = [models.F("position").asc(nulls_last=True), "code"]
        constraints = [models.UniqueConstraint(fields=["project", "code"], name="unit_code")]

    def __str__(self) -> str:
        return self.code


class Coding(models.Model):
    """The ordered rules that give a project's intervals their model units."""

    event_subject = "coding_rules"

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    rules = models.JSONField(default=list)

    def __str__(self) -> str:
        return "Coding rules"


class BoreholeImport(Identified):
    """What a job has read. It has a `preview` if that was all, and else can be undone."""

    job = models.OneToOneField(Job, models.CASCADE, related_name="+")
    preview = models.JSONField(null=True)
    side_effects = models.JSONField(default=dict, help_text="The units, CRS and rules it added.")
    undone_at = models.DateTimeField(null=True)

    class Meta:
        ordering = ["-job__created_at"]

    def __str__(self) -> str:
        return str(self.job)


class Revision(models.Model):
    """One change to a hole, with the whole record as it was before."""

    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="revisions")
    at = models.DateTimeField(auto_now_add=True)
    actor_name = models.CharField(max_length=150)
    cause = models.TextField(help_text="In words, such as 'Imported from site.ags'.")
    source = models.ForeignKey(BoreholeImport, models.SET_NULL, null=True, related_name="revisions")
    changes = models.JSONField(help_text="Each field that changed, from what to what.")
    before = models.JSONField(null=True, help_text="Null if the hole was new.")
    digest = models.CharField(max_length=64, help_text="Of the record as it was left.")

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return f"{self.borehole}: {self.cause}"
