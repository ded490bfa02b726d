from django.contrib.gis.db import models
from django.core.validators import RegexValidator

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
    def height_m(self) -> float | None:
        return height_of(self.location, self.ground_level)


class Interval(Identified):
    borehole = models.ForeignKey(Borehole, models.CASCADE, related_name="intervals")
    top = models.FloatField(help_text="Metres along the hole.")
    base = models.FloatField(help_text="Metres along the hole.")
    unit = models.TextField(blank=True)
    description = models.TextField(blank=True)

    class Meta:
        ordering = ["top", "base"]

    def __str__(self) -> str:
        return f"{self.top:g} to {self.base:g} m"


class Unit(Identified):
    """A geological unit. It keeps its colour wherever it is drawn, and through every rebuild."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="units")
    code = models.TextField()
    colour = models.CharField(
        max_length=7, validators=[RegexValidator(r"\A#[0-9a-fA-F]{6}\Z", "Write it as #a0522d.")]
    )

    class Meta:
        ordering = ["code"]
        constraints = [models.UniqueConstraint(fields=["project", "code"], name="unit_code")]

    def __str__(self) -> str:
        return self.code
