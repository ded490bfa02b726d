"""Sections, fences, slices, maps and volumes, of a wedge of clay whose size is known."""

import json
from dataclasses import replace
from xml.etree import ElementTree

import ezdxf
import numpy as np
import pypdfium2
import pytest
import rasterio
import shapely

from geomodel import Water, cut_section, ground_map, read_ifc, write_map, write_section
from geomodel.core import errors
from geomodel.drawings.sections import section_page
from geomodel.ground.fences import fence_of, slice_of
from geomodel.ground.shapes import read_line, read_outline
from tests.ground_sites import CORNERS, SQUARE, hole, logged, model_of, on_map
from tests.samples import EASTING, NORTHING, PLACED_IFC, write

ACROSS = on_map((0, 50), (100, 50))


@pytest.fixture(scope="module")
def wedge():
    """Clay thickens from 2 to 4 m eastward, over rock down to the level 40 with a void in it."""
    holes = [replace(hole(x, y, CLAY=2 + x / 50, ROCK=5), water=(Water(1),)) for x, y in CORNERS]
    odd = replace(logged(50, 52, [("CLAY", 3), ("ROCK", 2), ("VOID", 2), ("ROCK", 1)]), id="<B&5>")
    return model_of(*holes, odd, outline=SQUARE, base=40)


def area(triangles):
    return (
        np.linalg.norm(np.cross(*np.diff(triangles, axis=1).transpose(1, 0, 2)), axis=1).sum() / 2
    )


def test_a_section_has_the_areas_of_the_wedge_its_water_and_the_holes_nearby(wedge):
    section = cut_section(wedge, ACROSS)

    areas = {unit: face.area for unit, face in section.faces.items()}
    assert (areas["CLAY"], areas["ROCK"] + areas["VOID"]) == pytest.approx((300, 700))
    assert 5 < areas["VOID"] < 20
    assert section.water.bounds == pytest.approx((0, 49, 100, 49))
    assert [(h.id, h.offset_m, *h.collar) for h in section.holes] == [("<B&5>", -2, 50, 50)]


def test_a_polyline_may_leave_the_model_and_come_back(wedge):
    section = cut_section(wedge, on_map((0, 10), (120, 10), (120, 20), (50, 20)))

    assert [part.bounds[::2] for part in section.faces["CLAY"].geoms] == [(0, 100), (150, 200)]
    assert area(fence_of(section)["CLAY"]) == pytest.approx(300 + 175)


def test_a_section_cuts_a_structure(wedge, tmp_path):
    beam = read_ifc(write(tmp_path, "a.ifc", PLACED_IFC))

    section = cut_section(wedge, on_map((5, -3), (5, 30)), structures=[beam])

    assert section.structures[0][1].bounds == pytest.approx((3, 50, 4, 52))


def test_a_section_is_written_as_pdf_svg_and_dxf(wedge, tmp_path):
    for suffix in ("pdf", "svg", "dxf"):
        write_section(
            cut_section(wedge, ACROSS), tmp_path / f"a.{suffix}", bands=["ROCK"], exaggeration=2
        )

    printed = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].get_textpage().get_text_range()
    shown = " ".join(ElementTree.parse(tmp_path / "a.svg").getroot().itertext())
    for words in (
        "<B&5>",
        "2 m L",
        "1:300 at A3",
        "2 times",
        "VOID",
        "Groundwater",
        "90% interval",
    ):
        assert (words in printed, words in shown) == (True, True)
    drawing = ezdxf.readfile(tmp_path / "a.dxf")
    clay = drawing.query('LWPOLYLINE[layer=="Unit CLAY"]')[0]
    assert shapely.Polygon(clay.get_points("xy")).area == pytest.approx(300)
    assert not drawing.audit().has_errors


def test_a_slice_is_parted_where_the_contact_crosses_its_level(wedge):
    areas = {unit: area(triangles) for unit, triangles in slice_of(wedge, 47.5).items()}

    assert areas == pytest.approx({"CLAY": 7500, "ROCK": 2500})
    assert sum(map(area, slice_of(wedge, 44).values())) == pytest.approx(10_000)


def test_volumes_inside_an_outline_and_above_a_level(wedge):
    strip = shapely.Polygon(on_map((-9, 0), (50, 0), (50, 10), (-9, 10)))

    assert wedge.volumes(strip) == pytest.approx({"CLAY": 1250, "VOID": 0, "ROCK": 3750})
    assert wedge.volumes(strip, above=47.5) == pytest.approx(
        {"CLAY": 1187.5, "VOID": 0, "ROCK": 62.5}
    )
    assert wedge.volumes(SQUARE) == pytest.approx({s.name: s.volume_m3 for s in wedge.strata})


