"""Ground as IFC, CityGML, CityJSON and DXF, read back by other libraries and by ours."""

import json
from collections import Counter
from dataclasses import replace

import ezdxf
import ifcopenshell
import ifcopenshell.geom
import ifcopenshell.validate
import numpy as np
import pytest
import shapely
from ifcopenshell.util.element import get_psets
from ifcopenshell.util.geolocation import auto_xyz2enh
from lxml import etree

from geomodel import (
    LithospanError,
    Site,
    build_ground_model,
    cut_section,
    ground_map,
    read_boreholes,
    read_ground,
    read_ifc,
    save_ground_model,
    voxelise,
    write_scene,
    write_section,
)
from geomodel.core.colour import Colour
from geomodel.core.placement import Placement
from geomodel.ifc.authoring import IfcAuthor
from geomodel.ifc.solids import Material
from geomodel.voxels.regions import Box
from tests.ground_sites import logged, on_map, varied_model, volumes_of
from tests.ifc_text import box, product, relation
from tests.ifc_text import model as ifc_model
from tests.readback import cityjson_rings, fans, gml_rings
from tests.samples import EASTING, NORTHING, write


@pytest.fixture(scope="module")
def model():
    return varied_model()


def enclosed(triangles):
    a, b, c = (np.asarray(triangles) - triangles[0][0]).transpose(1, 0, 2)
    return (a * np.cross(b, c)).sum() / 6


def written(model, to, path, **options):
    write_scene(model.whole_scene(), to, path, **options)
    return path


@pytest.mark.parametrize("schema", ["IFC4X3", "IFC4"])
def test_ifc_passes_the_schema_and_its_rules(model, tmp_path, schema):
    log = ifcopenshell.validate.json_logger()

    ifcopenshell.validate.validate(
        written(model, "ifc", tmp_path / "a.ifc", schema=schema), log, express_rules=True
    )

    assert log.statements == []


def test_ifcopenshell_finds_strata_with_their_volumes_place_and_typed_values(model, tmp_path):
    file = ifcopenshell.open(written(model, "ifc", tmp_path / "ground.ifc"))

    (whole,), volumes = file.by_type("IfcGeomodel"), Counter()
    strata = {each.Name: each for each in whole.IsDecomposedBy[0].RelatedObjects}
    for each in (each for each in strata.values() if each.PredefinedType != "WATER"):
        shape = ifcopenshell.geom.create_shape(ifcopenshell.geom.settings(), each).geometry
        points = np.reshape(shape.verts, (-1, 3))
        volumes[get_psets(each)["Common properties"]["Unit"]] += enclosed(
            points[np.reshape(shape.faces, (-1, 3))]
        )
    sets = {
        r.RelatingPropertyDefinition.Name: r.RelatingPropertyDefinition
        for r in strata["CLAY"].IsDefinedBy
    }
    cohesion = next(p for p in sets["Mechanical properties"].HasProperties if p.Name == "Cohesion")
    assert volumes == pytest.approx(volumes_of(model), rel=1e-4)
    assert Counter(each.PredefinedType for each in strata.values()) == {
        "SOLID": 2,
        "VOID": 1,
        "WATER": 1,
    }
    assert auto_xyz2enh(file, -50, -50, 50) == pytest.approx((EASTING, NORTHING, 50))
    assert (cohesion.NominalValue.is_a(), cohesion.NominalValue[0], cohesion.Unit.Prefix) == (
        "IfcPressureMeasure",
        25,
        "KILO",
    )
    assert get_psets(strata["CLAY"])["Pset_SolidStratumCapacity"]["FrictionAngle"] == 28
    assert [len(hole.IsDecomposedBy[0].RelatedObjects) for hole in file.by_type("IfcBorehole")] == [
        2,
        2,
        2,
        2,
        4,
    ]
    assert {each.Name for each in file.by_type("IfcGroup")} == {"Drift", "CLAY", "R&ß<", "VOID"}


