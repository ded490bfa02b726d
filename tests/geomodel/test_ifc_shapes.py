"""Each kind of shape against its volume by formula, and against OpenCASCADE."""

from math import pi, sqrt

import numpy as np
import pytest

from geomodel.ifc.meshing import items
from tests.ifc_text import (
    ORIGIN,
    at,
    axes,
    body,
    box,
    direction,
    extruded,
    listed,
    model,
    named,
    point,
    polyline,
    product,
    relation,
    ring,
    triangles,
)
from tests.opencascade import differences, references

CORNER = 1 - pi / 4
"""What rounding adds to or takes from a right angle, for a radius of 1."""
PLANE = f"@AXIS2PLACEMENT2D({point(0, 0)},$)"
SQUARE = ring((0, 0), (2, 0), (2, 2), (0, 2))
HALF_DISC = "@INDEXEDPOLYCURVE(@CARTESIANPOINTLIST2D(((1.,0.),(0.,1.),(-1.,0.))),(IFCARCINDEX((1,2,3)),IFCLINEINDEX((3,1))),.F.)"  # noqa: E501
QUARTER_ARC = (
    f"@TRIMMEDCURVE(@CIRCLE({PLANE},1.),(IFCPARAMETERVALUE(0.)),(IFCPARAMETERVALUE({pi / 2})),"
    ".T.,.PARAMETER.)"
)
QUARTER_DISC = "@COMPOSITECURVE({},.F.)".format(
    listed(
        f"@COMPOSITECURVESEGMENT(.CONTINUOUS.,{sense},{curve})"
        for sense, curve in [(".T.", QUARTER_ARC), (".F.", polyline((1, 0), (0, 0), (0, 1)))]
    )
)


def parametric(kind, sizes):
    return f"@{kind}PROFILEDEF(.AREA.,$,{PLANE},{sizes})"


def outlined(curve):
    return f"@ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})"


PROFILES = {
    "rectangle": (parametric("RECTANGLE", "2.,3."), 6),
    "rounded": (parametric("ROUNDEDRECTANGLE", "2.,3.,0.5"), 6 - CORNER),
    "box section": (parametric("RECTANGLEHOLLOW", "2.,3.,0.25,$,$"), 6 - 1.5 * 2.5),
    "circle": (parametric("CIRCLE", "1."), pi),
    "tube": (parametric("CIRCLEHOLLOW", "1.,0.5"), 0.75 * pi),
    "ellipse": (parametric("ELLIPSE", "2.,1."), 2 * pi),
    "trapezium": (parametric("TRAPEZIUM", "4.,2.,1.,1."), 3),
    "I": (parametric("ISHAPE", "2.,4.,0.2,0.5,$,$,$"), 2.6),
    "I with fillets": (parametric("ISHAPE", "2.,4.,0.2,0.5,0.5,$,$"), 2.6 + CORNER),
    "L": (parametric("LSHAPE", "3.,2.,0.5,0.5,$,$"), 2.25 + CORNER / 4),
    "U": (parametric("USHAPE", "4.,2.,0.2,0.5,$,$,$"), 2.6),
    "T": (parametric("TSHAPE", "4.,2.,0.2,0.5,$,$,$,$,$"), 1.7),
    "C": (parametric("CSHAPE", "4.,2.,0.2,0.6,$"), 0.2 * (4 + 2 * 1.8 + 2 * 0.4)),
    "concave": (outlined(ring((0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2))), 3),
    "clockwise": (outlined(ring((0, 0), (0, 2), (2, 2), (2, 0))), 4),
    "indexed arc": (outlined(HALF_DISC), pi / 2),
    "trimmed arc": (outlined(QUARTER_DISC), pi / 4),
    "with voids": (
        f"@ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{SQUARE},"
        f"({ring((0.2, 0.2), (1.2, 0.2), (0.2, 1.2))},"
        f"@CIRCLE(@AXIS2PLACEMENT2D({point(1.4, 1.4)},$),0.3)))",
        3.5 - 0.09 * pi,
    ),
}

CUBE = [(x, y, z) for z in (0, 1) for y in (0, 1) for x in (0, 1)]
SIDES = [(0, 2, 3, 1), (4, 5, 7, 6), (0, 1, 5, 4), (2, 6, 7, 3), (0, 4, 6, 2), (1, 3, 7, 5)]
HALVES = [face for a, b, c, d in SIDES for face in ((a, b, c), (a, c, d))]


def brep(sides, corners=CUBE):
    loops = (f"@POLYLOOP({listed(point(*corners[n]) for n in side)})" for side in sides)
    faces = (f"@FACE((@FACEOUTERBOUND({loop},.T.)))" for loop in loops)
    return f"@FACETEDBREP(@CLOSEDSHELL({listed(faces)}))"


