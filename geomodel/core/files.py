"""Opening input, and putting output in place whole or not at all."""

import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path

from geomodel.core.errors import EmptyFile, UnreadableFile, UnwritableOutput

AnyPath = str | PathLike[str]

_SIGNATURES = {
    b"%PDF": "a PDF document",
    b"\x89PNG": "a PNG image",
    b"\xff\xd8\xff": "a JPEG image",
    b"GIF8": "a GIF image",
    b"II*\x00": "a TIFF image",
    b"MM\x00*": "a TIFF image",
    b"PK\x03\x04": "a zip archive or an Excel workbook",
    b"\x1f\x8b": "a gzip archive",
    b"\xd0\xcf\x11\xe0": "an Excel, Word or Revit file",
    b"AC10": "an AutoCAD drawing",
    b"SQLite format 3": "a database",
    b"TDSm": "a TDMS file",
    b"glTF": "a glTF model",
    b"ISO-10303-21": "an IFC or STEP model",
    b"<?xml": "an XML document",
    b"<!DOCTYPE": "a web page",
    b"<html": "a web page",
    b"#GEFID": "a GEF file",
    b'"GROUP"': "an AGS borehole file",
    b'"**': "an AGS borehole file",
}


def read_bytes(path: Path, most: int = -1) -> bytes:
    """Return a file's content, or its first `most` bytes. Refuses a missing or empty file."""
    try:
        with path.open("rb") as file:
            content = file.read(most)
    except FileNotFoundError:
        raise UnreadableFile(f"{path}: there is no such file. Check the path.") from None
    except OSError as error:
        raise UnreadableFile(f"{path}: cannot be opened ({error.strerror}).") from None
    refuse_empty(content, path.name)
    return content


def refuse_empty(content: bytes, source: str) -> None:
    if not content.strip(b" \t\r\n\x00\xef\xbb\xbf\xff\xfe"):
        raise EmptyFile(f"{source}: the file is empty. Export or copy it again.")


def describe_content(content: bytes) -> str | None:
    """Return what kind of file starts with these bytes, in words, if it is a well-known one."""
    start = content[:256].lstrip(b"\xef\xbb\xbf \t\r\n")
    return next((kind for mark, kind in _SIGNATURES.items() if start.startswith(mark)), None)


@contextmanager
def staged(target: Path, outdated: Sequence[Path] = ()) -> Iterator[Path]:
    """Yield a stand-in for `target`, and move what was written there or beside it into place.

    If the block fails, nothing is moved. Files of the same name are replaced, and the `outdated`
    are removed. No other is touched.
    """
    target = target.resolve()
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=target.parent, prefix=".lithospan-") as scratch:
            yield Path(scratch, target.name)
            drafts = sorted(path for path in Path(scratch).rglob("*") if path.is_file())
            finals = [target.parent / draft.relative_to(scratch) for draft in drafts]
            for stale in outdated:
                stale.unlink(missing_ok=True)
            for written, final in zip(drafts, finals, strict=True):
                final.parent.mkdir(parents=True, exist_ok=True)
                written.replace(final)
    except OSError as error:
        raise UnwritableOutput(
            f"{target}: cannot be written ({error.strerror}). Choose another path."
        ) from None
