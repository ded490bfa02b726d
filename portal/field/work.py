"""Reads the file in which a tablet saves its unsent work."""

import base64
import binascii
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Literal
from uuid import UUID

from pydantic import BaseModel, Field, ValidationError

from geomodel.core.errors import UnreadableFile
from portal.jobs.workbench import Workbench

FORMAT, VERSION = "lithospan-field", 1


class _Photo(BaseModel):
    id: UUID
    data: str


class _File(BaseModel):
    format: Literal["lithospan-field"]
    version: int
    project: str
    author: str = Field(max_length=150, pattern=r"^[^\x00]*$")
    changes: list[Any]
    photos: list[_Photo]


@dataclass(frozen=True, slots=True)
class Saved:
    project: str
    author: str
    changes: list[Any]
    photos: dict[UUID, Path]


def read_saved(bench: Workbench) -> Saved:
    (path,) = bench.files
    try:
        file = _File.model_validate_json(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
        if file.version > VERSION:
            raise UnreadableFile(f"{path.name} is from a newer Lithospan. Upgrade this one.")
        bench.folder.mkdir(parents=True, exist_ok=True)
        photos = {each.id: bench.folder / str(each.id) for each in file.photos}
        for each in file.photos:
            photos[each.id].write_bytes(base64.b64decode(each.data, validate=True))
    except (ValidationError, binascii.Error):
        raise UnreadableFile(
            f"{path.name} is cut short or has been edited. Save it again from the field app."
        ) from None
    return Saved(file.project, file.author, file.changes, photos)
