from django.contrib.gis.db import models

from portal.projects.models import Identified, Project, Removable


class VoxelSettings(models.Model):
    event_subject = "voxel_settings"

    project = models.OneToOneField(Project, models.CASCADE, primary_key=True, related_name="+")
    is_wanted = models.BooleanField(default=False, help_text="If not, no voxels are kept.")
    width_m = models.FloatField(null=True)
    height_m = models.FloatField(null=True)
    only = models.TextField(blank=True, help_text="A unit or a mass to take alone.")
    cells = models.JSONField(default=list)
    anisotropy = models.FloatField(null=True)
    reach_m = models.FloatField(null=True)
    zones = models.JSONField(default=list)

    def __str__(self) -> str:
        return "Settings of the voxels"

    @classmethod
    def of(cls, project: Project) -> "VoxelSettings":
        return cls.objects.filter(project=project).first() or cls(project=project)


class RegionKind(models.TextChoices):
    BOULDER = "boulder"
    VOID = "void"
    CONTAMINATION = "contamination"
    REFINEMENT = "refinement"


class RegionShape(models.TextChoices):
    BOX = "box"
    SPHERE = "sphere"
    PRISM = "prism"


class Region(Removable):
    """An inclusion, or where cells are to be finer. Any shape fills the two levels."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="regions")
    name = models.CharField(max_length=200)
    kind = models.CharField(max_length=20, choices=RegionKind)
    shape = models.CharField(max_length=20, choices=RegionShape)
    centre = models.PointField(null=True)
    outline = models.PolygonField(null=True)
    top_level = models.FloatField()
    base_level = models.FloatField()
    east_west_m = models.FloatField(null=True)
    north_south_m = models.FloatField(null=True)
    cell_m = models.FloatField(null=True)
    properties = models.JSONField(default=dict)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.name


class VoxelModel(Identified):
    """The voxels themselves are arrays in `folder`."""

    event_subject = "voxel_model"

    project = models.OneToOneField(Project, models.CASCADE, related_name="+")
    folder = models.CharField(max_length=200)
    summary = models.JSONField()
    created_at = models.DateTimeField(auto_now_add=True)

    def __str__(self) -> str:
        return f"Voxels of {self.project}"
