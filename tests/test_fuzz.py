"""Damages sound files at random. A reader may refuse one, but only with an error of our own.

LITHOSPAN_FUZZ_EXAMPLES makes a longer run.
"""

import json
import os
import re
from contextlib import suppress

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import geomodel
import monitoring
from geomodel.boreholes.rule_files import read_rules
from geomodel.excavation.files import as_toml
from tests.ground_sites import varied_model
from tests.pits import ANCHORED, PROPPED, small
from tests.samples import FLAT_SITE, READINGS, write

EXAMPLES = int(os.environ.get("LITHOSPAN_FUZZ_EXAMPLES", 150))
PIECES = [
    *b'" , ; \t \n \r [ ] { } = # - . : / \\ \0 \xff \xef\xbb\xbf ""'.split(b" "),
    *b"0 -1 1e999 1e-999 1e18 nan inf true null 99999999999999999999 0x10 1_0".split(),
    *(
        each.encode()
        for each in ("²", "٣", " ", "", "2026-02-30", "25:61", "0001-01-01", "9999-12-31")
    ),
]
TOA5 = """"TOA5","Pier","CR1000","1","Std","CPU:a.CR1","1","Fast"
"TIMESTAMP","RECORD","Strain","Temp"
"TS","RN","um/m","degC"
"","","Smp","Avg"
"2026-03-14 08:00:00",1,10.5,4
"2026-03-14 08:00:01",2,"NAN",4.5
"""
AGS3 = """"**HOLE"
"*HOLE_ID","*HOLE_NATE","*HOLE_NATN","*HOLE_GL","*HOLE_FDEP"
"<UNITS>","m","m","m","m"
"BH1","400000","300000","50","9"

"**GEOL"
"*HOLE_ID","*GEOL_TOP","*GEOL_BASE","*GEOL_DESC"
"BH1","0","2","Soft"
"<CONT>","",""," CLAY"

"**ISPT"
"*HOLE_ID","*ISPT_TOP","*ISPT_NVAL","*ISPT_REP"
"BH1","1.5","12","2,3/3,3,3,3"
"""
RULES = json.dumps(
    [{"unit": "ALV", "words": ["clay"], "to_depth": 8}, {"unit": "R", "logged": "ROCK"}]
)


def ags4(folder):
    geomodel.write_boreholes(
        geomodel.Site(varied_model().evidence.holes, "EPSG:27700"), "ags", folder / "a.ags"
    )
    return (folder / "a.ags").read_text()


def code(path):
    site = geomodel.read_boreholes(write(path.parent, "site.csv", FLAT_SITE))
    geomodel.apply_rules(site, read_rules(path))


def lay_out(path):
    pit = geomodel.Pit(geomodel.read_excavation(path))
    assert all(part.shape.is_closed for each in pit.supports(4).elements for part in each.parts)
    geomodel.survey_pit(pit)


def pit(_):
    overrides = {"L1 strut 1": {"shift": 1.0}}
    return as_toml(
        small(
            crown_beam={},
            levels=[PROPPED | {"bracket": {}, "corner_brace": {}}, ANCHORED],
            overrides=overrides,
        )
    )


READERS = {
    "ags4": (ags4, geomodel.read_boreholes),
    "ags3": (lambda _: AGS3, geomodel.read_boreholes),
    "table": (lambda _: FLAT_SITE, geomodel.read_boreholes),
    "readings": (lambda _: READINGS, monitoring.read_readings),
    "toa5": (lambda _: TOA5, monitoring.read_readings),
    "rules": (lambda _: RULES, code),
    "excavation": (pit, lay_out),
}


@st.composite
def damaged(draw, sound):
    words = re.findall(rb"[\w.]+|\W", sound)
    for _ in range(draw(st.integers(1, 4))):
        at = draw(st.integers(0, len(words) - 1))
        lost = draw(st.sampled_from([0, 1, 1, 1, 5, 40]))
        words[at : at + lost] = [draw(st.sampled_from(PIECES) | st.sampled_from(words))]
    return b"".join(words)


@pytest.mark.parametrize("name", READERS)
def test_a_damaged_file_is_read_or_refused(name, tmp_path):
    make, read = READERS[name]
    sound = make(tmp_path).encode()
    read(write(tmp_path, "sound", sound))

    @settings(max_examples=EXAMPLES, suppress_health_check=list(HealthCheck))
    @given(damaged(sound))
    def check(content):
        with suppress(geomodel.LithospanError):
            read(write(tmp_path, "damaged", content))

    check()
