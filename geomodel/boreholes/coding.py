"""Ordered rules that give logged intervals the units of a model. They are data, and never code."""

import re
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace

from geomodel.boreholes.principal import ROCKS, SOILS, principal_name
from geomodel.boreholes.records import Borehole, Interval, Site
from geomodel.core.report import Problem, some_of

# Rocks with a smaller share of the logged length share one starting rule.
_LEAST_SHARE_OF_ROCK = 0.005


@dataclass(frozen=True, slots=True)
class Rule:
    """Gives `unit` to an interval that meets all its conditions, and any member of each list.

    `logged` has unit codes, and so merges synonyms; "" stands for none. `words` are looked for in
    the description, `principal` is the principal soil or rock, and a `legend` code may end in *.
    The depths bound the interval's middle. Case never matters. An empty `unit` leaves it out.
    """

    unit: str
    logged: tuple[str, ...] = ()
    principal: tuple[str, ...] = ()
    words: tuple[str, ...] = ()
    legend: tuple[str, ...] = ()
    from_depth: float | None = None
    to_depth: float | None = None

    def matches(self, interval: Interval) -> bool:
        middle, legend = (interval.top + interval.base) / 2, interval.legend.casefold()
        if self.from_depth is not None and middle < self.from_depth:
            return False
        if self.to_depth is not None and middle >= self.to_depth:
            return False
        return (
            (not self.logged or (interval.unit or "").casefold() in map(str.casefold, self.logged))
            and (not self.legend or any(_fits(code.casefold(), legend) for code in self.legend))
            and (
                not self.principal
                or (principal_name(interval) or "") in map(str.upper, self.principal)
            )
            and (not self.words or any(_has(interval.description, each) for each in self.words))
        )


def rule_for(interval: Interval, rules: Sequence[Rule]) -> int | None:
    """Return the place of the first rule that matches."""
    return next((index for index, rule in enumerate(rules) if rule.matches(interval)), None)


def unit_by(interval: Interval, rules: Sequence[Rule]) -> str | None:
    index = rule_for(interval, rules)
    return interval.unit if index is None else rules[index].unit or None


def apply_rules(site: Site, rules: Sequence[Rule]) -> Site:
    """Return the site with the units that the rules give. An interval that none matches stays."""

    def coded(hole: Borehole) -> Borehole:
        return replace(
            hole, intervals=(*(replace(i, unit=unit_by(i, rules)) for i in hole.intervals),)
        )

    return replace(site, boreholes=tuple(map(coded, site.boreholes))) if rules else site


def starting_rules(site: Site) -> list[Rule]:
    """Return a rule for each principal soil or rock of the intervals that have no unit code."""
    lengths: defaultdict[str | None, float] = defaultdict(float)
    for interval in (i for i in intervals_of(site.boreholes) if not i.unit):
        lengths[principal_name(interval)] += interval.base - interval.top
    least = _LEAST_SHARE_OF_ROCK * sum(lengths.values())
    rare = tuple(
        name for name in ROCKS if name in lengths and (lengths[name] < least or name == "ROCK")
    )
    common = [name for name in (*SOILS, *ROCKS) if name in lengths and name not in rare]
    rules = [Rule(name, logged=("",), principal=(name,)) for name in common]
    return [*rules, Rule("ROCK", logged=("",), principal=rare)] if rare else rules


@dataclass(frozen=True, slots=True)
class Tally:
    """How much of the logs has one thing in common."""

    name: str
    count: int
    length_m: float


@dataclass(frozen=True, slots=True)
class Outcome:
    """What rules do to the logs. `rules` is in their order, and the other lists longest first."""

    rules: list[Tally]
    units: list[Tally]
    logged: list[Tally]
    uncoded: list[Tally]
    length_m: float


def outcome_of(intervals: Sequence[Interval], rules: Sequence[Rule], most: int = 50) -> Outcome:
    """`uncoded` has the descriptions that are left without a unit."""
    places = [rule_for(interval, rules) for interval in intervals]
    units = [
        (i.unit if n is None else rules[n].unit) or ""
        for i, n in zip(intervals, places, strict=True)
    ]
    by_rule = {each.name: each for each in _tallies(intervals, [str(n) for n in places])}
    left = [interval for interval, unit in zip(intervals, units, strict=True) if not unit]
    return Outcome(
        [
            replace(by_rule.get(str(n), Tally("", 0, 0.0)), name=rule.unit)
            for n, rule in enumerate(rules)
        ],
        _tallies(intervals, units),
        _tallies(intervals, [interval.unit or "" for interval in intervals]),
        _tallies(left, [interval.description for interval in left])[:most],
        sum(interval.base - interval.top for interval in intervals),
    )


def _tallies(intervals: Sequence[Interval], names: Sequence[str]) -> list[Tally]:
    lengths = defaultdict(list)
    for interval, name in zip(intervals, names, strict=True):
        lengths[name].append(interval.base - interval.top)
    found = (Tally(name, len(each), round(sum(each), 6)) for name, each in lengths.items())
    return sorted(found, key=lambda tally: -tally.length_m)


def coded_if_need_be(site: Site) -> Site:
    """Apply the starting rules to a site that has no unit codes, and say so in its problems."""
    if any(i.unit for i in intervals_of(site.boreholes)) or not (rules := starting_rules(site)):
        return site
    coded = apply_rules(site, rules)
    lengths = [(i.base - i.top, i.unit) for i in intervals_of(coded.boreholes)]
    share = sum(length for length, unit in lengths if unit) / sum(length for length, _ in lengths)
    message = (
        "The logs have no unit codes, so the starting rules took units from the principal soil or "
        f"rock of each description, for {share:.0%} of the logged length: "
        f"{some_of([rule.unit for rule in rules], 12)}."
    )
    return replace(coded, problems=(*site.problems, Problem("warning", "units", message)))


def intervals_of(holes: Iterable[Borehole]) -> Iterable[Interval]:
    return (interval for hole in holes for interval in hole.intervals)


def _fits(pattern: str, code: str) -> bool:
    return code.startswith(pattern[:-1]) if pattern.endswith("*") else code == pattern


def _has(text: str, phrase: str) -> bool:
    words = r"\s+".join(map(re.escape, phrase.split()))
    return bool(re.search(rf"(?<!\w){words}(?!\w)", text, re.I))