def turned(angle):
    section = outlined(ring((1, 0), (2, 0), (2, 1), (1, 1)))
    axis = f"@AXIS1PLACEMENT({point(0, 0, 0)},{direction(0, 1, 0)})"
    return f"@REVOLVEDAREASOLID({section},{ORIGIN},{axis},{angle})"


def clipped(space):
    return f"@BOOLEANCLIPPINGRESULT(.DIFFERENCE.,{box()},{space})"


def combined(operator):
    return f"@BOOLEANRESULT(.{operator}.,{box()},{box((0.5, 0.5, 0.5), (2, 2, 2))})"


ABOVE_HALF = f"@PLANE({axes(z=0.5)}),.F."
SOLIDS = {
    **{name: (extruded(profile, 2), 2 * area) for name, (profile, area) in PROFILES.items()},
    "slanted": (extruded(outlined(SQUARE), sqrt(2), along=direction(1, 0, 1)), 4),
    "downward": (extruded(outlined(SQUARE), along=direction(0, 0, -1)), 4),
    "half a turn": (turned(pi), 1.5 * pi),
    "a whole turn": (turned(2 * pi), 3 * pi),
    "bar": (f"@SWEPTDISKSOLID({polyline((0, 0, 0), (0, 3, 4))},0.1,$,$,$)", 0.05 * pi),
    "block": (f"@CSGSOLID(@BLOCK({ORIGIN},1.,2.,3.))", 6),
    "faces": (brep(SIDES), 1),
    "triangles": (triangles(CUBE, HALVES), 1),
    "clipped": (clipped(f"@HALFSPACESOLID({ABOVE_HALF})"), 0.5),
    "clipped in part": (
        clipped(
            f"@POLYGONALBOUNDEDHALFSPACE({ABOVE_HALF},{ORIGIN},"
            f"{ring((-1, -1), (0.5, -1), (0.5, 2), (-1, 2))})"
        ),
        0.75,
    ),
    "difference": (combined("DIFFERENCE"), 0.875),
    "union": (combined("UNION"), 1 + 3.375 - 0.125),
    "intersection": (combined("INTERSECTION"), 0.125),
}
TILTED = at(5, 6, 7, up=(0, 0.6, 0.8), ahead=(0, 0.8, -0.6))


def only(scene):
    (element,) = scene.elements
    return element


@pytest.mark.parametrize("name", SOLIDS)
def test_a_solid_is_closed_faces_outward_and_is_as_opencascade_makes_it(
    read, tmp_path, monkeypatch, name
):
    item, volume = SOLIDS[name]
    monkeypatch.delattr(items, "kernel_item")

    scene = read(model(product(10, "BEAM", "a", item, placement=TILTED)))

    assert only(scene).mesh.is_closed
    assert only(scene).mesh.volume == pytest.approx(volume, rel=0.007)
    assert differences(scene, references(tmp_path / "model.ifc")) == []


@pytest.mark.parametrize(
    ("item", "volume"),
    [
        (f"@CSGSOLID(@SPHERE({ORIGIN},1.))", 4 * pi / 3),
        (extruded(parametric("ASYMMETRICISHAPE", "2.,4.,0.2,0.5,$,1.,0.5,$,$,$,$,$")), 2.1),
    ],
    ids=["sphere", "asymmetric I"],
)
def test_a_rarer_shape_comes_closed_from_opencascade(read, item, volume):
    element = only(read(model(product(10, "BEAM", "a", item))))

    assert element.mesh.volume == pytest.approx(volume, rel=0.01)
    assert element.volume is not None


ROUND = f"@RIGHTCIRCULARCYLINDER({axes(2, 2, -1)},3.,1.)"


def voided(*voids):
    rings = listed(ring((a, a), (b, a), (b, b), (a, b)) for a, b in voids)
    return extruded(f"@ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{SQUARE},{rings})")


@pytest.mark.parametrize(
    ("item", "volume"),
    [
        (f"@CSGSOLID({ROUND})", 3 * pi),
        (f"@CSGSOLID(@RIGHTCIRCULARCONE({ORIGIN},3.,1.))", pi),
        (f"@CSGSOLID(@BOOLEANRESULT(.DIFFERENCE.,{box(high=(4, 4, 1))},{ROUND}))", 16 - pi),
        (voided((0.25, 1.25), (0.75, 1.75)), 2.25),
        (voided((-1, 1)), 3),
    ],
    ids=["cylinder", "cone", "round hole", "voids that overlap", "void over the edge"],
)
def test_a_shape_that_opencascade_gets_wrong_has_its_true_volume(read, item, volume):
    mesh = only(read(model(product(10, "BEAM", "a", item)))).mesh

    assert (mesh.is_closed, mesh.volume) == (True, pytest.approx(volume, rel=0.007))


