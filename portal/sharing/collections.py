"""What OGC API Features offers, and how a row becomes a feature."""

from dataclasses import dataclass
from typing import Any

from django.db.models import QuerySet

from portal.accounts.models import User
from portal.boreholes.models import Borehole
from portal.ground.models import Stratum
from portal.projects.access import visible_projects
from portal.projects.models import Project
from portal.sensors.models import Sensor
from portal.structures.models import Asset


@dataclass(frozen=True, slots=True)
class Collection:
    """`project` is the path from a row to its project's id."""

    title: str
    model: Any
    project: str
    geometry: str
    properties: tuple[str, ...]

    def rows(self, user: User) -> QuerySet[Any]:
        visible = {f"{self.project}__in": visible_projects(user).values("pk")}
        rows: QuerySet[Any] = self.model.objects.filter(**visible)
        return rows.order_by("pk")

    def features(self, rows: QuerySet[Any]) -> list[dict[str, Any]]:
        return [
            {
                "type": "Feature",
                "id": row.pk,
                "geometry": _shape(getattr(row, self.geometry)),
                "properties": {
                    "project": _project_of(row),
                    **{n: getattr(row, n) for n in self.properties},
                },
            }
            for row in (rows.select_related("model") if self.model is Stratum else rows)
        ]


def _project_of(row: Any) -> Any:
    return row.pk if isinstance(row, Project) else getattr(row, "model", row).project_id


def _shape(geometry: Any) -> Any:
    return (
        None if geometry is None else {"type": geometry.geom_type, "coordinates": geometry.coords}
    )


COLLECTIONS = {
    "projects": Collection(
        "Projects", Project, "pk", "outline", ("name", "description", "crs", "vertical_datum")
    ),
    "boreholes": Collection(
        "Boreholes",
        Borehole,
        "project",
        "location",
        ("name", "x", "y", "crs", "ground_level", "depth"),
    ),
    "strata": Collection(
        "Outlines of strata",
        Stratum,
        "model__project",
        "outline",
        ("name", "position", "colour", "volume_m3", "area_m2", "top_level", "base_level"),
    ),
    "assets": Collection("Structures", Asset, "project", "outline", ("name", "kind")),
    "sensors": Collection(
        "Sensors",
        Sensor,
        "project",
        "location",
        ("code", "name", "kind", "unit", "level", "element", "latest_at", "latest_measured"),
    ),
}
