"""Ground models of public site investigations."""

import pytest

from geomodel import build_ground_model, read_boreholes
from tests.ground_sites import assert_fills_its_block, missed_length

# Three holes share a spot and disagree on its level, and one has two units at the same depth.
SELF_CONTRADICTING = {"m621": {"DS04", "DS04A", "DS04B"}, "wigan": {"ATK/2018/WS09"}}


def crs_of(site):
    return "EPSG:2326" if site == "kaitak" else "EPSG:27700"


@pytest.mark.parametrize(
    ("site", "least", "baseline"),
    [
        ("kaitak", 0.81, 0.754),
        ("peterhead", 0.78, 0.773),
        ("wigan", 0.67, 0.638),
        ("forth", 0.74, 0.734),
    ],
)
def test_auto_reaches_its_accuracy_with_honest_intervals(real_data, site, least, baseline):
    folder = real_data / "boreholes/tidy" / site
    holes = read_boreholes(sorted(folder.glob("*.csv")), crs=crs_of(site))

    scores = build_ground_model(holes, order=(folder / "order.txt").read_text().split()).validation

    assert scores.accuracy >= least
    assert scores.baseline_accuracy == pytest.approx(baseline, abs=0.001)
    assert scores.interval_coverage == pytest.approx(0.9, abs=0.04)


@pytest.mark.parametrize("site", ["forth", "kaitak", "kelvinside", "m621", "peterhead", "wigan"])
def test_a_raw_file_gives_closed_solids_that_honour_its_logs(real_data, site):
    logged = read_boreholes(real_data / f"boreholes/sites/{site}.ags", crs=crs_of(site))
    model = build_ground_model(logged)

    holes = [hole for hole in model.evidence.holes if hole.direction[2] == -1]
    logs = model.probe([(hole.x, hole.y) for hole in holes])
    missed = {h.id for h, log in zip(holes, logs, strict=True) if missed_length(h, log) > 0.02}
    assert missed == SELF_CONTRADICTING.get(site, set())
    assert all(hole in " ".join(map(str, logged.problems + model.problems)) for hole in missed)
    assert model.validation.accuracy > model.validation.baseline_accuracy
    assert model.outline().length < 15_000
    assert_fills_its_block(model)
