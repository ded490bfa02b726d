"""A backup: a zip of tables and files, with a list of their checksums at its end."""

import hashlib
import json
import os
import zipfile
import zlib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from importlib.metadata import version
from pathlib import Path
from typing import IO, Any

from geomodel.core.archives import refuse_paths
from geomodel.core.errors import UnreadableFile, UnsupportedVersion, WrongKindOfFile
from geomodel.core.files import read_bytes
from portal.keeping.versions import Step, refuse_newer, time_stamp

FORMAT, VERSION, MANIFEST = "lithospan-backup", 1, "manifest.json"
KEY, FILES = "secret-key", "files"

_BLOCK_BYTES = 1 << 20
_MALFORMED = (AttributeError, KeyError, TypeError, ValueError)


class DamagedBackup(UnreadableFile):
    code = "damaged_backup"


def blocks_of(file: IO[bytes]) -> Iterator[bytes]:
    return iter(partial(file.read, _BLOCK_BYTES), b"")


class Writer:
    def __init__(self, archive: zipfile.ZipFile) -> None:
        self._archive, self.checksums = archive, dict[str, str]()

    def add(self, name: str, blocks: Iterable[bytes]) -> None:
        digest = hashlib.sha256()
        with self._archive.open(name, "w", force_zip64=True) as member:
            for block in blocks:
                digest.update(block)
                member.write(block)
        self.checksums[name] = digest.hexdigest()


@contextmanager
def writing(path: Path, steps: Iterable[Step]) -> Iterator[Writer]:
    """Only its owner can read it, as it has the site's key."""
    with open(path, "wb", opener=partial(os.open, mode=0o600)) as file:
        with zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
            yield (writer := Writer(archive))
            about = {"format": FORMAT, "version": VERSION, "release": version("lithospan")}
            manifest = {"made_at": time_stamp(), "migrations": [*steps], "sha256": writer.checksums}
            archive.writestr(MANIFEST, json.dumps(about | manifest, indent=1))
        file.flush()
        os.fsync(file.fileno())


@dataclass(frozen=True, slots=True)
class Backup:
    archive: zipfile.ZipFile
    steps: list[Step]
    made_at: str


@contextmanager
def verified(path: Path) -> Iterator[Backup]:
    """Open a backup, once every byte of it has been held against its checksums."""
    if not read_bytes(path, 4).startswith(b"PK"):
        raise WrongKindOfFile(f"{path.name}: this is no backup. Give one that 'backup' wrote.")
    with path.open("rb") as file:
        try:
            manifest = _checked(archive := zipfile.ZipFile(file), path.name)
            steps = [(app, name) for app, name in manifest["migrations"]]
        except (
            zipfile.BadZipFile,
            zlib.error,
            EOFError,
            OSError,
            RuntimeError,
            *_MALFORMED,
        ) as error:
            raise DamagedBackup(
                f"{path.name}: the backup is cut off or damaged ({error}), and nothing was "
                "restored. Use another copy."
            ) from None
        refuse_newer(steps, path.name)
        yield Backup(archive, steps, str(manifest.get("made_at")))


def _checked(archive: zipfile.ZipFile, source: str) -> Any:
    refuse_paths(archive, source)
    manifest = json.loads(archive.read(MANIFEST)) if MANIFEST in archive.namelist() else {}
    if manifest.get("format") != FORMAT:
        raise WrongKindOfFile(f"{source}: this zip has no backup's list of contents.")
    if manifest["version"] > VERSION:
        raise UnsupportedVersion(
            f"{source}: it is from a newer release of Lithospan. Install that."
        )
    if odd := sorted({*archive.namelist()} ^ {*manifest["sha256"], MANIFEST}):
        raise ValueError(f"{odd[0]} is missing, or does not belong")
    for name, expected in manifest["sha256"].items():
        with archive.open(name) as member:
            if hashlib.file_digest(member, "sha256").hexdigest() != expected:  # type: ignore[call-overload]
                raise ValueError(f"{name} has changed")
    return manifest
