"""Photos come in pieces, so that a poor connection does not start one again."""

import os
import zlib
from pathlib import Path
from uuid import UUID

from django.core.files.storage import default_storage
from django.db import transaction
from PIL import Image

from geomodel.core.errors import LimitExceeded, UnreadableFile, UnwritableOutput, WrongKindOfFile
from portal.accounts.models import User
from portal.failures import Conflict
from portal.field.models import FieldLog, Photo
from portal.projects import changes
from portal.projects.models import Project
from portal.projects.services import lock

MOST_BYTES = 20 << 20
_MOST_PIXELS = 64_000_000
_ENDINGS = {"JPEG": "jpg", "MPO": "jpg", "PNG": "png", "WEBP": "webp"}


@transaction.atomic
def take_piece(
    project: Project,
    actor: User | None,
    key: UUID,
    size: int,
    checksum: int,
    offset: int,
    piece: bytes,
) -> int:
    """Return how many bytes the server has. All of them means that the photo is safe here."""
    if size > MOST_BYTES:
        raise LimitExceeded(f"A photo may be {MOST_BYTES >> 20} MB. Take it at a lower resolution.")
    lock(project)
    photo, is_new = project.photos.get_or_create(
        key=key, defaults={"size_bytes": size, "checksum": checksum}
    )
    if (photo.size_bytes, photo.checksum) != (size, checksum):
        raise Conflict("The server has another photo under this id. Add this one to the log anew.")
    if photo.ending:
        return size
    path = Path(default_storage.path(photo.file))
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        with path.open("wb" if is_new else "ab") as file:
            if offset == file.tell():
                file.write(piece[: size - offset])
                file.flush()
                os.fsync(file.fileno())
            received = file.tell()
        if received == size:
            _finish(photo, path)
            changes.record(project, actor, "synced", FieldLog, "A photo")
    except OSError as error:
        raise UnwritableOutput(
            f"The server could not keep the photo ({error.strerror}). Tell the administrator."
        ) from error
    return received


def _finish(photo: Photo, path: Path) -> None:
    try:
        if zlib.crc32(path.read_bytes()) != photo.checksum:
            raise UnreadableFile("The photo was damaged on its way. Send it again.")
        photo.ending = _ending_of(path)
        path.rename(default_storage.path(photo.file))
    finally:
        path.unlink(missing_ok=True)
    photo.save()


def _ending_of(path: Path) -> str:
    try:
        with Image.open(path, formats=["JPEG", "PNG", "WEBP"]) as image:
            if image.width * image.height > _MOST_PIXELS:
                raise Image.DecompressionBombError
            image.draft("L", (64, 64))
            image.load()
            return _ENDINGS[str(image.format)]
    except Image.DecompressionBombError:
        raise LimitExceeded(f"A photo may have {_MOST_PIXELS // 10**6} megapixels.") from None
    except (OSError, ValueError, SyntaxError):
        raise WrongKindOfFile("This is not a whole JPEG, PNG or WebP picture.") from None
