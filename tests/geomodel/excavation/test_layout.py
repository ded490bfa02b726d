"""Members from parameters, against counts and quantities worked out on paper."""

import math
from collections import Counter
from itertools import combinations

import numpy as np
import pytest
import shapely

from geomodel import Excavation, Pit, read_excavation, survey_pit, write_excavation
from geomodel.core.booleans import intersection
from geomodel.core.errors import InvalidOption, LimitExceeded, UnreadableFile
from geomodel.excavation.layout import connections
from geomodel.excavation.members import KINDS
from geomodel.excavation.parameters import InvalidParameter
from tests.pits import ANCHORED, BOX, ELL, METRO, PROPPED, described, small
from tests.samples import write


def quantities(excavation):
    return {(q.kind, q.group): q for q in survey_pit(Pit(excavation)).quantities}


def named(excavation):
    return {each.name: each for each in Pit(excavation).members}


def test_the_metro_station_has_the_members_of_its_drawing():
    found = quantities(read_excavation(METRO))

    # Sides of 61 and 21 m along the piles' axes make 51 and 18 bays of at most 1.2 m.
    piles = found["Bored piles", "concrete"]
    assert (piles.count, piles.volume_m3) == (138, pytest.approx(138 * 18.2 * math.pi / 4))
    crown = (62.4 * 22.4 - 60 * 20) * 0.8
    assert found["Crown beam", "concrete"].volume_m3 == pytest.approx(crown)
    # Of six at 9 m, braces take the place of the two that are 7.5 m from an end.
    assert found["Concrete strut", "concrete"].volume_m3 == pytest.approx(4 * 20 * 0.8 * 0.8)
    # At 9, 12 ... 51 m on two levels, between walers that stand out 0.5 m.
    tubes = found["Steel tube strut", "steel"]
    assert tubes.count == 30
    assert tubes.mass_kg == pytest.approx(30 * 19 * math.pi * 0.016 * 0.593 * 7850, abs=0.1)
    braces = found["Steel tube corner brace", "steel"]
    assert braces.length_m == pytest.approx(8 * (2.5 + 5 + 7.5) * 2**0.5, abs=1e-3)
    waler = 2 * 0.3 * 0.021 + (0.5 - 0.042) * 0.013
    assert found["Steel waler", "steel"].mass_kg == pytest.approx(2 * 158 * waler * 7850, abs=0.1)
    assert found["Steel bracket", "steel"].count == 2 * 2 * (20 + 7)


@pytest.mark.parametrize("outline", [BOX, BOX[::-1], ELL, [[0, 0], [30, 0], [9, 17]]])
def test_panels_and_beams_meet_at_corners_without_gap_or_overlap(outline):
    pit = Pit(small(outline=outline, crown_beam={"width": 1.5, "height": 1}))
    plan, meshes = shapely.Polygon(outline), {e.name: e.mesh for e in pit.supports().elements}

    for word, offset, height in (("Panel", 1, 11), ("Crown", 1.5, 1), ("waler", -0.5, 0.6)):
        own = [mesh for name, mesh in meshes.items() if word in name]
        band = abs(plan.buffer(offset, join_style="mitre", mitre_limit=99).area - plan.area)
        assert sum(mesh.volume for mesh in own) == pytest.approx(band * height)
        shared = (intersection(a, b) for a, b in combinations(own, 2))
        assert max((each.volume for each in shared if len(each.faces)), default=0) < 1e-6


def test_struts_of_a_concave_pit_stay_inside_it_and_end_on_walers():
    members = named(small(outline=ELL))

    axes = [each.body.axis[:, :2].tolist() for name, each in members.items() if "strut" in name]

    assert axes == [[[6, 0.5], [6, 29.5]], *([[x, 0.5], [x, 11.5]] for x in (12, 18, 24))]


@pytest.mark.parametrize(
    ("family", "kind"), [(family, kind) for family, kinds in KINDS.items() for kind in kinds]
)
def test_each_kind_makes_closed_solids_with_the_volume_of_its_quantities(family, kind):
    own = {family: {"kind": kind, **({"toe_depth": 12} if family == "wall" else {})}}
    pit = Pit(small(**(own if family in ("wall", "crown_beam") else {"levels": [PROPPED | own]})))

    pairs = zip(pit.members, pit.supports(sides=64).elements, strict=True)
    made = [(m, e) for m, e in pairs if m.kind.family == family]

    assert made
    for member, element in made:
        assert all(part.mesh.is_closed and part.mesh.volume > 0 for part in element.parts)
        assert element.volume == pytest.approx(sum(member.volumes.values()), rel=0.002)


