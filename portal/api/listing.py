"""Paging, and filtering by bounding box."""

from typing import Any

from django.contrib.gis.geos import Polygon
from django.db.models import Q, QuerySet
from rest_framework.exceptions import ValidationError
from rest_framework.filters import BaseFilterBackend
from rest_framework.pagination import LimitOffsetPagination
from rest_framework.request import Request

_BOX_HELP = "Give west,south,east,north in degrees, such as -2.1,57.4,-1.7,57.6."


class Paging(LimitOffsetPagination):
    default_limit = 100
    max_limit = 1000

    def get_offset(self, request: Request) -> int:
        return min(super().get_offset(request), 10**12)


class BoundingBoxFilter(BaseFilterBackend):
    """Keeps the rows whose geometry, named by the view's `bbox_field`, meets `?bbox=`."""

    def filter_queryset(self, request: Request, queryset: QuerySet[Any], view: Any) -> Any:
        field, text = getattr(view, "bbox_field", None), request.query_params.get("bbox")
        return within_box(queryset, field, text) if field and text else queryset

    def get_schema_operation_parameters(self, view: Any) -> list[Any]:
        box = {
            "name": "bbox",
            "in": "query",
            "description": _BOX_HELP,
            "schema": {"type": "string"},
        }
        return [box] if hasattr(view, "bbox_field") else []


def within_box(queryset: QuerySet[Any], field: str, text: str) -> QuerySet[Any]:
    try:
        west, south, east, north = map(float, text.split(","))
    except ValueError:
        raise ValidationError({"bbox": _BOX_HELP}) from None
    if not (-90 <= south <= north <= 90 and abs(west) <= 180 and abs(east) <= 180):
        raise ValidationError({"bbox": _BOX_HELP})
    meets = Q()
    # A box whose west is beyond its east crosses the antimeridian. So may a stored outline,
    # which then runs on past 180.
    east += 360 * (west > east)
    for turn in (-360, 0, 360):
        box = Polygon.from_bbox((west + turn, south, east + turn, north))
        box.srid = 4326
        meets |= Q(**{f"{field}__intersects": box})
    # SpatiaLite answers -1 for a null geometry, which SQL takes for true.
    return queryset.filter(meets, **{f"{field}__isnull": False})
