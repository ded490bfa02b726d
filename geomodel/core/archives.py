"""What every zip from outside is checked for before any of it is read."""

import re
import zipfile

from geomodel.core.errors import LimitExceeded, UnreadableFile

MOST_UNPACKED_BYTES = 1 << 30

_LEADS_OUT = re.compile(r"^[/\\]|^[A-Za-z]:|(^|[/\\])\.\.([/\\]|$)")


def refuse_paths(archive: zipfile.ZipFile, source: str) -> None:
    for name in filter(_LEADS_OUT.search, archive.namelist()):
        raise UnreadableFile(
            f"{source}: its member {name!r:.80} has a path that leads out of it. Zip it again."
        )


def check_archive(archive: zipfile.ZipFile, source: str, most_bytes: int) -> None:
    """zipfile reads no more of a member than its stated size, so that can be trusted."""
    refuse_paths(archive, source)
    if (size := sum(member.file_size for member in archive.infolist())) > most_bytes:
        raise LimitExceeded(
            f"{source}: it unpacks to {size >> 20:,} MB, and the limit is {most_bytes >> 20:,} MB. "
            "Split it."
        )
