"""The two models of the Karlsruhe Institute of Technology against Zhu, Wu and Anumba (2021)."""

import json
from dataclasses import replace
from functools import cache

import jsonschema
import pytest
from lxml import etree

from geomodel import Levels, read_ifc, write_scene
from tests.houses import bridge, house
from tests.rays import gaps
from tests.samples import PLACED_IFC, write

HAUS, INSTITUTE = "AC20-FZK-Haus.ifc", "AC20-Institute-Var-2.ifczip"
both_models = pytest.mark.parametrize("name", [HAUS, INSTITUTE])


@pytest.fixture(scope="module")
def levels_of(real_data):
    return cache(lambda name: Levels(read_ifc(real_data / "ifc" / name)))


@pytest.mark.parametrize(
    ("name", "counts"),
    [(HAUS, [(8, 13), (2, 5), (11, 11)]), (INSTITUTE, [(44, 121), (1, 77), (206, 206)])],
)
def test_as_many_are_external_as_in_the_paper(levels_of, name, counts):
    verdicts = levels_of(name).verdicts.values()

    sides = ([v.is_external for v in verdicts if v.role == r] for r in ("wall", "door", "window"))

    assert [(sum(each), len(each)) for each in sides] == counts


@both_models
def test_geometry_alone_agrees_with_the_labels(levels_of, name):
    labelled = levels_of(name)
    scene = labelled.at(4)
    stripped = tuple(replace(each, properties=(), attributes={}) for each in scene.elements)

    found = Levels(replace(scene, elements=stripped, boundaries={})).verdicts

    for role in ("wall", "door", "window"):
        own = {key: each for key, each in labelled.verdicts.items() if each.role == role}
        agreeing = [found[key].is_external == each.is_external for key, each in own.items()]
        assert sum(agreeing) >= 0.97 * len(agreeing)
    assert {each.decided_by for each in found.values()} == {"geometry"}


@pytest.mark.parametrize(
    ("name", "most_kb"), [(HAUS, (1.9, 20.6, 264.4)), (INSTITUTE, (2.8, 137.1, 1064.9))]
)
def test_shapefiles_are_no_larger_than_the_papers(levels_of, tmp_path, name, most_kb):
    for level, most in enumerate(most_kb, start=1):
        scene = levels_of(name).at(level)
        write_scene(scene, "multipatch", tmp_path / "a.shp")

        assert (tmp_path / "a.shp").stat().st_size <= 1000 * most
        assert all(each.volume for each in scene.elements)


@pytest.mark.parametrize(
    ("name", "low", "high"),
    [(HAUS, (0.4, 0.4, 0.1), (11.6, 9.6, 3.3)), (INSTITUTE, (0.5, 2.5, -2.9), (41.5, 13.5, 9.5))],
)
def test_no_ray_from_outside_finds_a_gap_in_the_shell(levels_of, name, low, high):
    assert gaps(levels_of(name).at(2), low, high, 10_000) == 0


@pytest.mark.parametrize(
    "model", [house(), bridge(), PLACED_IFC, HAUS], ids=["house", "bridge", "beam", "haus"]
)
def test_every_level_passes_the_official_schemas(levels_of, real_data, tmp_path, model):
    levels = levels_of(HAUS) if model == HAUS else Levels(read_ifc(write(tmp_path, "a.ifc", model)))
    schemas = real_data / "schemas"
    for to, version in (("citygml", "3.0"), ("citygml2", "2.0")):
        schema = etree.XMLSchema(file=schemas / f"ogc/citygml-{version}-all.xsd")
        for level in range(5):
            write_scene(levels.at(level), to, tmp_path / "a.gml")
            assert schema.validate(etree.parse(tmp_path / "a.gml")), (to, level, schema.error_log)
    # The validator of JSON takes milliseconds for each polygon.
    schema = json.loads((schemas / "cityjson/cityjson.min.schema.json").read_text())
    for level in range(3 if model == HAUS else 5):
        write_scene(levels.at(level), "cityjson", tmp_path / "a.json")
        jsonschema.Draft7Validator(schema).validate(json.loads((tmp_path / "a.json").read_text()))
