from django.contrib.gis.db import models

from portal.accounts.models import User
from portal.jobs.models import Job
from portal.projects.models import Identified, Project, Removable


class BaseMapKind(models.TextChoices):
    XYZ = "xyz"
    WMS = "wms"
    WMTS = "wmts"
    PHOTO = "photo"


class BaseMap(Removable):
    """Tiles of 256 pixels in Web Mercator, from a service or from an uploaded orthophoto."""

    event_subject = "base_map"

    project = models.ForeignKey(Project, models.CASCADE, related_name="base_maps")
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=10, choices=BaseMapKind)
    url = models.TextField(blank=True)
    levels = models.JSONField(default=list)
    max_zoom = models.PositiveSmallIntegerField(default=19)
    credit = models.CharField(max_length=300, blank=True)
    extent = models.PolygonField(null=True)
    job = models.ForeignKey(Job, models.RESTRICT, null=True, related_name="+")

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class Overlay(Removable):
    """One layer of a GIS file, kept as GeoJSON in degrees."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="overlays")
    name = models.CharField(max_length=255)
    colour = models.CharField(max_length=7)
    file = models.CharField(max_length=200)
    extent = models.PolygonField()
    feature_count = models.PositiveIntegerField()

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class SavedView(Identified):
    event_subject = "view"

    project = models.ForeignKey(Project, models.CASCADE, related_name="views")
    name = models.CharField(max_length=200)
    state = models.TextField(
        max_length=100_000, help_text="What follows the # in the address of the project's page."
    )
    created_by = models.ForeignKey(User, models.SET_NULL, null=True, related_name="+")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name
