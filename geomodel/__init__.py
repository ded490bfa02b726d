"""The ground and what is built on it: boreholes, ground models, IFC and excavations.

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
    from geomodel.corridors.passage import corridor_geology
    from geomodel.corridors.reading import read_alignments
    from geomodel.corridors.sections import long_section
    from geomodel.corridors.shapes import Alignment, Corridor, Profile
    from geomodel.drawings.logs import write_logs
    from geomodel.drawings.maps import write_map
    from geomodel.drawings.sections import write_section
    from geomodel.drawings.zones import write_zone_plan
    from geomodel.excavation.definition import Excavation
    from geomodel.excavation.digging import pit_scene
    from geomodel.excavation.files import read_excavation, write_excavation
    from geomodel.excavation.ifc import write_pit
    from geomodel.excavation.mesh.building import mesh_pit
    from geomodel.excavation.mesh.writing import write_mesh
    from geomodel.excavation.pit import Pit
    from geomodel.excavation.survey import survey_pit
    from geomodel.excavation.workbook import write_quantities
    from geomodel.formats.registry import write_scene
    from geomodel.ground.advice import suggest_boreholes
    from geomodel.ground.base import Ground
    from geomodel.ground.building import build_ground_model
    from geomodel.ground.foundations import foundations_in
    from geomodel.ground.importing import ground_of, read_ground
    from geomodel.ground.maps import ground_map
    from geomodel.ground.model import GroundModel
    from geomodel.ground.sections import cut_section
    from geomodel.ground.storage import load_ground_model, save_ground_model
    from geomodel.ground.virtual import virtual_hole
    from geomodel.ifc.reading import read_ifc
    from geomodel.simplify.levels import Levels
    from geomodel.voxels.building import voxelise
    from geomodel.voxels.model import VoxelModel
    from geomodel.voxels.regions import Box, Inclusion, Prism, Refinement, Sphere
    from geomodel.voxels.writing import write_voxels
    from geomodel.voxels.zones import Condition, Zone, zone_voxels

__all__ = [
    "Alignment",
    "Borehole",
    "Box",
    "ColumnChoice",
    "Condition",
    "Corridor",
    "Element",
    "Excavation",
    "Ground",
    "GroundModel",
    "Inclusion",
    "Interval",
    "Levels",
    "LithospanError",
    "Measurement",
    "Pit",
    "Prism",
    "Problem",
    "Profile",
    "Refinement",
    "Rule",
    "Sample",
    "Scene",
    "Site",
    "Sphere",
    "Station",
    "Unit",
    "VoxelModel",
    "Water",
    "Zone",
    "apply_rules",
    "borehole_scene",
    "build_ground_model",
    "corridor_geology",
    "cut_section",
    "foundations_in",
    "ground_map",
    "ground_of",
    "load_ground_model",
    "long_section",
    "mesh_pit",
    "pit_scene",
    "property_statistics",
    "read_alignments",
    "read_boreholes",
    "read_excavation",
    "read_ground",
    "read_ifc",
    "read_terrain",
    "save_ground_model",
    "starting_rules",
    "suggest_boreholes",
    "survey_pit",
    "virtual_hole",
    "voxelise",
    "write_boreholes",
    "write_excavation",
    "write_logs",
    "write_map",
    "write_mesh",
    "write_pit",
    "write_quantities",
    "write_scene",
    "write_section",
    "write_voxels",
    "write_zone_plan",
    "zone_voxels",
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
    "corridors.passage": ("corridor_geology",),
    "corridors.reading": ("read_alignments",),
    "corridors.sections": ("long_section",),
    "corridors.shapes": ("Alignment", "Corridor", "Profile"),
    "drawings.logs": ("write_logs",),
    "drawings.maps": ("write_map",),
    "drawings.sections": ("write_section",),
    "drawings.zones": ("write_zone_plan",),
    "excavation.definition": ("Excavation",),
    "excavation.digging": ("pit_scene",),
    "excavation.files": ("read_excavation", "write_excavation"),
    "excavation.ifc": ("write_pit",),
    "excavation.mesh.building": ("mesh_pit",),
    "excavation.mesh.writing": ("write_mesh",),
    "excavation.pit": ("Pit",),
    "excavation.survey": ("survey_pit",),
    "excavation.workbook": ("write_quantities",),
    "formats.registry": ("write_scene",),
    "ground.advice": ("suggest_boreholes",),
    "ground.base": ("Ground",),
    "ground.building": ("build_ground_model",),
    "ground.foundations": ("foundations_in",),
    "ground.importing": ("ground_of", "read_ground"),
    "ground.maps": ("ground_map",),
    "ground.model": ("GroundModel",),
    "ground.sections": ("cut_section",),
    "ground.storage": ("load_ground_model", "save_ground_model"),
    "ground.virtual": ("virtual_hole",),
    "ifc.reading": ("read_ifc",),
    "simplify.levels": ("Levels",),
    "voxels.building": ("voxelise",),
    "voxels.model": ("VoxelModel",),
    "voxels.regions": ("Box", "Inclusion", "Prism", "Refinement", "Sphere"),
    "voxels.writing": ("write_voxels",),
    "voxels.zones": ("Condition", "Zone", "zone_voxels"),
}


def __getattr__(name: str) -> object:
    # Loaded on first use, so that reading a CSV file does not wait for the IFC kernel.
    for module, names in _MODULES.items():
        if name in names:
            return getattr(import_module(f"{__name__}.{module}"), name)
    raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
