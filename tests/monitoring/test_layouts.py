import numpy as np
import pytest
from nptdms import ChannelObject, RootObject, TdmsWriter

from geomodel.core import errors
from monitoring import read_readings
from tests.monitoring.test_files import summary, times
from tests.samples import workbook, write

TOA5 = """"TOA5","Pier","CR1000X","1","CR1000X.Std","CPU:a.CR1X","2","Fast"
"TIMESTAMP","RECORD","Gauge(1)","Air"
"TS","RN","microstrain",""
"","","Smp","Avg"
"2026-03-14 08:00:00",7,1.5,"NAN"
"2026-03-14 08:00:00.5",8,x,4
"""


@pytest.fixture
def read(tmp_path):
    def of(content, timezone="UTC", **options):
        return read_readings(write(tmp_path, "log", content), timezone=timezone, **options)

    return of


@pytest.fixture
def tdms(tmp_path):
    def of(*objects):
        with TdmsWriter(tmp_path / "made.tdms") as writer:
            writer.write_segment(objects)
        return (tmp_path / "made.tdms").read_bytes()

    return of


def test_toa5_has_its_units_no_record_counter_and_true_row_numbers(read):
    recording = read(TOA5)

    assert summary(recording) == [("Gauge(1)", "microstrain", [1.5]), ("Air", "", [4])]
    assert [problem.where for problem in recording.problems] == ["log, row 6"]


@pytest.mark.parametrize(
    "text",
    [
        "date,a\n46095.333333,1\n46095.375,2\n",
        "Time;a\n46095,333333;1\n46095,375;2\n",
        "x,a\n740055.333333,1\n740055.375,2\n",
        "a, '2026-03-14-08:00:00' \n740055.333333,1\n740055.375,2\n",
    ],
)
def test_day_numbers_are_wall_clock_times_to_the_second(read, text):
    recording = read(text, timezone="+01:00")

    assert times(recording) == ["2026-03-14 07:00:00.000", "2026-03-14 08:00:00.000"]
    assert summary(recording) == [("a", "", [1, 2])]


@pytest.mark.parametrize(
    "text", ["load,a\n46095.3,1\n46095.4,2\n", "northing,a\n740055.3,1\n740055.2,2\n"]
)
def test_readings_of_the_size_of_day_numbers_stay_readings(read, text):
    assert len(read(text, rate_hz=1).channels) == 2


@pytest.mark.parametrize(("header", "east"), [("", "column 2"), ("point;E;N;time\n", "E")])
def test_a_row_for_each_prism_gives_each_its_own_channels(read, header, east):
    rows = (f"{n};{n}.{hour};9.5;2026-03-14 0{hour}:00\n" for hour in (1, 2, 3) for n in (4, 6))

    found = summary(read(header + "".join(rows)))

    assert found[:2] == [(f"4 {east}", "", [4.1, 4.2, 4.3]), (f"6 {east}", "", [6.1, 6.2, 6.3])]


def test_without_a_header_a_column_of_few_values_is_still_a_channel(read):
    rows = "".join(f"2026-03-14 0{hour}:00,{hour % 2},5.5\n" for hour in range(6))

    assert [len(values) for _, _, values in summary(read(rows))] == [6, 6]


def test_sheets_that_follow_each_other_join_and_those_side_by_side_do_not(read):
    def sheet(name, *days):
        return [["Time", name], *([f"2026-03-0{day} 08:00", day] for day in days)]

    book = workbook(
        Late=sheet("a", 3, 4), Early=sheet("a", 1, 2), P1=sheet("b", 1), P2=sheet("b", 1)
    )

    assert summary(read(book)) == [("a", "", [1, 2, 3, 4]), ("P1 b", "", [1]), ("P2 b", "", [1])]


def test_tdms_channels_keep_their_own_rates_starts_and_units(read, tdms):
    start = {"wf_start_time": np.datetime64("2026-03-14T08:00:00.250")}
    content = tdms(
        RootObject({"DateTime": np.datetime64("2026-03-14T07:00:00")}),
        ChannelObject(
            "deck",
            "z",
            np.array([1, np.nan, 3]),
            {"wf_increment": 0.5, "unit_string": "g", **start},
        ),
        ChannelObject("pier", "z", np.array([7, 8], "i2"), {"wf_increment": 60.0}),
    )

    recording = read(content, timezone="Asia/Tokyo")

    assert summary(recording) == [("deck/z", "g", [1, 3]), ("pier/z", "", [7, 8])]
    assert times(recording) == ["2026-03-14 08:00:00.250", "2026-03-14 08:00:01.250"]
    assert np.diff(recording.channels[1].series.times_us) == [60_000_000]


def test_tdms_without_times_asks_for_a_rate_and_one_cut_off_says_so(read, tdms):
    content = tdms(ChannelObject("deck", "z", np.arange(10.0)))

    with pytest.raises(errors.MissingClock):
        read(content)
    recording = read(content[:-20], rate_hz=2)

    assert (recording.has_clock, len(recording.channels[0].series)) == (False, 7)
    assert "cut off" in recording.problems[0].message
