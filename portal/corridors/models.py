from django.contrib.gis.db import models

from portal.projects.models import Project, Removable


class SectionShape(models.TextChoices):
    CIRCLE = "circle"
    RECTANGLE = "rectangle"
    HORSESHOE = "horseshoe"
    CUTTING = "cutting"


class Corridor(Removable):
    """Its alignment runs through a circle's centre, and along the middle of any other's floor."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="corridors")
    name = models.CharField(max_length=200)
    line = models.LineStringField()
    levels = models.JSONField(help_text="One for each point of the line.")
    start_chainage_m = models.FloatField(default=0)
    shape = models.CharField(max_length=20, choices=SectionShape, default=SectionShape.CIRCLE)
    width_m = models.FloatField(default=6, help_text="A circle's diameter, or a cutting's floor.")
    height_m = models.FloatField(null=True, help_text="Of a rectangle or a horseshoe.")
    side_slope = models.FloatField(default=0, help_text="Of a cutting: so far out for 1 up.")
    rise_m = models.FloatField(default=0, help_text="Of the section, off the alignment.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.name
