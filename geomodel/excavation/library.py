"""The kinds and their parameters, as a form needs them."""

from collections.abc import Iterator
from typing import Any, get_args

from geomodel.excavation.definition import Excavation
from geomodel.excavation.members import KINDS, Kind


def described_kinds() -> Iterator[dict[str, Any]]:
    for family, kinds in KINDS.items():
        for name, kind in kinds.items():
            about = {"family": family, "kind": name, "title": kind.title}
            yield about | {"parameters": [*parameters_of(kind)]}


def parameters_of(kind: type[Kind]) -> Iterator[dict[str, Any]]:
    for name, field in kind.model_fields.items():
        extra = field.json_schema_extra if isinstance(field.json_schema_extra, dict) else {}
        limits = {
            key: getattr(m, key) for m in field.metadata for key in ("ge", "le") if hasattr(m, key)
        }
        if name != "kind":
            yield {
                "name": name,
                "unit": extra.get("unit", ""),
                "is_layout": extra.get("is_layout", False),
                "default": None if field.is_required() else field.default,
                "least": limits.get("ge"),
                "most": limits.get("le"),
                "choices": [] if limits else [*get_args(field.annotation)],
            }


def starting_excavation(outline: list[list[float]], position: dict[str, Any]) -> Excavation:
    """Return a propped pit of piles to start editing from."""
    level = {
        "depth": 2.0,
        "waler": {},
        "strut": {"kind": "steel_tube"},
        "corner_brace": {"kind": "steel_tube"},
    }
    supports = {"wall": {"toe_depth": 11.0}, "crown_beam": {}, "levels": [level]}
    return Excavation.of({"outline": outline, "position": position, "depth": 7.0, **supports})
