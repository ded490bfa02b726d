"""The table of values that a tile has for its elements: EXT_structural_metadata."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from geomodel.core.scene import Scene, Value
from geomodel.formats.columns import Namer, as_text, property_columns
from geomodel.formats.gltf import Glb, Json

_NO_NUMBER = -1e300
_TEXT: Json = {"type": "STRING"}
_NUMBER: Json = {"type": "SCALAR", "componentType": "FLOAT64", "noData": _NO_NUMBER}


@dataclass(frozen=True, slots=True, eq=False)
class _Field:
    definition: Json
    values: dict[int, Value]
    is_sparse: bool = False


class Metadata:
    """The fields of a whole scene, so that each has one name and type in every tile."""

    def __init__(self, scene: Scene, *, with_properties: bool) -> None:
        elements = dict(enumerate(scene.elements))
        self._fields = {
            "globalId": _Field(_TEXT, {n: e.id for n, e in elements.items()}),
            "ifcClass": _Field(_TEXT, {n: e.ifc_class for n, e in elements.items()}),
            "name": _Field(_TEXT, {n: e.name for n, e in elements.items()}),
        }
        for name, kind in scene.attribute_types.items():
            values = {n: e.attributes.get(name) for n, e in elements.items()}
            self._fields[name] = _Field(_TEXT if kind is str else _NUMBER, dict(values))
        namer = Namer(100, self._fields)
        for column in property_columns(scene.elements) if with_properties else ():
            title = f"{column.group}.{column.name}"
            definition = {"name": title} | (
                _NUMBER if column.is_numeric else _TEXT | {"noData": ""}
            )
            if column.unit:
                definition["description"] = f"In {column.unit}"
            self._fields[namer.name(title)] = _Field(definition, column.values, is_sparse=True)

    def table(self, glb: Glb, numbers: Sequence[int]) -> Json:
        """Return the extension for some elements, without the properties that none of them has."""
        fields = {
            name: field
            for name, field in self._fields.items()
            if not (field.is_sparse and field.values.keys().isdisjoint(numbers))
        }
        columns = {name: _column(glb, field, numbers) for name, field in fields.items()}
        definitions = {name: field.definition for name, field in fields.items()}
        return {
            "schema": {"id": "lithospan", "classes": {"element": {"properties": definitions}}},
            "propertyTables": [{"class": "element", "count": len(numbers), "properties": columns}],
        }


def _column(glb: Glb, field: _Field, numbers: Sequence[int]) -> Json:
    values = [field.values.get(number) for number in numbers]
    if field.definition["type"] == "SCALAR":
        filled = [_NO_NUMBER if value is None else value for value in values]
        return {"values": glb.view(np.array(filled, dtype="<f8").tobytes())}
    encoded = [as_text(value).encode(errors="replace") for value in values]
    offsets = np.cumsum([0, *map(len, encoded)]).astype("<u4")
    return {"values": glb.view(b"".join(encoded)), "stringOffsets": glb.view(offsets.tobytes())}
