"""Reads a logger's text file piece by piece while it is being written."""

import hashlib
import io
from dataclasses import dataclass, replace
from typing import IO

import numpy as np

from geomodel.core.errors import MissingClock, WrongKindOfFile
from geomodel.core.report import Report
from geomodel.tables.text import decode_text, wide_encoding
from monitoring.columns import channels_of
from monitoring.layouts import table_in
from monitoring.series import Channel, Recording, Times
from monitoring.stamps import Clock
from monitoring.timeline import find_timeline

STEP_BYTES = 2 << 20
# Each piece starts this far back, so that rows which share a stamp are seen together.
OVERLAP_BYTES = 128 << 10
_HEAD_BYTES, _MARKED_BYTES = 64 << 10, 4096


@dataclass(frozen=True, slots=True)
class Bookmark:
    """How far a file has been read. The digest tells whether it is still the same file."""

    done_bytes: int = 0
    digest: str = ""


@dataclass(frozen=True, slots=True)
class Piece:
    """It may repeat readings of the piece before."""

    recording: Recording
    bookmark: Bookmark
    has_more: bool = False


def read_piece(
    file: IO[bytes], name: str, bookmark: Bookmark, clock: Clock, *, is_at_rest: bool
) -> Piece:
    """Read whole lines after the bookmark. `is_at_rest` says that the writer seems to have done."""
    report = Report()
    if wide_encoding(file.read(_HEAD_BYTES)):
        file.seek(0)
        file = io.BytesIO(decode_text(file.read(), name, report).encode())
    size = file.seek(0, io.SEEK_END)
    if _mark(file, bookmark.done_bytes) != bookmark:
        bookmark = Bookmark()
    head = _read(file, 0, _HEAD_BYTES)
    line_end = b"\r" if b"\r" in head[:-1] and b"\n" not in head else b"\n"
    header = _header(head[: head.rfind(line_end) + 1], line_end, name, is_at_rest)
    if header is None:
        return Piece(Recording((), True), Bookmark())

    reached = max(bookmark.done_bytes, len(header))
    start, stop = max(reached - OVERLAP_BYTES, len(header)), min(reached + STEP_BYTES, size)
    body, is_tail = _read(file, start, stop), start > len(header)
    first, last = body.find(line_end) + 1 if is_tail else 0, body.rfind(line_end) + 1
    is_torn, has_more = bool(body[last:].strip(b"\0\x1a \r")), stop < size
    if is_torn and is_at_rest and not has_more:
        report.warn(name, "Its last line has no line end, and is left as half-written.")
    if has_more and start + last <= reached:
        raise WrongKindOfFile(f"{name}: one of its lines is megabytes long. Check the logger.")

    table = table_in(decode_text(header + body[first:last], name, report), name, report, None)
    if table is None:
        raise _no_table(name)
    skipped = _lines(file, len(header), start + first, line_end)
    table = replace(table, lines=[line + skipped for line in table.lines])
    timeline = find_timeline(table, clock, None, report)
    if not timeline.has_clock:
        raise MissingClock(f"{name}: its rows have no dates. Upload it, and say when it started.")
    stamps, is_cut = np.unique(timeline.times_us[timeline.valid]), is_torn or has_more
    channels = tuple(
        _without_split_stamps(channel, stamps, is_tail, is_cut or not is_at_rest)
        for channel in channels_of(table, timeline, report)
    )
    return Piece(
        Recording(channels, True, (*report.problems,)), _mark(file, start + last), has_more
    )


def _header(head: bytes, line_end: bytes, name: str, is_at_rest: bool) -> bytes | None:
    """Return all that is above the first row, or None if there is no row yet."""
    table = table_in(decode_text(head, name, Report()), name, Report(), None)
    if table and table.rows:
        return b"".join(line + line_end for line in head.split(line_end)[: table.lines[0] - 1])
    if table is None and is_at_rest and not head.lstrip(b'\xef\xbb\xbf"').startswith(b"TOA5"):
        raise _no_table(name)
    return None


def _without_split_stamps(channel: Channel, stamps: Times, at_start: bool, at_end: bool) -> Channel:
    """Rows of one stamp are spread by their number, so all of them have to be there."""
    times = channel.series.times_us
    if np.isin(times, stamps).all():
        return channel
    own = np.searchsorted(stamps, times, "right") - 1
    is_split = (at_start & (own == 0)) | (at_end & (own == len(stamps) - 1))
    return replace(channel, series=channel.series[~is_split])


def _no_table(name: str) -> WrongKindOfFile:
    return WrongKindOfFile(f"{name}: no table of readings was found in it.")


def _read(file: IO[bytes], start: int, stop: int) -> bytes:
    file.seek(start)
    return file.read(stop - start)


def _mark(file: IO[bytes], done: int) -> Bookmark:
    seen = _read(file, 0, min(done, _MARKED_BYTES)) + _read(
        file, max(done - _MARKED_BYTES, 0), done
    )
    return Bookmark(done, hashlib.sha256(seen).hexdigest())


def _lines(file: IO[bytes], start: int, stop: int, line_end: bytes) -> int:
    blocks = range(start, stop, STEP_BYTES)
    return sum(_read(file, each, min(each + STEP_BYTES, stop)).count(line_end) for each in blocks)