@pytest.mark.parametrize("schema", ["IFC4X3", "IFC4"])
def test_out_and_in_again_keeps_volumes_properties_and_position(model, tmp_path, schema):
    back = read_ground(written(model, "ifc", tmp_path / "ground.ifc", schema=schema))
    save_ground_model(back, tmp_path / "back.lsgm")
    again = read_ground(written(read_ground(tmp_path / "back.lsgm"), "ifc", tmp_path / "again.ifc"))

    points = on_map((50, 50), (13, 71))
    for found in (back, again):
        assert (found.crs, set(found.legend)) == (model.crs, set(model.legend))
        assert volumes_of(found) == pytest.approx(volumes_of(model), rel=1e-5)
        assert found.probe(points) == model.probe(points)
        assert [p for p in found.problems if p.severity != "info"] == []
        for own, theirs in zip(model.scene().elements, found.scene().elements, strict=True):
            assert theirs.id == own.id
            assert set(own.properties) <= set(theirs.properties)


@pytest.mark.parametrize(
    "crs", ["EPSG:2263", "+proj=tmerc +lon_0=-74 +lat_0=40 +x_0=400000 +type=crs"]
)
def test_a_system_in_feet_or_without_a_code_comes_back(tmp_path, crs):
    hole = replace(logged(0, 0, [("SAND", 5)]), x=300_000, y=60_000)
    model = build_ground_model(Site((hole,), crs))

    back = read_ground(written(model, "ifc", tmp_path / "ground.ifc"))

    assert back.outline().bounds == pytest.approx(model.outline().bounds, abs=0.001)
    assert back.ground_levels([300_000, 60_000]) == pytest.approx([50], abs=0.001)


def test_the_boreholes_of_an_ifc_file_come_back_with_their_logs(model, tmp_path):
    site = read_boreholes(written(model, "ifc", tmp_path / "ground.ifc"))

    hole = next(hole for hole in site.boreholes if hole.id == "50/50")
    assert (hole.x, hole.y, hole.ground_level, hole.client) == (
        EASTING + 50,
        NORTHING + 50,
        50,
        "Port & Co",
    )
    assert [(i.unit, i.base) for i in hole.intervals] == [
        ("CLAY", 5),
        ("R&ß<", 8),
        ("VOID", 9),
        ("R&ß<", 14),
    ]
    assert {m.name: m.value for m in hole.measurements} == {
        "cohesion": 25,
        "friction_angle": 28,
        "moisture_content": 30,
        "Lead": 7,
    }


def test_a_split_model_is_whole_files_that_add_up(model, tmp_path):
    written(model, "ifc", tmp_path / "ground.ifc", split_mb=0.4)

    files = [ifcopenshell.open(path) for path in sorted(tmp_path.iterdir())]

    strata = [each.GlobalId for file in files for each in file.by_type("IfcGeotechnicalStratum")]
    assert len(files) > 1
    assert max(path.stat().st_size for path in tmp_path.iterdir()) < 440_000
    assert sorted(strata) == sorted(each.id for each in model.whole_scene().elements)
    assert {len(file.by_type("IfcMapConversion")) for file in files} == {1}


@pytest.fixture
def proxies(tmp_path):
    """As Civil 3D writes them: values as text, and here a boulder that is not cut out."""
    author = IfcAuthor("Site", "", Placement("EPSG:27700", (EASTING, NORTHING, 0)), "IFC4")
    site, grey = (
        author.place("IfcSite", "Site", author.project),
        Material("", Colour(0.5, 0.5, 0.5)),
    )
    texts = {
        " Cohesion": "90",
        "Angle of internal friction": "30°",
        "Elastic Modulus": "0.2 GPa",
        "Poisson's ratio": "stiff",
    }
    bodies = {
        "Silty clay": (Box((0, 0, 44), (100, 100, 50)), {"mechanical properties": texts}),
        "Sandstone": (Box((0, 0, 30), (100, 100, 44)), {}),
        "Boulder": (Box((10, 10, 45), (12, 12, 47)), {}),
    }
    for name, (body, properties) in bodies.items():
        author.element("IfcBuildingElementProxy", name, site, [(body.mesh, grey)], properties)
    top = Box((0, 0, 50), (9, 9, 51)).mesh
    author.element(
        "IfcBuildingElementProxy", "Surface", site, [(replace(top, faces=top.faces[:2]), grey)]
    )
    author.write(tmp_path / "geology.ifc")
    return tmp_path / "geology.ifc"


