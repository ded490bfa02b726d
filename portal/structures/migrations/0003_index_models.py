"""Gives the models that are already stored their trust, their tree and their search text."""

from collections.abc import Iterator
from typing import Any

from django.db import migrations

from portal.structures.indexing import Row, index_model

_TRUSTS = {"site": "approximate", "none": "none"}
_COLUMNS = ("id", "global_id", "ifc_class", "name", "type", "material", "path", "properties")


def index_models(apps: Any, schema_editor: Any) -> None:
    versions, element, place = (
        apps.get_model("structures", name) for name in ("AssetVersion", "Element", "SpatialElement")
    )
    for source, trust in _TRUSTS.items():
        versions.objects.filter(position_source=source).update(position_trust=trust)
    for version in list(versions.objects.all()):
        rows = list(version.elements.values(*_COLUMNS))
        places = index_model(_places_on_paths(rows), rows)
        place.objects.bulk_create((place(version=version, **each) for each in places), 500)
        for row in rows:
            added = {name: row[name] for name in ("place_position", "search_text")}
            element.objects.filter(pk=row["id"]).update(**added)


def _places_on_paths(elements: list[Row]) -> Iterator[Row]:
    for element in elements:
        parent = ""
        for place in element["path"]:
            names = {"ifc_class": place["ifc_class"], "name": place["name"]}
            yield {"global_id": place["id"], "parent": parent, "properties": [], **names}
            parent = place["id"]


class Migration(migrations.Migration):
    dependencies = [("structures", "0002_search_and_trust")]

    operations = [migrations.RunPython(index_models, migrations.RunPython.noop)]
