"""Texts that belong at a depth: which go on a sheet, and where, so that none covers another."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

LEADING, GAP = 8.4, 2.5


@dataclass(frozen=True, slots=True)
class Note:
    """Lines that start at a depth, or are centred on it. The first `bold` of them are bold."""

    depth: float
    lines: Sequence[str]
    bold: int = 0
    is_centred: bool = False

    @property
    def height(self) -> float:
        return len(self.lines) * LEADING + (0 if self.is_centred else GAP)


@dataclass(frozen=True, slots=True)
class Sheet:
    """The depths that one page shows, and the notes of each of its columns."""

    top: float
    base: float
    notes: dict[str, list[Note]]


def sheets_for(
    columns: Mapping[str, Sequence[Note]], length: float, span: float, height: float
) -> Iterator[Sheet]:
    """Deal notes to sheets of `span` in depth. One ends early where a column's `height` is full."""
    waiting = {
        name: [
            piece for note in sorted(notes, key=lambda n: n.depth) for piece in _cut(note, height)
        ]
        for name, notes in columns.items()
    }
    top = 0.0
    while True:
        is_last = top + span >= length - 1e-9
        end = math.inf if is_last else top + span
        counts = {name: _fitting(notes, end, height) for name, notes in waiting.items()}
        full = [
            n[counts[c]].depth
            for c, n in waiting.items()
            if n[counts[c] :] and n[counts[c]].depth < end
        ]
        end = max(min([end, *full]), top)
        # Notes at the very depth where it is full stay only if nothing else would be on the sheet.
        counts = {
            c: sum(n.depth < end or end == top == n.depth for n in waiting[c][: counts[c]])
            for c in counts
        }
        yield Sheet(top, min(end, length), {c: notes[: counts[c]] for c, notes in waiting.items()})
        waiting = {name: notes[counts[name] :] for name, notes in waiting.items()}
        if end == math.inf:
            return
        top = end


def spread(
    notes: Sequence[Note], wanted: Sequence[float], top: float, bottom: float
) -> list[float]:
    """Return where each note starts: as near as can be to where it is wanted, and in order."""
    starts, free = [], top
    for note, y in zip(notes, wanted, strict=True):
        starts.append(max(y - note.height / 2 * note.is_centred, free))
        free = starts[-1] + note.height
    for index in reversed(range(len(notes))):
        bottom = starts[index] = min(starts[index], bottom - notes[index].height)
    return starts


def _cut(note: Note, height: float) -> list[Note]:
    most = int((height - GAP) // LEADING)
    starts = range(0, len(note.lines), most)
    return [
        replace(note, lines=note.lines[n : n + most], bold=max(note.bold - n, 0)) for n in starts
    ]


def _fitting(notes: Sequence[Note], end: float, height: float) -> int:
    for count, note in enumerate(notes):
        height -= note.height
        if note.depth >= end or height < 0:
            return count
    return len(notes)
