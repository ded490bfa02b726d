"""A synthetic IFC model of any size: frames of columns, beams, walls, windows and footings.

Every element but the windows has a size of its own, so that little can be shared between them.
"""

import math
import random
from collections.abc import Iterable
from pathlib import Path
from typing import TextIO

_START = """ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');
FILE_NAME('Synthetic','',(''),(''),'','','');FILE_SCHEMA(('IFC4'));ENDSEC;DATA;
#1=IFCAXIS2PLACEMENT3D(#2,$,$);#2=IFCCARTESIANPOINT((0.,0.,0.));#3=IFCDIRECTION((0.,0.,1.));
#4=IFCGEOMETRICREPRESENTATIONCONTEXT($,'Model',3,1.E-05,#1,$);
#5=IFCSIUNIT(*,.LENGTHUNIT.,$,.METRE.);#6=IFCUNITASSIGNMENT((#5));
#7=IFCPROJECT('0000000000000000000007',$,'Synthetic',$,$,$,$,(#4),#6);
#8=IFCPROJECTEDCRS('EPSG:25832',$,$,$,$,$,#5);
#9=IFCMAPCONVERSION(#4,#8,500000.,5400000.,200.,0.8,0.6,$);#10=IFCDIRECTION((1.,0.,0.));
"""
_BAY_M, _STOREY_M, _STOREYS, _ELEMENTS_PER_BAY = 6.0, 3.5, 10, 5
_PROPERTIES, _FOOTING_SIDES = 12, 12

_Point = tuple[float, ...]


def write_large_model(path: Path, elements: int) -> Path:
    bays = elements // _ELEMENTS_PER_BAY // _STOREYS
    across = math.isqrt(bays)
    with path.open("w", encoding="ascii") as file:
        file.write(_START)
        model, storeys = _Model(file), []
        for level in range(_STOREYS):
            corners = (
                (_BAY_M * (n % across), _BAY_M * (n // across), _STOREY_M * level)
                for n in range(bays)
            )
            held = [element for corner in corners for element in model.bay(corner)]
            storeys.append(model.root("BUILDINGSTOREY", f"'Level {level}',$,$,$,$,$,.ELEMENT.,$"))
            model.root("RELCONTAINEDINSPATIALSTRUCTURE", f"$,$,{_list(held)},{storeys[-1]}")
        model.root("RELAGGREGATES", f"$,$,#7,{_list(storeys)}")
        file.write("ENDSEC;END-ISO-10303-21;\n")
    return path


def _list(values: Iterable[object]) -> str:
    return f"({','.join(map(str, values))})"


class _Model:
    def __init__(self, file: TextIO) -> None:
        self._file, self._last, self._random = file, 100, random.Random(1)
        frame = "RECTANGLEHOLLOWPROFILEDEF(.AREA.,$,$,1.2,0.1,0.02,$,$)"
        solid = self._extruded(frame, 1.4)
        self._window = self._add(f"REPRESENTATIONMAP(#1,{self._body('SweptSolid', solid)})")
        self._unmoved = self._add("CARTESIANTRANSFORMATIONOPERATOR3D($,$,#2,1.,$)")

    def root(self, kind: str, rest: str) -> str:
        return self._add(f"{kind}('{self._last:022}',$,{rest})")

    def bay(self, corner: _Point) -> list[str]:
        x, y, z = corner
        size = self._random.uniform
        round_column = self._extruded(f"CIRCLEPROFILEDEF(.AREA.,$,$,{size(0.15, 0.3)})", 3.2)
        section = f"ISHAPEPROFILEDEF(.AREA.,$,$,0.2,{size(0.25, 0.3)},0.01,0.015,0.012,$,$)"
        panel = self._extruded(f"RECTANGLEPROFILEDEF(.AREA.,$,$,5.,{size(0.2, 0.3)})", 3.2)
        hole = self._extruded("RECTANGLEPROFILEDEF(.AREA.,$,$,1.2,1.)", 1.4)
        window = self._add(f"MAPPEDITEM({self._window},{self._unmoved})")
        sill = (x + 3, y, z + 1)
        wall = self._element("WALL", (x + 3, y, z), "SweptSolid", panel)
        opening = self.root("OPENINGELEMENT", f"$,$,$,{self._placed(sill, 'SweptSolid', hole)},$,$")
        self.root("RELVOIDSELEMENT", f"$,$,{wall},{opening}")
        beam = self._extruded(section, size(5.5, 6), along="#10")
        return [
            wall,
            self._element("COLUMN", corner, "SweptSolid", round_column),
            self._element("BEAM", (x, y, z + 3.35), "SweptSolid", beam),
            self._element("WINDOW", sill, "MappedRepresentation", window, ",$,$,$,$"),
            self._element("FOOTING", corner, "Brep", self._frustum(size(0.4, 0.6))),
        ]

    def _element(self, kind: str, at: _Point, form: str, item: str, more: str = "") -> str:
        placed = self._placed(at, form, item)
        element = self.root(kind, f"'{kind.title()} {self._last}',$,$,{placed},$,${more}")
        values = [
            self._add(f"PROPERTYSINGLEVALUE('Value {n}',$,IFCREAL({self._random.random():f}),$)")
            for n in range(_PROPERTIES)
        ]
        properties = self.root("PROPERTYSET", f"'Design',$,{_list(values)}")
        self.root("RELDEFINESBYPROPERTIES", f"$,$,({element}),{properties}")
        return element

    def _placed(self, at: _Point, form: str, item: str) -> str:
        axes = self._add(f"AXIS2PLACEMENT3D({self._point(at)},$,$)")
        shape = self._add(f"PRODUCTDEFINITIONSHAPE($,$,({self._body(form, item)}))")
        return f"{self._add(f'LOCALPLACEMENT($,{axes})')},{shape}"

    def _body(self, form: str, item: str) -> str:
        return self._add(f"SHAPEREPRESENTATION(#4,'Body','{form}',({item}))")

    def _extruded(self, profile: str, depth: float, along: str = "$") -> str:
        axes = "#1" if along == "$" else self._add(f"AXIS2PLACEMENT3D(#2,{along},#3)")
        return self._add(f"EXTRUDEDAREASOLID({self._add(profile)},{axes},#3,{depth})")

    def _frustum(self, radius: float) -> str:
        turns = [2 * math.pi * n / _FOOTING_SIDES for n in range(_FOOTING_SIDES)]
        low, high = (
            [self._point((r * math.cos(turn), r * math.sin(turn), z)) for turn in turns]
            for r, z in ((radius, 0.0), (0.35, 0.3))
        )
        sides = ([low[n - 1], low[n], high[n], high[n - 1]] for n in range(_FOOTING_SIDES))
        loops = (self._add(f"POLYLOOP({_list(ring)})") for ring in (low[::-1], high, *sides))
        bounds = (self._add(f"FACEOUTERBOUND({loop},.T.)") for loop in loops)
        faces = [self._add(f"FACE(({bound}))") for bound in bounds]
        return self._add(f"FACETEDBREP({self._add(f'CLOSEDSHELL({_list(faces)})')})")

    def _point(self, point: _Point) -> str:
        return self._add(f"CARTESIANPOINT({_list(f'{each:.9f}' for each in point)})")

    def _add(self, entity: str) -> str:
        self._last += 1
        self._file.write(f"#{self._last}=IFC{entity};\n")
        return f"#{self._last}"