def test_a_large_spline_is_followed_within_2_mm(read):
    controls = listed(point(x, y) for x, y in [(0, 0), (50, 100), (100, 0)])
    arch = f"@BSPLINECURVEWITHKNOTS(2,{controls},.UNSPECIFIED.,.F.,.F.,(3,3),(0.,1.),.UNSPECIFIED.)"

    points = only(read(model(product(10, "BEAM", "a", extruded(outlined(arch)))))).mesh.vertices
    x = np.unique(points[:, 0].round(9))

    # The parabola y = x (100 - x) / 50 lies the square of a chord's run over 200 above its middle.
    slopes = (100 - x[1:] - x[:-1]) / 50
    assert (np.diff(x) ** 2 / 200 / np.hypot(1, slopes)).max() < 0.002


def test_an_opening_adds_nothing_to_a_surface(read):
    sheet = triangles([(0, 0, 0), (4, 0, 0), (4, 0, 3), (0, 0, 3)], [(0, 1, 2), (0, 2, 3)])
    hole = product(11, "OPENINGELEMENT", "hole", box((1, -1, 1), (2, 1, 2)))

    scene = read(
        model(product(10, "WALL", "a", sheet), hole, relation("VOIDSELEMENT", "#10", "#11"))
    )

    assert only(scene).mesh.area == pytest.approx(12)
    assert "openings could not be cut" in scene.problems[0].message


def test_the_flange_width_of_a_z_section_includes_its_web(read):
    """OpenCASCADE measures it from the web's middle, and so is no reference here."""
    section = parametric("ZSHAPE", "4.,2.,0.2,0.5,$,$")

    assert only(read(model(product(10, "BEAM", "a", extruded(section))))).volume == pytest.approx(
        2.6
    )


def test_feet_and_degrees_are_converted(read):
    def unit(kind, name, size, base):
        factor = f"@MEASUREWITHUNIT(IFCRATIOMEASURE({size}),@SIUNIT(*,.{kind}.,$,.{base}.))"
        return (
            f"@CONVERSIONBASEDUNIT(@DIMENSIONALEXPONENTS(0,0,0,0,0,0,0),.{kind}.,'{name}',{factor})"
        )

    feet = unit("LENGTHUNIT", "FOOT", 0.3048, "METRE")
    degrees = unit("PLANEANGLEUNIT", "DEGREE", pi / 180, "RADIAN")
    beam = product(10, "BEAM", "a", turned(180.0), placement=at(0, 10, 0))

    scene = read(model(beam, units=f"{feet},{degrees}"))

    assert only(scene).volume == pytest.approx(1.5 * pi * 0.3048**3, rel=0.007)
    assert scene.bounds[:, 1] == pytest.approx([3.048, 3.3528])


@pytest.mark.parametrize(
    ("low", "high", "left"),
    [
        ((1, -1, 1), (2, 1, 2), 2.75),
        ((1, 0, 0), (2, 0.25, 2), 2.5),
        ((1, -1, -1), (2, 1, 4), 2.25),
        ((9, 9, 9), (10, 10, 10), 3),
    ],
    ids=["window", "flush door", "parting the wall", "beside the wall"],
)
def test_an_opening_is_cut_and_neither_it_nor_a_space_is_drawn(read, low, high, left):
    text = model(
        product(10, "WALL", "wall", box((0, 0, 0), (4, 0.25, 3)), placement=TILTED),
        product(11, "OPENINGELEMENT", "hole", box(low, high), placement=TILTED),
        product(12, "SPACE", "room", box(), rest="$,$,$,$"),
        relation("VOIDSELEMENT", "#10", "#11"),
    )

    wall = only(read(text))

    assert wall.volume == pytest.approx(left)
    # No skin is left where the opening is flush with the wall.
    assert wall.mesh.area < 2 * left / 0.25 + 5.1


