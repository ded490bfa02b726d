"""The text of an IFC file: unpacked, checked for wholeness, and relabelled for the parser."""

import io
import re
import zipfile
import zlib
from pathlib import Path

from geomodel.core.archives import check_archive
from geomodel.core.errors import TruncatedFile, UnreadableFile, WrongKindOfFile
from geomodel.core.files import describe_content, read_bytes
from geomodel.core.report import Report
from geomodel.ifc.dialects import modernised, parser_schema, plain_strings
from geomodel.tables.text import decode_text

MOST_UNPACKED_BYTES = 2 << 30

_START = re.compile(r"\s*(?:/\*.*?\*/\s*)*ISO-10303-21\s*;", re.S)
_COMMENT_STRING_OR_DATA = re.compile(r"/\*.*?\*/|'[^']*'|(?P<data>\bDATA\s*[;(])", re.S)
_PLAIN_HEADER = (
    "ISO-10303-21;HEADER;FILE_DESCRIPTION((''),'2;1');FILE_NAME('','',(''),(''),'','','');"
    "FILE_SCHEMA(('{}'));ENDSEC;"
)
_SCHEMA = re.compile(r"FILE_SCHEMA\s*\(\s*\(\s*'([^']*)'[^)]*\)", re.I)


def holds_ifc(start: bytes) -> bool:
    """Whether a file's first bytes are those of an IFC file, plain or zipped."""
    return b"ISO-10303-21" in start[:4096] or (
        start.startswith(b"PK") and b".ifc" in start[:1024].lower()
    )


def read_step(path: Path, report: Report) -> str:
    """Return the file's text under a schema label that the parser has."""
    content = read_bytes(path)
    if content.startswith(b"PK"):
        content = _unzipped(content, path.name)
    try:
        text = decode_text(content, path.name, report)
    except WrongKindOfFile:
        text = ""
    if not _START.match(text):
        kind = describe_content(content)
        raise WrongKindOfFile(
            f"{path.name}: this is {kind + ', ' if kind else ''}not an IFC file. "
            "Export the model as IFC (.ifc or .ifczip)."
        )
    if text.rfind("END-ISO-10303-21") < 0:
        raise TruncatedFile(
            f"{path.name}: the file is cut off, as its closing line is missing. "
            "Export or copy it again."
        )
    return _relabelled(text, path.name, report)


def _unzipped(content: bytes, source: str) -> bytes:
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            check_archive(archive, source, MOST_UNPACKED_BYTES)
            models = [
                member
                for member in archive.infolist()
                if member.filename.lower().endswith(".ifc") and "__MACOSX" not in member.filename
            ]
            if len(models) != 1:
                raise WrongKindOfFile(
                    f"{source}: this zip archive holds {len(models) or 'no'} IFC files. "
                    "Give one model at a time."
                )
            return archive.read(models[0])
    except (zipfile.BadZipFile, zlib.error, EOFError):
        raise TruncatedFile(
            f"{source}: the archive is cut off or damaged. Copy it again."
        ) from None
    except RuntimeError as error:
        raise UnreadableFile(f"{source}: cannot be unpacked ({error}). Unpack it first.") from None


def _relabelled(text: str, source: str, report: Report) -> str:
    stated = _SCHEMA.search(text)
    label = stated[1].strip().upper() if stated else "none"
    schema = parser_schema(label)
    if not stated or schema is None:
        raise WrongKindOfFile(
            f"{source}: this STEP file has the schema '{label}', which is not IFC. "
            "Export the model as IFC2X3, IFC4 or IFC4X3."
        )
    if schema != label:
        report.info(source, f"The schema {label} was read as {schema}.")
    # Nothing else in the header is used, and the parser refuses a file for any slip in it.
    data = next((each for each in _COMMENT_STRING_OR_DATA.finditer(text) if each["data"]), None)
    if not data:
        raise UnreadableFile(f"{source}: the file has no DATA section. Export it again.")
    text = _PLAIN_HEADER.format(schema) + text[data.start() :]
    text = plain_strings(text)
    return modernised(text) if schema == "IFC4X3_ADD2" else text