def test_plain_proxies_become_strata_with_typed_values(proxies):
    ground = read_ground(proxies)

    said = " ".join(map(str, ground.problems))
    assert volumes_of(ground) == pytest.approx(
        {"Silty clay": 59_992, "Boulder": 8, "Sandstone": 140_000}
    )
    assert [(unit.code, unit.kind) for unit in ground.legend][::2] == [
        ("Silty clay", "soil"),
        ("Sandstone", "rock"),
    ]
    assert len(set(ground.colours.values())) == 3
    assert {s.name: s.median for s in ground.strata[0].statistics} == {
        "cohesion": 90,
        "friction_angle": 30,
        "elastic_modulus": 200,
    }
    for words in (
        "Cohesion in kPa",
        "ratio 'stiff'",
        "'Surface' is not a closed",
        "overlaps Boulder",
    ):
        assert words in said


def test_imported_strata_can_be_sectioned_probed_mapped_and_voxelised(proxies, tmp_path):
    ground = read_ground(proxies)

    section = cut_section(ground, on_map((-20, 11), (50, 11), (50, 61)))
    write_section(section, tmp_path / "section.pdf")
    voxels = voxelise(ground, cell=2)
    logs = ground.probe(on_map((11, 11), (200, 50)))

    assert {u: f.area for u, f in section.faces.items()} == pytest.approx(
        {"Silty clay": 596, "Boulder": 4, "Sandstone": 1400}
    )
    assert [[each.base for each in log] for log in logs] == [[3, 5, 6, 20], [6, 20]]
    assert np.nanmean(ground_map(ground, "depth", "Sandstone").values) == pytest.approx(6)
    assert ground.volumes(
        shapely.box(*on_map((50, 0))[0], *on_map((150, 10))[0]), 40
    ) == pytest.approx({"Silty clay": 3000, "Boulder": 0, "Sandstone": 2000})
    assert voxels.values("cohesion")[
        voxels.locate(on_map((50, 50, 47), (50, 50, 35)))
    ] == pytest.approx([90, np.nan], nan_ok=True)


def test_boreholes_alone_are_no_ground(model, tmp_path):
    scene = model.whole_scene()
    write_scene(replace(scene, elements=scene.elements[-2:]), "ifc", tmp_path / "holes.ifc")

    with pytest.raises(LithospanError, match="no closed solid that could be a stratum"):
        read_ground(tmp_path / "holes.ifc")


def test_citygml_has_nested_strata_whose_solids_have_their_volumes(model, tmp_path):
    root = etree.parse(written(model, "citygml", tmp_path / "ground.gml")).getroot()

    def find(node, path):
        return node.xpath(path, namespaces=root.nsmap)

    volumes = {
        find(each, "string(geo:unit)"): enclosed(
            fans(ring for mass in find(each, "geo:mass") for ring in gml_rings(mass))
        )
        for each in find(root, "//geo:Stratum[geo:mass]")
    }
    codes = etree.parse(tmp_path / "lithospan-geology-codes.xml")
    listed = {(each.get("codeSpace")[1:], each.text) for each in codes.iter("{*}identifier")}
    used = {
        (each.get("codeSpace").partition("#")[2], each.text)
        for each in find(root, "//geo:*[@codeSpace]")
    }
    assert volumes == pytest.approx(volumes_of(model), rel=1e-3)
    assert find(root, "//geo:Stratum[geo:unit='Drift']/geo:stratum/*/geo:unit/text()") == ["CLAY"]
    assert len(find(root, "//gml:Solid/gml:interior")) == 1
    assert len(find(root, "//geo:Borehole")) == 5
    assert {("groundClass", "rock"), ("massType", "cavity"), ("material", "clay")} <= used <= listed


def test_cityjson_solids_have_their_volumes(model, tmp_path):
    city = json.loads(written(model, "cityjson", tmp_path / "ground.json").read_text())

    points = (
        np.multiply(city["vertices"], city["transform"]["scale"]) + city["transform"]["translate"]
    )
    volumes = {
        each["attributes"]["unit"]: enclosed(
            fans(cityjson_rings(city, each["geometry"][0]["boundaries"]))
        )
        for each in city["CityObjects"].values()
        if each["attributes"].get("kind") in ("bed", "cavity")
    }
    assert volumes == pytest.approx(volumes_of(model), rel=1e-3)
    assert points.min(axis=0) == pytest.approx([EASTING, NORTHING, 30], abs=0.1)
    assert city["metadata"]["referenceSystem"].endswith("/EPSG/0/27700")


