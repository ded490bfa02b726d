from django.contrib.gis.db import models

from portal.projects.models import Project, Removable
from portal.structures.models import Asset


class Excavation(Removable):
    """Its members are published as an asset, so that sensors, sections and queries find them."""

    project = models.ForeignKey(Project, models.CASCADE, related_name="excavations")
    name = models.CharField(max_length=200)
    definition = models.JSONField(help_text="The keys and values of its TOML file.")
    outline = models.PolygonField(help_text="The wall's inner face.")
    asset = models.OneToOneField(Asset, models.SET_NULL, null=True, related_name="excavation")
    steps = models.JSONField(default=list)
    built = models.JSONField(default=dict, help_text="The step that puts each member in.")
    dug = models.JSONField(default=dict, help_text="The step that takes each piece of soil out.")
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return self.name
