"""Each stated limit, just past its line, in a process with little memory and time."""

import io
import json
import sqlite3
import zipfile
from contextlib import closing

import numpy as np
import pytest
import rasterio
import xlsxwriter

from geomodel.core.archives import MOST_UNPACKED_BYTES
from geomodel.ifc import step
from portal.api.parsing import MOST_DEPTH
from portal.jobs import running
from portal.jobs.supervision import run_in_child
from portal.web.traffic import Throttle
from tests.map_files import geojson, write_pipe, zipped_pipe
from tests.samples import FLAT_SITE, PLACED_IFC, geotiff
from tests.server import PATIENCE_S
from tests.server import running as serving

POINT = {"type": "Point", "coordinates": [-2, 52.6]}


def zipped(members, original=b"", stating=0):
    """With `stating`, its last member claims that size."""
    content = io.BytesIO(original)
    with zipfile.ZipFile(content, "a") as archive:
        for name, text in members.items():
            archive.writestr(name, text)
        others = sum(each.file_size for each in archive.filelist[:-1])
        archive.filelist[-1].file_size = (
            stating - others if stating else archive.filelist[-1].file_size
        )
    return content.getvalue()


def workbook(*far_cell):
    with xlsxwriter.Workbook(content := io.BytesIO()) as book:
        sheet = book.add_worksheet()
        sheet.write_row(0, 0, ["id", "top", "base", "unit"])
        sheet.write_row(1, 0, ["BH1", 0, 2, "CLAY"])
        if far_cell:
            sheet.write(*far_cell, "x")
    return content.getvalue()


def linked_geopackage(folder):
    with closing(sqlite3.connect(path := write_pipe(folder / "a.gpkg"))) as database, database:
        database.execute("PRAGMA writable_schema = ON")
        sql = f"CREATE VIRTUAL TABLE t USING VirtualOGR('{folder}/other.shp')"
        database.execute("INSERT INTO sqlite_master VALUES ('table', 't', 't', 0, ?)", [sql])
    return path.read_bytes()


def linked_geotiff(folder):
    with rasterio.open(path := geotiff(folder, np.ones((2, 2))), "r+") as raster:
        raster.update_tags(ns="OVERVIEWS", OVERVIEW_FILE=str(folder / "other.tif"))
    return path.read_bytes()


def many_sensors(count):
    headings = ",".join(f"S{n}" for n in range(count))
    return f"time,{headings}\n" + "".join(
        f"2026-03-14 08:00:0{s}{',1' * count}\n" for s in range(3)
    )


ENTITY = '<?xml version="1.0"?><!DOCTYPE a [<!ENTITY e SYSTEM "other.txt">]>'
VRT = '<VRTDataset rasterXSize="1"><SourceFilename>b.tif</SourceFilename></VRTDataset>'
REFUSED = {
    "unpacked IFC": (
        "ifc",
        lambda _: zipped({"a.ifc": PLACED_IFC}, stating=step.MOST_UNPACKED_BYTES + 1),
        "limit is 2,048 MB",
    ),
    "unpacked workbook": (
        "boreholes",
        lambda _: zipped({"a": ""}, workbook(), MOST_UNPACKED_BYTES + 1),
        "limit is 1,024 MB",
    ),
    "unpacked shapes": (
        "overlay",
        lambda f: zipped({"a": ""}, zipped_pipe(f), MOST_UNPACKED_BYTES + 1),
        "limit is 1,024 MB",
    ),
    "cells": ("boreholes", lambda _: workbook(1_000_000, 49), "50,000,000 cells"),
    "features": ("overlay", lambda _: geojson(*[POINT] * 50_001), "50,000 features"),
    "sensors": ("readings", lambda _: many_sensors(1001), "may have 1,000"),
    "nested GeoJSON": ("overlay", lambda _: '{"features":' + "[" * 100_000, "a.file"),
    "nested TOML": ("excavation", lambda _: "outline = " + "[" * 100_000, "nested too deeply"),
    "path in IFC": ("ifc", lambda _: zipped({"../a.ifc": PLACED_IFC}), "leads out"),
    "path in shapes": ("overlay", lambda f: zipped({"/tmp/a": ""}, zipped_pipe(f)), "leads out"),
    "path in workbook": ("boreholes", lambda _: zipped({"..\\a": ""}, workbook()), "leads out"),
    "entity in BRO": (
        "boreholes",
        lambda _: f'{ENTITY}<a xmlns="broservices.nl/xsd">&e;</a>',
        "DOCTYPE",
    ),
    "entity in workbook": (
        "boreholes",
        lambda _: zipped({"xl/a.xml": ENTITY}, workbook()),
        "XML entities",
    ),
    "VRT as terrain": ("terrain", lambda _: VRT, "GeoTIFF"),
    "VRT as overlay": ("overlay", lambda _: VRT, "GeoJSON"),
    "link in GeoPackage": ("overlay", linked_geopackage, "points to another file"),
    "link in GeoTIFF": ("terrain", linked_geotiff, "points to another file"),
}


@pytest.mark.parametrize("case", REFUSED)
def test_a_file_is_refused_with_its_cause(case, api, worker, settings, monkeypatch, tmp_path):
    kind, make, words = REFUSED[case]
    if kind == "excavation":
        worker.take({"site.csv": FLAT_SITE})
    settings.JOB_SECONDS, settings.JOB_MEMORY_BYTES = PATIENCE_S, 600 << 20
    monkeypatch.setattr(running, "run_in_child", run_in_child)

    job = worker.take({"a.file": make(tmp_path)}, kind=kind)

    assert job["state"] == "failed"
    assert words in job["message"]


@pytest.mark.parametrize(("depth", "status"), [(MOST_DEPTH, 201), (MOST_DEPTH + 1, 400)])
def test_a_body_may_be_nested_only_so_deep(api, depth, status):
    inner = json.loads("[" * (depth - 1) + "]" * (depth - 1))

    assert api.post("sensors/", {"code": "S1", "more": inner}).status_code == status


def test_a_client_earns_its_requests_back_and_holds_up_no_other():
    throttle = Throttle(per_minute=120)

    assert {throttle.wait_s("a", 0) for _ in range(120)} == {0}
    assert (throttle.wait_s("a", 0), throttle.wait_s("b", 0)) == (0.5, 0)
    assert [throttle.wait_s("a", 1) for _ in range(3)] == [0, 0, 0.5]


@pytest.mark.own_server
def test_the_server_refuses_the_request_after_the_last(tmp_path):
    with serving(tmp_path / "home", LITHOSPAN_REQUESTS_PER_MINUTE=1) as server:
        assert [server.status("/healthz") for _ in range(2)] == [200, 429]
        assert server.status("/healthz", **{"X-Forwarded-For": "192.0.2.1"}) == 200
