"""Questions about the elements of all of a project's structures at once."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from functools import lru_cache
from pathlib import Path
from typing import Any
from uuid import UUID

from django.http import FileResponse
from drf_spectacular.utils import extend_schema
from rest_framework.decorators import action
from rest_framework.request import Request
from rest_framework.response import Response

from geomodel.core.report import Report
from geomodel.simplify.verdicts import Verdict
from geomodel.tables.writing import write_rows, write_workbook
from portal.api.files import FILE_CONTENT, AnyAccept, attached, content
from portal.api.input import body_of
from portal.projects.access import Action
from portal.projects.views import InProject
from portal.structures import query_serializers as serializers
from portal.structures import querying
from portal.structures.columns import ATTRIBUTES, Column, Table, table_of
from portal.structures.models import Element, LevelSet
from portal.structures.work import property_rows


@extend_schema(tags=["assets"])
class ElementQueryViewSet(InProject[Element]):
    needs = dict.fromkeys(["fields", "query", "export", "colours"], Action.VIEW)
    queryset = Element.objects.none()
    pagination_class = None
    filter_backends = ()

    @extend_schema(responses=serializers.ElementFieldSerializer(many=True))
    @action(detail=False)
    def fields(self, request: Request, **address: Any) -> Response:
        """All that can be asked about: attributes, and then properties by name."""
        return Response(
            [
                _about(key, each)
                | {"count": len(each.values), "values": querying.common_values(each)}
                for key, each in self._table().columns.items()
                if each.values
            ]
        )

    @extend_schema(
        request=serializers.ElementQuerySerializer, responses=serializers.FoundElementsSerializer
    )
    @action(detail=False, methods=["post"])
    def query(self, request: Request, **address: Any) -> Response:
        """The elements that meet all conditions: a page of rows, and the ids and sums of all."""
        table, asked = self._table(), body_of(request, serializers.ElementQuerySerializer)
        found, columns = _answer(table, asked)
        rows = [
            {
                "asset": table.owners[number],
                "global_id": table.columns["global_id"].values[number],
                "cells": [each.values.get(number) for each in columns.values()],
            }
            for number in found[asked["offset"] :][: asked["limit"]]
        ]
        described = [
            _about(key, each)
            | dict(zip(("sum", "count"), querying.total(each, found), strict=True))
            for key, each in columns.items()
        ]
        return Response(
            {"count": len(found), "columns": described, "rows": rows, "ids": _ids(table, found)}
        )

    @extend_schema(request=serializers.ElementExportSerializer, responses=FILE_CONTENT)
    @action(detail=False, methods=["post"], content_negotiation_class=AnyAccept)
    def export(self, request: Request, **address: Any) -> FileResponse:
        """All rows of a query, as a file."""
        asked = body_of(request, serializers.ElementExportSerializer)
        found, columns = _answer(self._table(), asked)
        headings = [each.heading for each in columns.values()]
        rows = [{each.heading: each.values.get(n) for each in columns.values()} for n in found]

        def write(path: Path) -> None:
            if asked["format"] == "csv":
                write_rows(path, headings, rows)
            else:
                write_workbook(path, {"Elements": (headings, rows)}, Report())

        return attached(content(asked["format"], write), f"elements.{asked['format']}")

    @extend_schema(
        request=serializers.ColouringSerializer, responses=serializers.ElementLegendSerializer
    )
    @action(detail=False, methods=["post"])
    def colours(self, request: Request, **address: Any) -> Response:
        """A legend of one field, with the elements of each entry."""
        table, key = self._table(), body_of(request, serializers.ColouringSerializer)["field"]
        entries = querying.classes_of(column := querying.column_of(table, key))
        for entry in entries:
            entry |= {"count": len(entry["numbers"]), "ids": _ids(table, entry.pop("numbers"))}
        missing = len(table.owners) - len(column.values)
        return Response(_about(key, column) | {"entries": entries, "missing": missing})

    def _table(self) -> Table:
        models = self.project.assets.values_list("id", "name", "version", "version__levels")
        return _table_of(tuple(models))


# The elements of a version never change, and nor does a set of levels.
@lru_cache(maxsize=3)
def _table_of(models: tuple[tuple[UUID, str, UUID, UUID | None], ...]) -> Table:
    return table_of((str(asset), name, _rows(version)) for asset, name, version, _ in models)


def _rows(version: UUID) -> Iterator[dict[str, Any]]:
    stored = [column for column, _, _ in ATTRIBUTES.values()]
    verdicts = (
        LevelSet.objects.filter(version=version).values_list("verdicts", flat=True).first() or {}
    )
    for row in Element.objects.filter(version=version).values(*stored, "properties").iterator():
        if verdict := verdicts.get(row["global_id"]):
            row["properties"] += property_rows(Verdict(**verdict).properties)
        yield row


def _answer(table: Table, asked: dict[str, Any]) -> tuple[list[int], dict[str, Column]]:
    found = querying.matching(table, asked["conditions"])
    fields = [*(each["field"] for each in asked["conditions"]), *asked["columns"]]
    return found, querying.shown_columns(table, fields, found)


def _about(key: str, column: Column) -> dict[str, Any]:
    return {"field": key, "label": column.label, "unit": column.unit, "kind": column.kind}


def _ids(table: Table, numbers: Iterable[int]) -> dict[str, list[Any]]:
    ids = defaultdict(list)
    for number in numbers:
        ids[table.owners[number]].append(table.columns["global_id"].values[number])
    return ids
