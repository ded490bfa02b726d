from django.db import models

from portal.layers.models import Layer, LayerKind
from portal.projects.models import Identified, Project
from portal.structures.models import Asset


class TilesetLink(Identified):
    """Lets anybody who has it read one layer's current tiles. Only a hash of it is kept."""

    event_subject = "tileset_link"

    project = models.ForeignKey(Project, models.CASCADE, related_name="tileset_links")
    name = models.TextField()
    kind = models.CharField(max_length=20, choices=LayerKind)
    asset = models.ForeignKey(Asset, models.CASCADE, null=True, related_name="+")
    digest = models.CharField(max_length=64, unique=True, editable=False)
    created_at = models.DateTimeField(auto_now_add=True)

    class Meta:
        ordering = ["created_at", "id"]

    def __str__(self) -> str:
        return f"Link to {self.name}"

    @property
    def layer(self) -> Layer | None:
        current = self.project.layers.filter(kind=self.kind, is_current=True)
        return current.filter(asset_version__asset=self.asset_id).first()
