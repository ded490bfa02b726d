import numpy as np
import pytest

from geomodel import suggest_boreholes, virtual_hole
from geomodel.ground.estimation import validation
from tests.ground_sites import hole, model_of, on_map, scattered
from tests.samples import EASTING, NORTHING


def wavy(x, y):
    return 8 + 3 * np.sin(x / 20) * np.cos(y / 25)


@pytest.fixture(scope="module")
def noisy():
    noise = np.random.default_rng(5).normal(0, 0.4, 300)
    spots = zip(scattered(300), noise, strict=True)
    return model_of(*(hole(x, y, CLAY=wavy(x, y) + e, ROCK=4) for (x, y), e in spots))


def test_two_holes_are_scored_against_each_other():
    scores = model_of(hole(0, 0, CLAY=2, ROCK=8), hole(9, 0, CLAY=5, ROCK=1)).validation

    # The second gets 3 m wrong. The first gets those wrong, and has nothing to go by below 6 m.
    assert (scores.accuracy, scores.baseline_accuracy) == (10 / 16, 6 / 16)
    assert (scores.contact_rmse_m, scores.baseline_contact_rmse_m) == (3, 3)
    assert [(s.name, s.accuracy) for s in scores.holes] == [("0/0", 0.7), ("9/0", 0.5)]
    assert [(s.name, s.length_m) for s in scores.units] == [("CLAY", 7), ("ROCK", 9)]


def test_the_intervals_hold_nine_in_ten_contacts_of_holes_drilled_later(noisy):
    random = np.random.default_rng(6)
    spots = random.uniform(0, 100, (300, 2))
    truth = wavy(*spots.T) + random.normal(0, 0.4, len(spots))

    rocks = [virtual_hole(noisy, *point).intervals[1] for point in on_map(*spots)]

    inside = [
        abs(rock.top - true) <= rock.margin_m for rock, true in zip(rocks, truth, strict=True)
    ]
    assert 0.84 < np.mean(inside) < 0.96
    assert noisy.validation.interval_coverage == pytest.approx(0.9, abs=0.05)
    assert 0.4 < noisy.validation.contact_rmse_m < noisy.validation.baseline_contact_rmse_m


def test_no_hole_has_a_part_in_choosing_the_method_that_is_scored_on_it(monkeypatch):
    seen, choose = [], validation._choice

    def spying(trials, given):
        seen.append({int(number) % 5 for trial in trials for number in trial.logs.holes})
        return choose(trials, given)

    monkeypatch.setattr(validation, "_choice", spying)
    model_of(*(hole(x, y, CLAY=wavy(x, y), ROCK=4) for x, y in scattered(20)))

    assert [set(range(5)) - folds for folds in seen] == [{0}, {1}, {2}, {3}, {4}, set()]


def test_the_next_hole_goes_into_the_gap_between_the_others():
    spots = [(x, y) for x, y in scattered(120) if np.hypot(x - 60, y - 40) > 28]
    model = model_of(*(hole(x, y, CLAY=wavy(x, y), ROCK=4) for x, y in spots), method="kriging")

    best, second, *_ = suggest_boreholes(model)

    assert np.hypot(best.x - EASTING - 60, best.y - NORTHING - 40) < 12
    assert best.gain > second.gain
