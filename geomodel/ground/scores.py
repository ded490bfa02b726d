"""How far a model can be trusted."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

COVERAGE = 0.9
"""The share of contacts that an interval is meant to hold."""


@dataclass(frozen=True, slots=True)
class Score:
    """That of one unit or one hole. A unit's contacts are its bases."""

    name: str
    length_m: float
    accuracy: float
    baseline_accuracy: float
    contact_rmse_m: float | None
    baseline_contact_rmse_m: float | None


@dataclass(frozen=True, slots=True)
class Validation:
    """The share of logged length predicted right, and the contacts' root mean square error.

    The baseline takes, at each depth, the nearest hole that goes so deep. `interval_coverage` is
    the share of the `contact_count` contacts that lay inside their 90% intervals. A figure is None
    where there are too few holes or contacts to measure it.
    """

    accuracy: float | None
    contact_rmse_m: float | None
    baseline_accuracy: float | None = None
    baseline_contact_rmse_m: float | None = None
    interval_coverage: float | None = None
    contact_count: int = 0
    units: tuple[Score, ...] = ()
    holes: tuple[Score, ...] = ()


def validation_from_json(values: Mapping[str, Any]) -> Validation:
    scores = {n: tuple(Score(**each) for each in values.get(n, ())) for n in ("units", "holes")}
    return Validation(**{**values, **scores})
