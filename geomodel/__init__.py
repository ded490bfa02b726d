"""The ground and what is built on it: boreholes and IFC in, 3D Tiles and multipatch out.

The names in `__all__` are the public interface. Everything in the subpackages is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from geomodel.boreholes.coding import Rule, apply_rules, starting_rules
    from geomodel.boreholes.cylinders import borehole_scene
    from geomodel.boreholes.readers.columns import ColumnChoice
    from geomodel.boreholes.reading import read_boreholes
    from geomodel.boreholes.records import (
        Borehole,
        Interval,
        Measurement,
        Sample,
        Site,
        Station,
        Unit,
        Water,
    )
    from geomodel.boreholes.statistics import property_statistics
    from geomodel.boreholes.writing import write_boreholes
    from geomodel.core.errors import LithospanError
    from geomodel.core.report import Problem
    from geomodel.core.scene import Element, Scene
    from geomodel.core.terrain import read_terrain
    from geomodel.drawings.logs import write_logs
    from geomodel.drawings.maps import write_map
    from geomodel.drawings.sections import write_section
    from geomodel.formats.registry import write_scene
    from geomodel.ground.advice import suggest_boreholes
    from geomodel.ground.building import build_ground_model
    from geomodel.ground.maps import ground_map
    from geomodel.ground.model import GroundModel
    from geomodel.ground.sections import cut_section
    from geomodel.ground.storage import load_ground_model, save_ground_model
    from geomodel.ground.virtual import virtual_hole
    from geomodel.ifc.reading import read_ifc

__all__ = [
    "Borehole",
    "ColumnChoice",
    "Element",
    "GroundModel",
    "Interval",
    "LithospanError",
    "Measurement",
    "Problem",
    "Rule",
    "Sample",
    "Scene",
    "Site",
    "Station",
    "Unit",
    "Water",
    "apply_rules",
    "borehole_scene",
    "build_ground_model",
    "cut_section",
    "ground_map",
    "load_ground_model",
    "property_statistics",
    "read_boreholes",
    "read_ifc",
    "read_terrain",
    "save_ground_model",
    "starting_rules",
    "suggest_boreholes",
    "virtual_hole",
    "write_boreholes",
    "write_logs",
    "write_map",
    "write_scene",
    "write_section",
]

_MODULES = {
    "boreholes.coding": ("Rule", "apply_rules", "starting_rules"),
    "boreholes.cylinders": ("borehole_scene",),
    "boreholes.readers.columns": ("ColumnChoice",),
    "boreholes.reading": ("read_boreholes",),
    "boreholes.records": (
        "Borehole",
        "Interval",
        "Measurement",
        "Sample",
        "Site",
        "Station",
        "Unit",
        "Water",
    ),
    "boreholes.statistics": ("property_statistics",),
    "boreholes.writing": ("write_boreholes",),
    "core.errors": ("LithospanError",),
    "core.report": ("Problem",),
    "core.scene": ("Element", "Scene"),
    "core.terrain": ("read_terrain",),
    "drawings.logs": ("write_logs",),
    "drawings.maps": ("write_map",),
    "drawings.sections": ("write_section",),
    "formats.registry": ("write_scene",),
    "ground.advice": ("suggest_boreholes",),
    "ground.building": ("build_ground_model",),
    "ground.maps": ("ground_map",),
    "ground.model": ("GroundModel",),
    "ground.sections": ("cut_section",),
    "ground.storage": ("load_ground_model", "save_ground_model"),
    "ground.virtual": ("virtual_hole",),
    "ifc.reading": ("read_ifc",),
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that reading a CSV file does not wait for the IFC kernel.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
