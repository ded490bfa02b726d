"""Parses an IFC file, and finds what the parser passed over."""

import re
import tempfile
from pathlib import Path

import ifcopenshell

from geomodel.core.errors import UnreadableFile
from geomodel.core.report import Report, some_of
from geomodel.core.scene import Skipped
from geomodel.ifc.step import read_step

_ENTITY_NAME = re.compile(r"#\d+\s*=\s*(IFC[A-Z0-9]+)\s*\(")
_STRING = r"(?:'(?:[^']|'')*'|\$)"


def open_ifc(path: Path, report: Report) -> tuple[ifcopenshell.file, list[Skipped]]:
    """Return the parsed file, and its products that are of classes unknown to the parser."""
    text = read_step(path, report)
    with tempfile.TemporaryDirectory() as folder:
        prepared = Path(folder, "model.ifc")
        prepared.write_text(text, encoding="utf-8")
        try:
            model = ifcopenshell.open(prepared)
        except (ifcopenshell.Error, OSError, RuntimeError) as error:
            raise UnreadableFile(
                f"{path.name}: the IFC text is damaged ({error}). Export it again."
            ) from None
    assert isinstance(model, ifcopenshell.file)

    schema = ifcopenshell.schema_by_name(model.schema_identifier)
    known = {declaration.name().upper() for declaration in schema.declarations()}
    unknown = sorted(set(_ENTITY_NAME.findall(text)) - known)
    if not unknown:
        return model, []
    report.warn(
        path.name, f"These classes are not in {model.schema} and were not read: {some_of(unknown)}."
    )
    # A product has a GlobalId first, and its shape as the seventh attribute.
    product = (
        rf"=\s*({'|'.join(unknown)})\s*\(\s*'([\w$]{{22}})'\s*,[^,]*,"
        rf"(?:\s*{_STRING}\s*,){{3}}[^,]*,\s*#\d+"
    )
    return model, [
        Skipped(global_id, f"Its class {name} is not in {model.schema}.")
        for name, global_id in re.findall(product, text)
    ]