def test_mapped_items_share_one_shape_and_a_mirrored_one_still_faces_outward(read):
    def mapped(x_axis="$", scale=1.0):
        y_axis = direction(0, 1, 0)
        return (
            f"@MAPPEDITEM(#20,@CARTESIANTRANSFORMATIONOPERATOR3D({x_axis},{y_axis},#1,{scale},$))"
        )

    scene = read(
        model(
            named(20, f"@REPRESENTATIONMAP({ORIGIN},{body(box())})"),
            product(10, "COLUMN", "a", mapped()),
            product(11, "COLUMN", "b", mapped(), placement=at(5)),
            product(12, "COLUMN", "c", mapped(direction(-1, 0, 0), 2.0)),
        )
    )
    first, second, mirrored = scene.elements

    assert first.parts[0].shape is second.parts[0].shape
    assert [element.mesh.volume for element in scene.elements] == pytest.approx([1, 1, 8])
    assert mirrored.mesh.bounds == pytest.approx(np.array([[-2, 0, 0], [0, 2, 2]]))


@pytest.mark.parametrize(
    "item",
    [
        triangles(CUBE, [face[::-1] for face in HALVES]),
        triangles(CUBE, [face[::-1] if n % 3 else face for n, face in enumerate(HALVES)]),
        triangles([CUBE[n] for face in HALVES for n in face], np.arange(36).reshape(-1, 3)),
        triangles([*CUBE, (0.5, 0, 0)], [*HALVES[:4], (0, 8, 5), (8, 1, 5), *HALVES[5:]]),
        triangles(CUBE, [*HALVES, *HALVES[:2]]),
        triangles(CUBE, HALVES[1:]),
        brep(SIDES[1:]),
    ],
    ids=["inside out", "mixed", "unwelded", "T-junction", "doubled", "small hole", "open end"],
)
def test_a_faulty_solid_is_mended(read, item):
    mesh = only(read(model(product(10, "BEAM", "a", item)))).mesh

    assert mesh.is_closed
    assert (mesh.volume, mesh.area) == pytest.approx((1, 6))


def test_filling_a_hole_is_reported(read):
    scene = read(model(product(10, "BEAM", "a", brep(SIDES[1:]))))

    assert "Small holes were filled in 1 element" in scene.problems[0].message


@pytest.mark.parametrize(
    ("kind", "sides", "area"),
    [("GEOGRAPHICELEMENT", SIDES[1:], 5), ("SLAB", SIDES[:1], 1), ("SLAB", SIDES[2:], 4)],
    ids=["terrain", "sheet", "sleeve"],
)
def test_a_true_surface_stays_one_and_has_no_volume(read, kind, sides, area):
    element = only(read(model(product(10, kind, "a", brep(sides)))))

    assert (element.volume, element.mesh.area) == (None, pytest.approx(area))


def test_a_linear_placement_follows_its_curve(read):
    along = f"@POINTBYDISTANCEEXPRESSION(IFCLENGTHMEASURE(30.),2.,1.,$,{polyline((0, 0, 5), (0, 100, 5))})"  # noqa: E501
    placement = f"@LINEARPLACEMENT($,@AXIS2PLACEMENTLINEAR({along},$,$),$)"
    post = product(10, "COLUMN", "a", box((0, 0, 0), (3, 1, 1)), placement=placement)

    scene = read(model(post, schema="IFC4X3_ADD2"))

    # The curve runs north, so its left is west.
    assert scene.bounds == pytest.approx(np.array([[-3, 30, 6], [-2, 33, 7]]))


@pytest.mark.parametrize(
    ("axis", "offsets", "towards", "bounds"),
    [
        (polyline((0, 7), (50, 7)), "0.,0.", "$", [[104, 7, 0], [107, 8, 1]]),
        (polyline((0, 7), (2, 7)), "1.,2.,3.", "$", [[102, 8, 3], [105, 9, 4]]),
        (polyline((0, 7), (50, 7)), "0.,0.", direction(0, 1), [[103, 7, 0], [104, 10, 1]]),
        (
            QUARTER_ARC.replace(",1.),", ",5.),"),
            "0.,0.",
            "$",
            [[101.4, 2.4, 0], [104, 5.4, 1]],
        ),
    ],
    ids=["straight", "offset", "turned", "curved"],
)
def test_a_grid_placement_stands_where_its_axes_cross(read, axis, offsets, towards, bounds):
    placement = f"@GRIDPLACEMENT(@VIRTUALGRIDINTERSECTION((#20,#21),({offsets})),{towards})"
    text = model(
        named(20, f"@GRIDAXIS('A',{axis},.T.)"),
        named(21, f"@GRIDAXIS('1',{polyline((4, 0), (4, 50))},.T.)"),
        product(22, "GRID", "grid", placement=at(100), rest="(#20),(#21),$,$"),
        product(10, "COLUMN", "a", box(high=(3, 1, 1)), placement=placement),
    )

    assert read(text).bounds == pytest.approx(np.array(bounds), abs=0.01)
