import json

import numpy as np
import pytest

from tests.monitoring.structures import bridge_year, vibration
from tests.samples import workbook


def test_modes_of_chosen_channels(run):
    table = vibration([(2, 0.01, (1, -0.5, 0.2))])
    np.savetxt("deck.csv", table, delimiter=",", header="a,b [g],c", comments="")

    status, out, _ = run("modes deck.csv --rate 50 --channels b,a --json")

    (mode,) = json.loads(out)["modes"]
    assert (status, mode["frequency_hz"]) == (0, pytest.approx(2, rel=0.005))
    assert mode["shape"] == pytest.approx([-0.5, 1], abs=0.02)
    assert "no channel 'd'. Choose of a, b, c" in run("modes deck.csv --rate 50 --channels d")[2]


def test_novelty_judges_each_row_after_the_baseline(run):
    table = bridge_year(days=60, loss=0.05, from_day=59)
    seconds = np.datetime64("2026-01-01", "s").astype(int) + 3600 * np.arange(len(table))
    np.savetxt(
        "a.csv",
        np.column_stack([seconds, table]),
        delimiter=",",
        header="time,air,f1,f2,f3",
        comments="",
    )
    command = "novelty a.csv --explain-by air --json --baseline-until"

    rows = json.loads(run(f"{command} 2026-02-28T00:00+01:00")[1])["rows"]

    assert rows[0]["time"] == "2026-02-28T00:00:00+00:00"
    assert [row["flagged"] for row in rows] == [False] * 24 + [True] * 24
    for time, words in (
        ("2027-01-01", "no row is later"),
        ("2020-01-01", "End the baseline later"),
        ("soon", "not a time"),
    ):
        status, _, said = run(f"{command} {time}")
        assert (status, words in said) == (2, True)


def test_a_workbook_of_readings_is_not_taken_for_boreholes(api, worker):
    worker.take({"log.xlsx": workbook(Log=[["When", "Level [m]"], ["2026-03-14 08:00", 1.5]])})

    assert [(row["code"], row["latest_value"]) for row in api.rows("sensors/")] == [("Level", 1.5)]


def test_spectrum_cycles_and_trend_of_a_file(run):
    hours = np.arange(24 * 40)
    table = [1_767_225_600 + 3600 * hours, 3 * np.sin(hours * np.pi / 6), hours / 24]
    np.savetxt(
        "a.csv", np.column_stack(table), delimiter=",", header="time,swing,creep", comments=""
    )

    def found(command):
        return json.loads(run(f"{command} --json")[1])["channels"][0]

    spectrum = found("spectrum a.csv --channels swing")
    cycles = found("cycles a.csv --channels swing")
    trend = found("trend a.csv --channels creep --limit 59")

    peak_hz = spectrum["frequencies_hz"][np.argmax(spectrum["densities"])]
    assert peak_hz == pytest.approx(1 / (12 * 3600), rel=0.1)
    assert (cycles["count"], cycles["largest_range"]) == (pytest.approx(80, abs=1), 6)
    assert trend["per_day"] == pytest.approx(1)
    assert trend["likely_at"][:13] in ("2026-03-01T00", "2026-02-28T23")
    assert [run(f"{each} a.csv")[0] for each in ("spectrum", "cycles", "trend")] == [0] * 3
