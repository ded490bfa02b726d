"""Finding a model's elements and places."""

from typing import Any

from django.db.models import OuterRef, QuerySet, Subquery
from django_filters import rest_framework as filters

from portal.structures.indexing import folded
from portal.structures.models import Element, SpatialElement


class _Searching(filters.FilterSet):  # type: ignore[misc]
    search = filters.CharFilter(
        method="with_words",
        max_length=200,
        help_text="Words that must all be in its ids, names, places, materials, classifications or "
        "properties. A property reads as in IsExternal=true.",
    )

    def with_words(self, rows: QuerySet[Any], name: str, text: str) -> QuerySet[Any]:
        for word in folded(text).split():
            rows = rows.filter(search_text__contains=word)
        return rows


class ElementFilter(_Searching):
    within = filters.CharFilter(method="inside", help_text="The GlobalId of a place.")

    class Meta:
        model = Element
        fields = {
            "ifc_class": ["exact"],
            "storey": ["exact"],
            "name": ["exact", "icontains"],
            "type": ["exact"],
            "material": ["exact"],
        }

    def inside(self, rows: QuerySet[Element], name: str, global_id: str) -> QuerySet[Element]:
        place = SpatialElement.objects.filter(version=OuterRef("version"), global_id=global_id)
        return rows.filter(
            place_position__gte=Subquery(place.values("position")),
            place_position__lte=Subquery(place.values("last_position")),
        )


class SpatialElementFilter(_Searching):
    is_root = filters.BooleanFilter(method="at_root", help_text="Whether no other place holds it.")

    class Meta:
        model = SpatialElement
        fields = ["ifc_class", "parent"]

    def at_root(self, rows: QuerySet[Any], name: str, is_root: bool) -> QuerySet[Any]:
        return rows.filter(parent="") if is_root else rows.exclude(parent="")
