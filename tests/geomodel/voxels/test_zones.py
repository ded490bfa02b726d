import csv
import json

import numpy as np
import pypdfium2
import pytest
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkFiltersVerdict import vtkCellSizeFilter
from vtkmodules.vtkIOXML import vtkXMLGenericDataObjectReader

from geomodel import (
    Box,
    Condition,
    Inclusion,
    LithospanError,
    Measurement,
    Zone,
    voxelise,
    write_voxels,
    write_zone_plan,
    zone_voxels,
)
from geomodel.voxels.recipes import read_recipe
from tests.ground_sites import dipping_model, flat_model, on_map
from tests.samples import EASTING, NORTHING


@pytest.fixture(scope="module")
def voxels():
    """Only the clay was tested, and its N is 20 throughout."""
    model = flat_model(lambda x, y: [Measurement("spt_n", d, value=20) for d in (3, 7)])
    spill = Inclusion("=Spill", "contamination", Box(*on_map((0, 0, 45), (20, 10, 50))))
    return voxelise(model, cell=(10, 1), inclusions=[spill])


def filled(amounts):
    return {name: round(amount) for name, amount in amounts.items() if amount}


def test_each_voxel_goes_to_the_first_zone_that_it_meets(voxels):
    zones = [
        Zone("Dirty", units=("=Spill",)),
        Zone("Good", units=("ROCK",), to_depth=15),
        Zone("Good", units=("CLAY",), from_depth=4, conditions=(Condition("spt_n", least=20),)),
        Zone("Poor", to_depth=10),
    ]

    assert filled(zone_voxels(voxels, zones).volumes()) == {
        "Dirty": 1000, "Good": 70_000 + 39_800, "Poor": 39_200, "In no zone": 50_000,
    }  # fmt: skip


def test_a_missing_value_never_passes_for_a_bad_one_or_a_good_one(voxels):
    soft = Zone("Soft", conditions=(Condition("spt_n", below=20),), to_depth=8)

    assert filled(zone_voxels(voxels, [soft, Zone("Sound")]).volumes()) == {
        "Sound": 180_000, "Not enough data": 20_000,
    }  # fmt: skip


def test_a_rule_on_what_the_voxels_lack_is_reported_and_never_run(voxels):
    zones = [Zone("A", units=("PEAT",)), Zone("B", conditions=(Condition("__import__('os')", 1),))]

    zoning = zone_voxels(voxels, zones)

    assert [problem.where for problem in zoning.problems] == ["A", "B"]
    assert filled(zoning.volumes()) == {"Not enough data": 200_000}


def test_the_plan_has_what_a_footing_stands_on(tmp_path):
    model = dipping_model()
    zoning = zone_voxels(voxelise(model, cell=(2, 0.1)), [Zone("Rock", ("ROCK",)), Zone("Soil")])

    write_zone_plan(zoning.plan(7), model, tmp_path / "plan.pdf")

    text = pypdfium2.PdfDocument(tmp_path / "plan.pdf")[0].get_textpage().get_text_range()
    assert filled(zoning.plan(7).areas()) == {"Rock": 3000, "Soil": 7000}
    assert filled(zoning.plan(0).areas()) == {"Soil": 10_000}
    assert ("founding depth of 7 m" in text, "3,000 m²" in text) == (True, True)


def read_vtk(path):
    reader, sizes = vtkXMLGenericDataObjectReader(), vtkCellSizeFilter()
    reader.SetFileName(str(path))
    sizes.SetInputConnection(reader.GetOutputPort())
    sizes.Update()
    data = sizes.GetOutput()
    tables = (data.GetCellData(), data.GetFieldData())
    arrays = (table.GetArray(n) for table in tables for n in range(table.GetNumberOfArrays()))
    return data.GetBounds(), {each.GetName(): vtk_to_numpy(each) for each in arrays}


@pytest.mark.parametrize("name", ["voxels.vti", "voxels.vtu"])
def test_vtk_reads_the_units_where_they_are(tmp_path, name):
    write_voxels(voxelise(dipping_model(), cell=(5, 0.25)), tmp_path / name)

    bounds, arrays = read_vtk(tmp_path / name)

    is_clay = arrays["unit"] == arrays["unit CLAY"]
    assert bounds == (EASTING, EASTING + 100, NORTHING, NORTHING + 100, 30, 50)
    assert arrays["Volume"][is_clay].sum() == pytest.approx(90_000)
    if name.endswith("i"):
        assert (is_clay.reshape(80, 20, 20).sum(axis=0)[7, [0, 19]] / 4).tolist() == [4.25, 13.75]


def test_cells_of_several_sizes_need_a_vtu(voxels, tmp_path):
    write_voxels(voxels, tmp_path / "voxels.vtu")

    arrays = read_vtk(tmp_path / "voxels.vtu")[1]

    assert arrays["Volume"][arrays["spt_n"] == 20].sum() == pytest.approx(60_000)
    assert arrays["Volume"][np.isnan(arrays["spt_n"])].sum() == pytest.approx(140_000)
    with pytest.raises(LithospanError, match=r"Write a \.vtu"):
        write_voxels(voxels, tmp_path / "voxels.vti")


def test_a_table_has_a_row_for_each_voxel_and_no_formula(voxels, tmp_path):
    write_voxels(voxels, tmp_path / "v.csv", zoning=zone_voxels(voxels, [Zone("Top", to_depth=1)]))

    rows = [*csv.DictReader((tmp_path / "v.csv").read_text("utf-8-sig").splitlines())]

    top = [np.prod([float(r[n]) for n in ("dx", "dy", "dz")]) for r in rows if r["zone"] == "Top"]
    assert sum(top) == pytest.approx(10_000, rel=1e-3)
    assert {(row["unit"], row["spt_n"]) for row in rows} == {
        ("FILL", ""),
        ("CLAY", "20"),
        ("ROCK", ""),
    }
    assert {row["inclusion"] for row in rows} == {"", "'=Spill"}


@pytest.mark.parametrize(
    ("recipe", "words"),
    [
        ([{"name": "A", "unit": ["X"]}], "at zones, 1, unit: there is no such member"),
        ([{"name": "A", "conditions": [{"property": "spt_n"}]}], "Give spt_n a 'least'"),
        (
            [{"name": "A", "from_depth": "deep"}],
            "zones, 1, from_depth: input should be a valid number",
        ),
        (
            {"refinements": [{"cell": 1, "shape": {"centre": [0, 0, 0]}}]},
            "shape, radius: it is missing",
        ),
    ],
)
def test_a_fault_in_a_recipe_is_named_with_its_place(tmp_path, recipe, words):
    (tmp_path / "rules.json").write_text(json.dumps(recipe))

    with pytest.raises(LithospanError, match=words):
        read_recipe(tmp_path / "rules.json", "EPSG:27700")