def test_special_shapes_have_their_volumes():
    curved = {"kind": "curved_concrete", "rise": 2, "width": 0.5, "height": 1, "spacing": 12}
    crown = {"kind": "variable_section", "width": 1, "middle_width": 2, "height": 1}
    wall = {"kind": "soil_mix", "diameter": 1, "spacing": 1, "toe_depth": 11}

    found = quantities(small(wall=wall, crown_beam=crown, levels=[{"depth": 2, "strut": curved}]))

    # A chord of 12 m and a rise of 2 m give a radius of 10 m.
    arc = 20 * math.asin(0.6)
    assert found["Curved concrete strut", "concrete"].volume_m3 == pytest.approx(arc / 2, rel=1e-3)
    haunched = 26 * 14 - 24 * 12 + 26 + 14
    assert found["Crown beam of varying section", "concrete"].volume_m3 == pytest.approx(haunched)
    assert found["Soil-mix wall", "soil-cement"].count == 2 * (25 + 13)
    assert found["Soil-mix wall", "steel"].count == 25 + 13


def test_one_member_can_be_left_out_moved_resized_or_of_another_kind():
    overrides = {
        "L1 strut 1": {"omit": True},
        "L1 strut 2": {"shift": 1.5, "diameter": 0.8},
        "L1 strut 3": {"kind": "h_section"},
        "Panel 2": {"toe_depth": 15},
    }

    before, after = named(small()), named(small(overrides=overrides))

    assert before.keys() - after.keys() == {"L1 strut 1"}
    assert after["L1 strut 2"].body.axis[0].tolist() == [13.5, 0.5, -2]
    assert (after["L1 strut 2"].kind.diameter, after["L1 strut 2"].kind.thickness) == (0.8, 0.01)
    assert after["L1 strut 3"].kind.ifc_type == "FASHIONED_IRON"
    assert [after[f"Panel {n}"].body.axis[1, 2] for n in (1, 2)] == [-12, -15]
    assert all(after[name].id == before[name].id for name in after)


def test_props_bear_on_their_waler_or_else_on_the_crown_beam():
    pit = Pit(read_excavation(METRO))

    bearers = Counter(
        (a.name, b.name) for a, b in connections(pit.members) if b.name[3:] == "strut 1"
    )

    assert [*bearers] == [
        ("Crown beam 1", "L1 strut 1"),
        ("Crown beam 3", "L1 strut 1"),
        *((f"L{n} waler {side}", f"L{n} strut 1") for n in (2, 3) for side in (1, 3)),
    ]


def test_digging_and_propping_take_turns():
    steps = Pit(small(levels=[PROPPED, ANCHORED])).steps

    assert [(s.stages, s.levels) for s in steps] == [(0, 0), (1, 0), (1, 1), (2, 1), (2, 2), (3, 2)]
    assert steps[3].title == "Stage 2: dug to 6 m"


