from django.contrib.gis.db import models

from portal.layers.models import Layer
from portal.projects.models import Identified, Project, Upload


class Method(models.TextChoices):
    AUTO = "auto"
    TIN = "tin"
    IDW = "idw"
    KRIGING = "kriging"
    LITHOLOGY = "lithology"


class GroundSettings(models.Model):
    event_subject = "ground_settings"

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    method = models.CharField(max_length=20, choices=Method, default=Method.AUTO)
    outline = models.PolygonField(null=True)
    margin_m = models.FloatField(null=True)
    base_level = models.FloatField(null=True)
    imported_file = models.CharField(max_length=200, blank=True, default="")
    imported_from = models.TextField(
        blank=True, default="", help_text="The IFC file whose solids are used in place of a model."
    )

    def __str__(self) -> str:
        return "Settings of the ground model"

    @classmethod
    def of(cls, project: Project) -> "GroundSettings":
        return cls.objects.filter(project=project).first() or cls(project=project)


class GroundVersion(Identified):
    """A model as it was published. Only its file is kept, from which its layers can be drawn."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="ground_versions")
    number = models.PositiveIntegerField()
    repeats = models.PositiveIntegerField(null=True, help_text="The version that it is a copy of.")
    file = models.CharField(max_length=200)
    method = models.CharField(max_length=50)
    accuracy = models.FloatField(null=True)
    borehole_count = models.PositiveIntegerField()
    volumes = models.JSONField()
    actor_name = models.CharField(max_length=150)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-number"]
        constraints = [models.UniqueConstraint(fields=["project", "number"], name="ground_number")]

    def __str__(self) -> str:
        return f"Version {self.number} of the ground model"


class GroundModel(Identified):
    event_subject = "ground_model"

    project = models.ForeignKey(Project, models.CASCADE, related_name="ground_models")
    layer = models.OneToOneField(Layer, models.RESTRICT, related_name="ground_model")
    version = models.OneToOneField(GroundVersion, models.CASCADE, null=True, related_name="+")
    method = models.CharField(max_length=50)
    accuracy = models.FloatField(
        null=True, help_text="The share of logged length that is predicted right from other holes."
    )
    contact_rmse_m = models.FloatField(null=True, help_text="The error of contacts, likewise.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["-created_at"]

    def __str__(self) -> str:
        return f"Ground of {self.project}"


class Stratum(Identified):
    model = models.ForeignKey(GroundModel, models.CASCADE, related_name="strata")
    global_id = models.CharField(max_length=22, help_text="As in the tiles; survives a rebuild.")
    name = models.TextField(help_text="The code of its unit.")
    position = models.PositiveIntegerField(help_text="0 for the uppermost.")
    colour = models.CharField(max_length=7)
    outline = models.MultiPolygonField()
    volume_m3 = models.FloatField()
    area_m2 = models.FloatField(help_text="In plan.")
    max_thickness_m = models.FloatField()
    top_level = models.FloatField()
    base_level = models.FloatField()
    least_depth_m = models.FloatField(null=True)
    greatest_depth_m = models.FloatField(null=True)
    masses = models.JSONField(default=list)
    statistics = models.JSONField(default=list)

    class Meta:
        ordering = ["position"]
        verbose_name_plural = "strata"

    def __str__(self) -> str:
        return self.name


class Terrain(Identified):
    """A GeoTIFF of the ground's surface. A project has one at most."""

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    upload = models.ForeignKey(Upload, models.RESTRICT, related_name="+")
    crs = models.TextField("CRS")
    unit_m = models.FloatField(help_text="The length of the unit of its levels.")
    cell_m = models.FloatField(help_text="About the width of a cell.")

    def __str__(self) -> str:
        return self.upload.name
