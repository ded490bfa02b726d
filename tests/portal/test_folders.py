"""Files that loggers leave in their folders."""

import os
import time
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest

from monitoring import growing
from portal.loggers.folders import read_folders
from tests.samples import workbook


@pytest.fixture
def logger(api, settings, tmp_path):
    settings.INBOX = tmp_path / "inbox"
    made = api.post("devices/", {"name": "Pier", "has_folder": True, "time_zone": "UTC"}).json()
    read_folders()

    def logger(content, name="log.csv", age_s=0, mode="ab"):
        with (path := settings.INBOX / made["folder"] / name).open(mode) as file:
            file.write(content.encode() if isinstance(content, str) else content)
        os.utime(path, (time.time() - age_s,) * 2)
        read_folders()

    logger.address, logger.folder = f"devices/{made['id']}/", settings.INBOX / made["folder"]
    return logger


def stored(api, code="Strain"):
    found = api.rows(f"sensors/?code={code}")
    if not found:
        return [], []
    span = api.get(f"sensors/{found[0]['id']}/readings/?max_points=100000").json()
    return span["times"], span["values"]


def test_a_file_that_grows_a_few_bytes_at_a_time_gives_each_reading_once(api, logger):
    rows = (f"2026-03-14 08:00:{second:02},{1000 + second}.25\r\n" for second in range(12))
    text = "time,Strain\r\n" + "".join(rows)
    for start in range(0, len(text), 7):
        logger(text[start : start + 7])

    assert stored(api)[1] == [1000.25 + second for second in range(12)]
    assert [(f["stored"], f["problems"]) for f in api.rows(f"{logger.address}files/")] == [(12, [])]


def test_a_line_that_is_never_finished_is_reported_and_not_read(api, logger):
    logger("time,Strain\n2026-03-14 08:00,1.5\n2026-03-14 08:01,12", age_s=100)

    assert stored(api)[1] == [1.5]
    assert "half-written" in api.rows(f"{logger.address}files/")[0]["problems"][0]["message"]


def test_a_file_that_is_replaced_is_read_from_its_start(api, logger):
    logger("time,Strain\n2026-03-14 08:00,1\n")
    logger("time,Strain\n2026-03-14 09:00,2\n2026-03-14 09:01,3\n", mode="wb")

    assert stored(api)[1] == [1, 2, 3]


def test_rows_that_share_a_stamp_are_all_kept_wherever_a_piece_ends(api, logger, monkeypatch):
    monkeypatch.setattr(growing, "STEP_BYTES", 900)
    monkeypatch.setattr(growing, "OVERLAP_BYTES", 700)
    rows = [f"2026-03-14 08:00:{row // 10:02},{row}\n" for row in range(300)]

    logger("time,Strain\n" + "".join(rows[:145]))
    logger("".join(rows[145:]), age_s=100)

    assert stored(api)[1] == [*range(300)]


@pytest.mark.parametrize("night", [(2025, 3, 29, 23), (2025, 10, 25, 23)])
def test_a_clock_that_changes_with_the_season_loses_no_hour(api, logger, night):
    api.patch(logger.address, {"time_zone": "Europe/Berlin"})
    times = [datetime(*night, tzinfo=UTC) + timedelta(minutes=20 * n) for n in range(12)]
    logger("time,Strain\n")
    for number, each in enumerate(times):
        shown = each.astimezone(ZoneInfo("Europe/Berlin"))
        logger(f"{shown:%F %T},{number}\n", age_s=time.time() - each.timestamp())

    assert stored(api) == ([each.timestamp() for each in times], [*range(12)])


def test_an_ambiguous_date_waits_for_its_answer(api, logger):
    logger("time,Strain\n03/04/2026 08:00,1\n")
    assert stored(api) == ([], [])
    assert "3 Apr or 4 Mar" in str(api.rows(f"{logger.address}files/"))

    api.patch(logger.address, {"day_first": True, "prefix": "A."})
    read_folders()

    assert stored(api, "A.Strain")[0] == [datetime(2026, 4, 3, 8, tzinfo=UTC).timestamp()]
    assert api.rows(f"{logger.address}files/")[0]["problems"] == []


def test_a_workbook_is_read_once_at_rest_and_links_and_parts_never(api, logger, tmp_path):
    content = workbook(Log=[["When", "Strain"], ["2026-03-14 08:00", 1.5]])
    (outside := tmp_path / "outside.csv").write_text("time,Strain\n2026-03-14 09:00,9\n")
    (logger.folder / "link.csv").symlink_to(outside)
    logger(outside.read_text(), "next.csv.part")
    logger(content[:100], "a.xlsx")
    assert stored(api) == ([], [])

    logger(content[100:], "a.xlsx", age_s=100)

    assert stored(api)[1] == [1.5]
