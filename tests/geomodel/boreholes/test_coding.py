import pytest

from geomodel import (
    Borehole,
    Interval,
    Measurement,
    Rule,
    Site,
    apply_rules,
    property_statistics,
    starting_rules,
)
from geomodel.boreholes.coding import outcome_of
from geomodel.boreholes.principal import principal_name
from geomodel.boreholes.rule_files import rule_from_json


@pytest.mark.parametrize(
    ("description", "name"),
    [
        ("Stiff sandy CLAY with pockets of SAND. Gravel is of sandstone.", "CLAY"),
        ("MADE GROUND: Brown fine SAND with brick", "MADE GROUND"),
        ("Dense grey SAND. (FILL)", "MADE GROUND"),
        ("Black slightly sandy CLAY.  (TOPSOIL)", "TOPSOIL"),
        ("Weak grey MUDSTONE with clay infill, recovered as GRAVEL", "MUDSTONE"),
        ("Silty sand with gravel (SM)", "SAND"),
        ("POORLY GRADED SAND WITH CLAY", "SAND"),
        ("Brown, moist, stiff (CH)", "CLAY"),
        ("Sterk zandige klei met grind", "CLAY"),
        ("Joints are filled with calcite", None),
    ],
)
def test_the_principal_soil_or_rock_is_found(description, name):
    assert principal_name(Interval(0, 1, None, description)) == name


LOG = (
    Interval(0, 1, "TS"),
    Interval(1, 2, "Topsoil"),
    Interval(2, 5, None, "Soft CLAY with peat", "201"),
    Interval(5, 6, None, "Peaty CLAY", "201"),
    Interval(6, 20, None, "Stiff CLAY", "202"),
    Interval(20, 22, "CK", "White CHALK"),
    Interval(22, 23, None, "No recovery"),
)
SITE = Site((Borehole("A", intervals=LOG),))
RULES = [
    Rule("TS", logged=("topsoil",)),
    Rule("PEAT", words=("peat", "humus")),
    Rule("ALV", legend=("20*",), to_depth=8),
    Rule("LC", principal=("clay",)),
]


def test_the_first_rule_that_matches_gives_the_unit_and_the_text_stays():
    log = apply_rules(SITE, RULES).boreholes[0].intervals

    assert [each.unit for each in log] == ["TS", "TS", "PEAT", "ALV", "LC", "CK", None]
    assert [each.description for each in log] == [each.description for each in LOG]


def test_the_outcome_has_the_metres_that_each_rule_codes_and_what_is_left():
    outcome = outcome_of(LOG, RULES)

    assert [(each.name, each.length_m) for each in outcome.rules] == [
        ("TS", 1),
        ("PEAT", 3),
        ("ALV", 1),
        ("LC", 14),
    ]
    assert [(each.name, each.length_m) for each in outcome.uncoded] == [("No recovery", 1)]


def test_the_starting_rules_touch_only_what_has_no_code():
    log = apply_rules(SITE, starting_rules(SITE)).boreholes[0].intervals

    assert [each.unit for each in log] == ["TS", "Topsoil", "CLAY", "CLAY", "CLAY", "CK", None]


def test_statistics_are_by_unit_and_leave_refusals_out():
    blows = [(0.5, 4, False), (20, 30, False), (21, 40, False), (21.5, 50, True)]
    tests = tuple(Measurement("spt_n", top, None, n, is_refusal=is_r) for top, n, is_r in blows)

    chalk, topsoil = property_statistics([Borehole("A", intervals=LOG, measurements=tests)])

    assert (topsoil.stratum, topsoil.mean, topsoil.deviation) == ("TS", 4, None)
    assert (chalk.count, chalk.refusals, chalk.mean, chalk.greatest) == (2, 1, 35, 40)
    assert chalk.deviation == pytest.approx(50**0.5)


def test_spaces_around_the_codes_of_a_rule_do_not_matter():
    assert rule_from_json({"unit": "S", "logged": [" SAND "]}).matches(Interval(0, 1, "SAND"))
