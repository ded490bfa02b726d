"""DXF with a mesh for each part, on a layer for each unit or class."""

import re
from pathlib import Path
from typing import TYPE_CHECKING

from geomodel.core.crs import metres_per_unit
from geomodel.core.report import Report
from geomodel.core.scene import Element, Scene
from geomodel.formats.geology import kind_of
from geomodel.formats.options import Options

if TYPE_CHECKING:
    from ezdxf.document import Drawing

_APPLICATION = "LITHOSPAN"
_NOT_IN_LAYERS = re.compile(r'[<>/\\":;?*|=`,\x00-\x1f]')
_TEXT, _MOST_TEXT = 1000, 80


def write_dxf(scene: Scene, path: Path, options: Options, report: Report) -> None:
    """Each mesh has its element's GlobalId, class and name as extended data."""
    from ezdxf.colors import RGB
    from ezdxf.zoom import window

    document = new_drawing(metres := metres_per_unit(options.crs or ""))
    document.appids.add(_APPLICATION)
    space = document.modelspace()
    for each in scene.elements:
        layer = layer_named(document, _layer_of(each))
        texts = [
            (_TEXT, " ".join(t.split())[:_MOST_TEXT]) for t in (each.id, each.ifc_class, each.name)
        ]
        for part in each.parts:
            mesh = space.add_mesh({"layer": layer})
            mesh.vertices = (
                scene.placement.to_map(part.mesh.vertices, options.crs) / metres
            ).tolist()
            mesh.faces, mesh.rgb = part.mesh.faces.tolist(), RGB.from_floats(part.colour[:3])
            mesh.set_xdata(_APPLICATION, texts)
    window(space, *(scene.placement.to_map(scene.bounds, options.crs)[:, :2] / metres).tolist())
    document.saveas(path)


def new_drawing(metres: float) -> "Drawing":
    from ezdxf import units
    from ezdxf.filemanagement import new

    return new("R2010", units=units.M if metres == 1 else units.FT)


def layer_named(document: "Drawing", wanted: str) -> str:
    """Names that DXF cannot tell apart, such as "Topsoil" and "TOPSOIL", are numbered."""
    plain, about = _NOT_IN_LAYERS.sub("_", wanted)[:200].strip(), " ".join(wanted.split())[:200]
    name, number = plain, 1
    while name in document.layers and document.layers.get(name).description != about:
        name = f"{plain} ({(number := number + 1)})"
    if name not in document.layers:
        document.layers.add(name).description = about
    return name


def _layer_of(element: Element) -> str:
    unit = element.attributes.get("unit")
    own = f"Unit {unit}" if unit else element.ifc_class
    return {"interval": "Boreholes", "water": "Groundwater"}.get(kind_of(element), own)