def test_dxf_has_a_layer_of_meshes_for_each_unit(model, tmp_path):
    document = ezdxf.readfile(written(model, "dxf", tmp_path / "ground.dxf"))

    meshes = {mesh.dxf.layer: mesh for mesh in document.modelspace()}
    rock = meshes["Unit R&ß_"]
    assert not document.audit().errors
    assert set(meshes) == {"Unit CLAY", "Unit R&ß_", "Unit VOID", "Boreholes", "Groundwater"}
    assert enclosed(np.array([*rock.vertices])[np.array([*rock.faces])]) == pytest.approx(
        volumes_of(model)["R&ß<"]
    )


def ground_of_boxes(folder, *bodies):
    """Each body is a name, its boxes and its properties."""
    author = IfcAuthor("Site", "", Placement("EPSG:27700", (EASTING, NORTHING, 0)), "IFC4")
    site, grey = author.place("IfcSite", "", author.project), Material("", Colour(0.5, 0.5, 0.5))
    for name, boxes, properties in bodies:
        parts = [(Box(*corners).mesh, grey) for corners in boxes]
        author.element("IfcBuildingElementProxy", name, site, parts, {"Values": properties})
    author.write(folder / "geology.ifc")
    return read_ground(folder / "geology.ifc")


def test_masses_that_differ_by_a_serial_number_are_one_unit_with_the_largest_ones_values(tmp_path):
    ground = ground_of_boxes(
        tmp_path,
        ("Clay:Clay:100001", [((0, 0, 0), (2, 2, 2))], {"Cohesion": "10 kPa", "Unit": "m3"}),
        ("Clay:Clay:100002", [((5, 0, 0), (9, 4, 4))], {"Cohesion": "40 kPa", "Unit": "m3"}),
    )

    assert volumes_of(ground) == pytest.approx({"Clay": 72})
    assert [each.median for each in ground.strata[0].statistics] == [40]
    assert "differ in Cohesion" in " ".join(map(str, ground.problems))


def test_pieces_of_one_body_that_overlap_count_once(tmp_path):
    pieces = [((0, 0, 0), (4, 4, 4)), ((2, 1, 1), (6, 3, 3))]

    assert volumes_of(ground_of_boxes(tmp_path, ("Sand", pieces, {}))) == pytest.approx(
        {"Sand": 72}
    )


def test_a_bed_in_the_valley_comes_before_the_rock_of_the_hill(tmp_path):
    rock = [((0, 0, 0), (20, 9, 2)), ((12, 1, 1), (19, 8, 60))]

    ground = ground_of_boxes(tmp_path, ("Rock", rock, {}), ("Silt", [((0, 0, 2), (9, 9, 4))], {}))

    assert ground.units == ("Silt", "Rock")


def test_units_that_differ_only_by_case_have_a_dxf_layer_each(tmp_path):
    boxes = (("Fill", [((0, 0, 2), (9, 9, 4))], {}), ("FILL", [((0, 0, 0), (9, 9, 2))], {}))

    document = ezdxf.readfile(written(ground_of_boxes(tmp_path, *boxes), "dxf", tmp_path / "a.dxf"))

    assert {mesh.dxf.layer for mesh in document.modelspace()} == {"Unit Fill", "Unit FILL (2)"}


def test_a_structure_goes_out_as_valid_ifc_with_each_element_once(tmp_path):
    text = ifc_model(
        product(10, "WALLSTANDARDCASE", "Wall", box()),
        product(11, "STAIR", "Stair", box()),
        product(12, "MEMBER", "String", box()),
        relation("AGGREGATES", "#11", "(#12)"),
    )
    write_scene(read_ifc(write(tmp_path, "in.ifc", text)), "ifc", tmp_path / "out.ifc")
    file, log = ifcopenshell.open(tmp_path / "out.ifc"), ifcopenshell.validate.json_logger()

    ifcopenshell.validate.validate(file, log)

    assert log.statements == []
    assert sorted(each.is_a() for each in file.by_type("IfcElement")) == [
        "IfcMember",
        "IfcStair",
        "IfcWall",
    ]
