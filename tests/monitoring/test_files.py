import pytest

from geomodel.core import errors
from monitoring import read_readings
from monitoring.series import to_datetime
from tests.samples import PLACED_IFC, READINGS, write


@pytest.fixture
def read(tmp_path):
    return lambda content, **options: read_readings(write(tmp_path, "log.csv", content), **options)


def times(recording):
    return [
        f"{to_datetime(t):%Y-%m-%d %H:%M:%S.%f}"[:-3] for t in recording.channels[0].series.times_us
    ]


def summary(recording):
    return [(c.name, c.unit, c.series.values.tolist()) for c in recording.channels]


def test_each_column_is_a_channel_and_a_gap_costs_one_value(read):
    recording = read(READINGS, timezone="Europe/Berlin")

    assert summary(recording) == [("Strain", "um/m", [10.5, 11.5, -3]), ("Temp", "°C", [4, 4.25])]
    assert times(recording)[0] == "2026-03-14 07:00:00.000"
    assert recording.problems == ()


def test_a_row_for_each_reading_gives_the_same_channels(read):
    text = "time;sensor;value;unit\n1;A;1,5;mm\n1;B;7;kN\n2;A;2,5;mm\n"

    assert summary(read(text)) == [("A", "mm", [1.5, 2.5]), ("B", "kN", [7])]


@pytest.mark.parametrize(
    "stamp",
    [
        "2026-03-14T15:00:00.5Z",
        "2026-03-14 17:00:00.500+02:00",
        "14/03/2026 15:00:00.5",
        "3/14/2026 3:00:00.5 PM",
        "14.03.26 15:00:00.5",
        "14-Mar-2026 15:00:00.5",
        "1773500400.5",
        "1773500400500",
    ],
)
def test_times_in_many_spellings(read, stamp):
    assert times(read(f"time,a\n{stamp},1\n")) == ["2026-03-14 15:00:00.500"]


def test_an_ambiguous_date_is_asked_about(read):
    text = "time,a\n03/04/2026 10:00,1\n"

    with pytest.raises(errors.AmbiguousDates, match="3 Apr or 4 Mar"):
        read(text)
    assert times(read(text, day_first=False)) == ["2026-03-04 10:00:00.000"]


def test_the_hour_that_autumn_repeats_is_kept_twice(read):
    text = "time,a\n" + "".join(f"2026-10-25 {t},1\n" for t in ["02:00", "02:30", "02:00", "02:30"])

    assert [t[11:16] for t in times(read(text, timezone="Europe/Berlin"))] == [
        "00:00",
        "00:30",
        "01:00",
        "01:30",
    ]


def test_an_hour_that_spring_skips_points_to_a_fixed_offset(read):
    with pytest.raises(errors.AmbiguousTimezone, match="fixed offset"):
        read("time,a\n2026-03-29 02:30,1\n", timezone="Europe/Berlin")


def test_readings_that_share_a_second_are_all_kept(read):
    recording = read("time,a\n" + "2026-01-20 00:00:00Z,1\n" * 2 + "2026-01-20 00:00:01Z,2\n")

    assert [t[-6:] for t in times(recording)] == ["00.000", "00.500", "01.000"]


def test_a_file_without_times_needs_a_rate(read):
    with pytest.raises(errors.MissingClock):
        read("a,b\n1,2\n3,4\n")
    recording = read("a,b\n1,2\n3,4\n", rate_hz=50)

    assert (recording.has_clock, recording.channels[0].series.times_us.tolist()) == (
        False,
        [0, 20_000],
    )


def test_what_is_left_out_is_reported_with_its_row(read):
    recording = read(READINGS + "2026-03-14 08:00:03,ERR,5\nsoon,1,1\n", timezone="UTC")

    assert {(p.severity, p.where) for p in recording.problems} == {
        ("error", "log.csv, row 5"),
        ("error", "log.csv, row 6"),
    }


@pytest.mark.parametrize(
    ("content", "error"),
    [
        ("", errors.EmptyFile),
        ("time,a\n", errors.EmptyFile),
        (READINGS[:-12], errors.TruncatedFile),
        (PLACED_IFC, errors.WrongKindOfFile),
    ],
)
def test_a_bad_file_is_refused_by_name_and_cause(read, content, error):
    with pytest.raises(error, match=r"^log\.csv"):
        read(content)


def test_a_loggers_mark_for_a_gap_is_pointed_out_and_an_index_is_no_unit(read):
    recording = read("time,Temp(2)\n1,5\n2,-9999\n")

    assert summary(recording) == [("Temp(2)", "", [5, -9999])]
    assert [(p.severity, p.where) for p in recording.problems] == [("warning", "Temp(2)")]


def test_a_table_none_of_whose_rows_can_be_read_is_refused(tmp_path):
    (file := tmp_path / "log.csv").write_text('time,Strain\n"2026-03-14 08:00:00,10.5\n')

    with pytest.raises(errors.LithospanError, match=r"log\.csv"):
        read_readings(file)