@pytest.mark.parametrize(
    ("of", "unit", "value"),
    [
        ("top", "ROCK", 47.5), ("base", "ROCK", 40), ("depth", "ROCK", 2.5),
        ("thickness", "CLAY", 2.5), ("top", "VOID", -9999), ("water", None, 49),
        ("uncertainty", "CLAY", 0),
    ],
)  # fmt: skip
def test_a_map_is_a_geotiff_in_the_right_place(wedge, tmp_path, of, unit, value):
    write_map(ground_map(wedge, of, unit, cell=2), tmp_path / "a.tif")

    with rasterio.open(tmp_path / "a.tif") as raster:
        assert (raster.crs.to_epsg(), raster.bounds) == (27700, SQUARE.bounds)
        assert next(raster.sample(on_map((25, 11))))[0] == pytest.approx(value)


def test_a_printed_map_has_contours_at_round_values(wedge, tmp_path):
    write_map(ground_map(wedge, "thickness", "CLAY"), tmp_path / "a.pdf")

    text = pypdfium2.PdfDocument(tmp_path / "a.pdf")[0].get_textpage().get_text_range()
    assert ("Thickness of CLAY" in text, "every 0.2 m" in text, text.count("3.4")) == (
        True,
        True,
        2,
    )


@pytest.mark.parametrize(
    ("ask", "says"),
    [
        (lambda m: cut_section(m, on_map((200, 0), (300, 0))), "does not cross"),
        (lambda m: cut_section(m, on_map((9, 9), (9, 9))), "two points"),
        (lambda m: slice_of(m, 70), "between the levels 40 and 50"),
        (lambda m: ground_map(m, "top", "PEAT"), "no unit 'PEAT'"),
        (lambda m: ground_map(m, "top", "CLAY", cell=0.001), "Give a cell of 0.05"),
        (lambda m: read_line("1,2", m.crs), "two points"),
        (lambda m: read_line("52.59,-2 52.6,-2", m.crs), "longitude before its latitude"),
        (lambda m: read_outline("1,2 3,4", m.crs), "three points"),
    ],
)
def test_a_question_without_an_answer_is_refused(wedge, ask, says):
    with pytest.raises(errors.InvalidOption, match=says):
        ask(wedge)


def test_a_shape_is_typed_in_the_unit_of_its_system_or_saved_in_degrees(tmp_path):
    line = {"type": "LineString", "coordinates": [[-2.001437, 52.597813], [-2, 52.6]]}
    file = write(tmp_path, "a.json", "\ufeff" + json.dumps({"type": "Feature", "geometry": line}))

    assert read_line("0,0; 1000,0", "EPSG:2263").length == pytest.approx(304.8, abs=0.001)
    assert read_line(str(file), "EPSG:27700").coords[0] == pytest.approx((EASTING, NORTHING), abs=5)


def test_a_shape_may_be_typed_in_degrees():
    # The zone's central meridian is 3 degrees west, and its scale there 0.9996.
    line = read_line("-3,0 -3,0.01", "EPSG:32630")

    assert np.ravel(line.coords) == pytest.approx([500_000, 0, 500_000, 1105.3], abs=0.1)


def test_a_line_that_is_saved_leg_by_leg_is_joined(tmp_path):
    legs = [[[1000, 0], [1300, 0]], [[1300, 0], [1300, 400]]]
    file = write(tmp_path, "a.json", json.dumps({"type": "MultiLineString", "coordinates": legs}))

    assert read_line(str(file), "EPSG:27700").coords[:] == [(1000, 0), (1300, 0), (1300, 400)]


def test_a_drawing_ends_at_its_axis_however_deep_the_base(tmp_path):
    model = model_of(*(hole(x, y, CLAY=3, ROCK=5) for x, y in CORNERS), outline=SQUARE, base=-300)
    section = cut_section(model, on_map((0, 0), (100, 100)))

    write_section(section, tmp_path / "section.dxf")

    rock, *_ = ezdxf.readfile(tmp_path / "section.dxf").query('LWPOLYLINE[layer=="Unit ROCK"]')
    marks = [mark for mark in section_page(section, None, (), "").marks if hasattr(mark, "lines")]
    assert min(y for _, y in rock.get_points("xy")) == pytest.approx(section.levels[0])
    assert max(y for mark in marks for line in mark.lines for _, y in line) <= 812
