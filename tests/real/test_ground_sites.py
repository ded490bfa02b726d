"""Ground models of public site investigations."""

import json

import jsonschema
import numpy as np
import pytest
from lxml import etree

from geomodel import (
    Pit,
    build_ground_model,
    mesh_pit,
    read_boreholes,
    read_excavation,
    voxelise,
    write_scene,
)
from tests.ground_sites import assert_fills_its_block, missed_length, varied_model
from tests.meshes import assert_conforms
from tests.pits import METRO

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


def test_citygml_and_cityjson_pass_the_official_schemas(real_data, tmp_path):
    schemas, scene = real_data / "schemas", varied_model().whole_scene()
    write_scene(scene, "citygml", tmp_path / "ground.gml")
    write_scene(scene, "cityjson", tmp_path / "ground.json")

    ours = (tmp_path / "lithospan-geology.xsd").read_text()
    local = ours.replace("http://schemas.opengis.net", str(schemas / "ogc")).replace("3.2.1", "3.2")
    every = f'<include schemaLocation="{schemas}/ogc/citygml-3.0-all.xsd"/>'
    (tmp_path / "local.xsd").write_text(local)
    (tmp_path / "all.xsd").write_text(
        f'<schema xmlns="http://www.w3.org/2001/XMLSchema">{every}'
        '<import namespace="urn:lithospan:citygml:geology:1.0" schemaLocation="local.xsd"/>'
        "</schema>"
    )
    citygml = etree.XMLSchema(file=tmp_path / "all.xsd")
    cityjson = json.loads((schemas / "cityjson/cityjson.min.schema.json").read_text())
    for name in ("ground.gml", "lithospan-geology-codes.xml"):
        assert citygml.validate(etree.parse(tmp_path / name)), citygml.error_log
    city = json.loads((tmp_path / "ground.json").read_text())
    # The validator takes milliseconds for each triangle, and they are all alike.
    for shape in (g for each in city["CityObjects"].values() for g in each.get("geometry", ())):
        for faces in shape["boundaries"] if shape["type"] == "Solid" else [shape["boundaries"]]:
            del faces[20:]
    jsonschema.validate(city, cityjson)


def test_kai_tak_has_blow_counts_that_rise_with_depth(real_data):
    site = read_boreholes(real_data / "boreholes/sites/kaitak.ags", crs="EPSG:2326")

    voxels = voxelise(build_ground_model(site), properties=["spt_n"])

    values = voxels.values("spt_n")
    shallow, deep = (np.nanmedian(values[np.abs(voxels.depths - d) < 3]) for d in (8, 45))
    assert 5 < shallow < 25 < 60 < deep
    assert np.isnan(values[voxels.depths > 100]).all()


@pytest.mark.parametrize("site", ["kaitak", "peterhead", "wigan"])
def test_the_metro_station_is_meshed_in_real_strata(real_data, site):
    holes = read_boreholes(
        sorted((real_data / "boreholes/tidy" / site).glob("*.csv")), crs=crs_of(site)
    )
    model = build_ground_model(holes, method="kriging")

    mesh = mesh_pit(Pit(read_excavation(METRO), model), size=3)

    assert_conforms(mesh, model)
    found = {unit: own for unit, (own, _) in mesh.volumes.items()}
    assert found == pytest.approx({s.name: s.volume_m3 for s in model.strata}, rel=0.01)
    assert mesh.quality.sliver_share < 0.02