@pytest.mark.parametrize(
    ("changes", "field", "words"),
    [
        ({"outline": [[0, 0], [9, 9], [9, 0], [0, 9]]}, "outline", "crosses itself at 4.5, 4.5"),
        ({"outline": [[0, 0], [9, 0]]}, "outline", "3 to 500 corners"),
        ({"outline": [[0, 0], [9, 0], [9, "9"]]}, "outline.3.2", "must be a number"),
        ({"outline": [[0, 0], [60000, 0], [0, 20000]]}, "outline", "in metres"),
        ({"outline": [[0, 0], [24, 0], [24, 0.6], [0, 0.6]]}, "outline", "Side 2 is too short"),
        ({"levels": [PROPPED | {"depth": 9.5}]}, "levels.1.depth", "not above the floor"),
        ({"levels": [PROPPED, PROPPED]}, "levels.2.depth", "below the last"),
        ({"levels": [{"depth": 2, "bracket": {}}]}, "levels.1.bracket", "carry a waler"),
        ({"levels": [{"depth": 2, "strut": {"spacng": 3}}]}, "levels.1.strut.spacng", "'spacing'?"),
        (
            {"levels": [{"depth": 2, "strut": {"kind": "tube"}}]},
            "levels.1.strut.kind",
            "steel_tube",
        ),
        ({"wall": {"toe_depth": 8}}, "wall.toe_depth", "ends above the floor"),
        ({"wall": {"toe_depth": 12, "diameter": 800}}, "wall.diameter", "at most 3.5"),
        ({"wall": {"toe_depth": 12, "material": "C99"}}, "wall.material", "'C30/37'"),
        ({"wall": {}}, "wall.toe_depth", "missing"),
        ({"wall": "piles"}, "wall", "must be a table"),
        ({"dept": 9}, "dept", "Did you mean 'depth'?"),
        ({"depth": True}, "depth", "must be a number"),
        ({"depth": math.nan}, "depth", "nan"),
        ({"stages": [5, 3]}, "stages.2", "between 5 m and the floor"),
        ({"position": {"x": 5}}, "position.y", "missing"),
        (
            {"levels": [{"depth": 2, "strut": {"kind": "curved_concrete", "rise": 7}}]},
            "levels.1.strut.rise",
            "through the wall",
        ),
        (
            {"levels": [ANCHORED], "overrides": {"L1 anchor 1": {"shift": -9}}},
            "overrides.L1 anchor 1.shift",
            "moved",
        ),
        ({"format": 2}, "format", "Upgrade"),
        ({"position": {"crs": "EPSG:4326"}}, "position.crs", "4326"),
        ({"overrides": {"L1 strut 9": {}}}, "overrides.L1 strut 9", "Did you mean"),
        ({"overrides": {"L1 strut 1": {"spacing": 2}}}, "overrides.L1 strut 1.spacing", "shift"),
        ({"overrides": {"L1 strut 1": {"shift": -50}}}, "overrides.L1 strut 1.shift", "moved"),
        ({"overrides": {"Panel 1": {"toe_depth": 5}}}, "overrides.Panel 1.toe_depth", "floor"),
    ],
)
def test_a_refusal_names_the_field(changes, field, words):
    with pytest.raises(InvalidParameter) as refusal:
        Pit(Excavation.of(described(**changes)))

    assert refusal.value.field == field
    assert words in str(refusal.value)


def test_too_many_members_are_refused():
    wall = {"kind": "soil_mix", "spacing": 0.25, "toe_depth": 12}

    with pytest.raises(LimitExceeded, match="20,000 members"):
        Pit(small(outline=(np.array(BOX) * 100).tolist(), wall=wall))


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
def test_toml_comes_back_as_it_was_written(tmp_path, encoding):
    own = small(
        name='Gr\xfcn "1"', levels=[PROPPED, ANCHORED], overrides={"Panel 1": {"omit": True}}
    )
    write_excavation(own, file := tmp_path / "pit.toml")
    file.write_bytes(file.read_text().replace("\n", "\r\n").encode(encoding))

    assert read_excavation(file) == own


@pytest.mark.parametrize("text", ["depth = 1,5", "a = " + "[" * 5000])
def test_broken_toml_is_refused_with_the_name_of_its_file(tmp_path, text):
    with pytest.raises(UnreadableFile, match=r"pit\.toml: this is not valid TOML"):
        read_excavation(write(tmp_path, "pit.toml", text))


@pytest.mark.parametrize("corners", [36, 360])
def test_spacings_hold_round_a_shaft_however_finely_it_is_drawn(corners):
    angles = np.linspace(0, 2 * np.pi, corners, endpoint=False)
    outline = (15 * np.column_stack([np.cos(angles), np.sin(angles)])).tolist()

    found = quantities(small(outline=outline, wall={"toe_depth": 12}, levels=[ANCHORED]))

    assert found["Bored piles", "concrete"].count == math.ceil(31 * math.pi / 1.2)
    assert found["Ground anchor", "steel"].count == 16


def test_a_thicker_pile_keeps_to_the_face_and_overrides_that_fit_badly_are_reported():
    overrides = {
        **{name: {"diameter": 2} for name in ("Pile 1", "Pile 3")},
        "L1 waler 1": {"width": 1},
        "L1 strut 1": {"shift": 6},
    }

    pit = Pit(small(wall={"toe_depth": 12}, overrides=overrides))

    assert (*pit.members[0].body.axis[0, :2], pit.members[2].body.axis[0, 1]) == (-1, -1, -1)
    assert [each.where for each in pit.problems] == ["overrides.L1 waler 1", "overrides.L1 strut 1"]


def test_toml_is_not_written_over_another_kind_of_file(tmp_path):
    with pytest.raises(InvalidOption, match=r"must end in \.toml"):
        write_excavation(small(), tmp_path / "site.lsgm")
