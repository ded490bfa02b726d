from django.contrib.gis.db import models

from portal.jobs.models import Job
from portal.layers.models import Layer
from portal.projects.models import Identified, Project, Removable


class AssetKind(models.TextChoices):
    BRIDGE = "bridge"
    BUILDING = "building"
    OTHER = "other"


class PositionSource(models.TextChoices):
    MAP_CONVERSION = "map_conversion"
    MAP_COORDINATES = "map_coordinates"
    SITE = "site"
    GIVEN = "given"
    NONE = "none"


class PositionTrust(models.TextChoices):
    HIGH = "high"
    APPROXIMATE = "approximate"
    DOUBTFUL = "doubtful"
    NONE = "none"


class Asset(Removable):
    project = models.ForeignKey(Project, models.CASCADE, related_name="assets")
    name = models.CharField(max_length=255)
    kind = models.CharField(max_length=20, choices=AssetKind)
    outline = models.PolygonField()
    version = models.OneToOneField(
        "AssetVersion", models.SET_NULL, null=True, related_name="+", help_text="The one shown."
    )
    external = models.JSONField(default=dict, help_text="Editors' verdicts, by GlobalId.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["name", "id"]

    def __str__(self) -> str:
        return self.name


class AssetVersion(Identified):
    """One import of an asset's model. Earlier ones are kept."""

    asset = models.ForeignKey(Asset, models.CASCADE, related_name="versions")
    number = models.PositiveIntegerField()
    file_name = models.CharField(max_length=255)
    job = models.ForeignKey(Job, models.RESTRICT, related_name="+")
    layer = models.OneToOneField(Layer, models.RESTRICT, related_name="asset_version")
    position_source = models.CharField(
        max_length=20, choices=PositionSource, help_text="With 'none', the place is a stand-in."
    )
    position_trust = models.CharField(max_length=20, choices=PositionTrust, default="high")
    placement = models.JSONField(help_text="From the file's own axes to the map.")
    given_position = models.JSONField(default=dict, help_text="The options that placed it.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["asset", "number"], name="version_number")]

    def __str__(self) -> str:
        return f"{self.asset}, version {self.number}"


class SpatialElement(models.Model):
    """A site, a facility, a storey or an assembly.

    They are numbered as in an outline, so all that lies within one has a number from its own
    `position` to its `last_position`.
    """

    version = models.ForeignKey(AssetVersion, models.CASCADE, related_name="places")
    global_id = models.TextField()
    ifc_class = models.CharField(max_length=100)
    name = models.TextField(blank=True)
    parent = models.TextField(blank=True, help_text="The GlobalId of the one that holds it.")
    position = models.PositiveIntegerField()
    last_position = models.PositiveIntegerField()
    element_count = models.PositiveIntegerField(help_text="Within it, however deep.")
    properties = models.JSONField()
    search_text = models.TextField(default="")

    class Meta:
        ordering = ["position"]
        constraints = [models.UniqueConstraint(fields=["version", "global_id"], name="place_id")]

    def __str__(self) -> str:
        return self.name or self.global_id


class Element(models.Model):
    version = models.ForeignKey(AssetVersion, models.CASCADE, related_name="elements")
    global_id = models.TextField()
    ifc_class = models.CharField(max_length=100)
    name = models.TextField(blank=True)
    type = models.TextField(blank=True)
    material = models.TextField(blank=True)
    storey = models.TextField(blank=True, help_text="Or the part of a bridge or a road.")
    volume_m3 = models.FloatField(null=True, help_text="Null unless it is a closed solid.")
    outline = models.PolygonField(help_text="Its box in plan.")
    path = models.JSONField()
    place_position = models.PositiveIntegerField(null=True, help_text="Of the last in its path.")
    properties = models.JSONField()
    search_text = models.TextField(default="")

    class Meta:
        ordering = ["id"]
        constraints = [models.UniqueConstraint(fields=["version", "global_id"], name="element_id")]

    def __str__(self) -> str:
        return self.name or self.global_id


class LevelSet(Identified):
    """A version's levels of detail and its check. It never changes: a new one takes its place."""

    event_subject = "levels"

    project = models.ForeignKey(Project, models.CASCADE, related_name="level_sets")
    version = models.OneToOneField(AssetVersion, models.CASCADE, related_name="levels")
    job = models.ForeignKey(Job, models.RESTRICT, related_name="+")
    sizes = models.JSONField()
    place_ids = models.JSONField(help_text="Of features that stand for a place, and no element.")
    notes = models.JSONField()
    findings = models.JSONField()
    verdicts = models.JSONField()

    class Meta:
        ordering = ["id"]

    def __str__(self) -> str:
        return f"Levels of {self.version.asset}"
