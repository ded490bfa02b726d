"""One search over a project's sensors, strata, boreholes and elements."""

from collections.abc import Iterable, Iterator
from typing import Any

from django.db.models import Case, Q, When

from portal.ground.models import Stratum
from portal.projects.models import Project
from portal.structures.indexing import folded
from portal.structures.models import Element

Hit = dict[str, Any]


def search(project: Project, text: str, most: int) -> list[dict[str, Any]]:
    """Return for each kind how many hold all the words, and the likeliest of those."""
    words, whole = folded(text).split(), folded(text.strip())

    def group(kind: str, hits: Iterable[tuple[Hit, str]]) -> dict[str, Any]:
        found = [
            hit
            for hit, more in hits
            if all(word in folded(f"{hit['name']}\n{hit['note']}\n{more}") for word in words)
        ]
        found.sort(key=lambda hit: (whole not in folded(hit["name"]), len(hit["name"])))
        return {"kind": kind, "count": len(found), "hits": found[:most]}

    groups = [
        group("sensor", _sensors(project)),
        group("stratum", _strata(project)),
        group("borehole", _boreholes(project)),
        _elements(project, text.strip(), words, most),
    ]
    return [each for each in groups if each["count"]]


def _hit(identifier: object, name: str, note: str, asset: object = None) -> Hit:
    return {"id": str(identifier), "name": name, "note": note, "asset": asset}


def _sensors(project: Project) -> Iterator[tuple[Hit, str]]:
    for row in project.sensors.all():
        yield _hit(row.id, str(row), row.code, row.asset_id), row.kind.replace("_", " ")


def _strata(project: Project) -> Iterator[tuple[Hit, str]]:
    names = dict(project.units.values_list("code", "name"))
    for key, code in Stratum.objects.filter(model__project=project).values_list("id", "name"):
        yield _hit(key, code, names.get(code, "")), ""


def _boreholes(project: Project) -> Iterator[tuple[Hit, str]]:
    for key, name in project.boreholes.values_list("id", "name"):
        yield _hit(key, name, ""), ""


def _elements(project: Project, text: str, words: list[str], most: int) -> dict[str, Any]:
    assets = dict(project.assets.values_list("version", "id"))
    rows = Element.objects.filter(*(Q(search_text__contains=w) for w in words), version__in=assets)
    rank = Case(When(name__iexact=text, then=0), When(name__icontains=text, then=1), default=2)
    first = rows.order_by(rank, "id").values_list("global_id", "name", "ifc_class", "version")
    hits = [_hit(key, name, kind, assets[version]) for key, name, kind, version in first[:most]]
    return {
        "kind": "element",
        "count": len(hits) if len(hits) < most else rows.count(),
        "hits": hits,
    }
