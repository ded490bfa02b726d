"""What a log says, given its changes. Their order does not matter, nor how often one came.

A change sets some fields, and names the changes whose values it was made in sight of. A value
stands until a change to its field names it. Two that stand and differ are a conflict.
frontend/src/field/merging.ts does the same on the tablet, and both are tested on one list of cases.
"""

from collections import defaultdict
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from typing import Any


@dataclass(frozen=True, slots=True)
class Change:
    """A field is one of the hole's own, or "ENTRY/NAME". An entry with no kind is removed."""

    id: str
    at: float
    values: Mapping[str, Any]
    replaces: Sequence[str] = ()
    author: str = ""


@dataclass(frozen=True, slots=True)
class Merged:
    """In a conflict, `header` and `entries` have the latest value that is not empty."""

    header: dict[str, Any]
    entries: dict[str, dict[str, Any]]
    conflicts: dict[str, list[Change]]


def merge(changes: Iterable[Change]) -> Merged:
    writers: defaultdict[str, list[Change]] = defaultdict(list)
    for change in sorted(changes, key=lambda each: (each.at, each.id)):
        for field in change.values:
            writers[field].append(change)
    parts: defaultdict[str, dict[str, Any]] = defaultdict(dict)
    conflicts = {}
    for field, own in writers.items():
        replaced = {earlier for each in own for earlier in each.replaces}
        standing = [each for each in own if each.id not in replaced] or own
        values = [each.values[field] for each in standing]
        entry, _, name = field.rpartition("/")
        parts[entry][name] = next((each for each in reversed(values) if each is not None), None)
        if any(each != values[0] for each in values):
            conflicts[field] = standing
    header = parts.pop("", {})
    entries = {key: entry for key, entry in parts.items() if entry.get("kind")}
    return Merged(
        header,
        entries,
        {f: own for f, own in conflicts.items() if f.rpartition("/")[0] in ("", *entries)},
    )
