"""An excavation as TOML, by itself or inside the IFC file that was made of it."""

import tomllib
from pathlib import Path

import tomli_w

from geomodel.core.errors import InvalidOption, LimitExceeded, UnreadableFile, WrongKindOfFile
from geomodel.core.files import AnyPath, read_bytes, staged
from geomodel.core.report import Report
from geomodel.excavation.definition import Excavation
from geomodel.excavation.parameters import InvalidParameter
from geomodel.ifc.step import holds_ifc
from geomodel.tables.text import decode_text

SET, DEFINITION = "Lithospan_Excavation", "Definition"
"""The property that has the TOML."""

_MOST_BYTES = 1_000_000


def read_excavation(path: AnyPath) -> Excavation:
    """Read TOML, or an IFC file that `write_pit` wrote."""
    file = Path(path)
    content = read_bytes(file, _MOST_BYTES + 1)
    if holds_ifc(content[:4096]):
        return parse_excavation(_stored_in(file), file.name)
    if len(content) > _MOST_BYTES:
        raise LimitExceeded(f"{file.name}: it is over 1 MB, which no excavation in TOML needs.")
    return parse_excavation(decode_text(content, file.name, Report()), file.name)


def parse_excavation(text: str, source: str) -> Excavation:
    try:
        return Excavation.of(tomllib.loads(text))
    except InvalidParameter as error:
        raise InvalidParameter(error.field, error.reason, source) from None
    except (ValueError, RecursionError) as error:
        cause = "Its lists are nested too deeply" if isinstance(error, RecursionError) else error
        raise UnreadableFile(f"{source}: this is not valid TOML. {cause}.") from None


def as_toml(excavation: Excavation) -> str:
    return tomli_w.dumps(excavation.as_dict())


def write_excavation(excavation: Excavation, path: AnyPath) -> None:
    if Path(path).suffix.lower() != ".toml":
        raise InvalidOption(f"{path}: the name of a TOML file must end in .toml.")
    with staged(Path(path)) as draft:
        draft.write_text(as_toml(excavation), encoding="utf-8")


def _stored_in(file: Path) -> str:
    from geomodel.ifc.opening import open_ifc

    source = open_ifc(file, Report())
    for group in source.model.by_type("IfcPropertySet"):
        for each in group.HasProperties or () if group.Name == SET else ():
            if each.Name == DEFINITION and getattr(each, "NominalValue", None):
                return str(each.NominalValue.wrappedValue)
    raise WrongKindOfFile(
        f"{file.name}: this IFC file holds no excavation's parameters. Give the TOML file, or an "
        "IFC 4.3 file that Lithospan made of it."
    )
