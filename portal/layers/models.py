from django.contrib.gis.db import models

from portal.projects.models import Identified, Project


class LayerKind(models.TextChoices):
    STRATA = "strata"
    CONTACTS = "contacts"
    WATER = "water"
    BOREHOLES = "boreholes"
    STRUCTURE = "structure"
    DUG = "dug"


class Layer(Identified):
    """One publication of a scene. Its files never change: a new version is a new layer."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="layers")
    kind = models.CharField(max_length=20, choices=LayerKind)
    name = models.TextField()
    folder = models.CharField(max_length=200)
    downloads = models.JSONField(help_text="The format, file and size of each.")
    extent = models.PolygonField()
    bottom_height_m = models.FloatField(help_text="Above the WGS 84 ellipsoid.")
    top_height_m = models.FloatField(help_text="Above the WGS 84 ellipsoid.")
    feature_count = models.PositiveIntegerField()
    is_current = models.BooleanField(default=True)
    expires_at = models.DateTimeField(null=True, help_text="When its files may be deleted.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.name
