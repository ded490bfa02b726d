import json
from dataclasses import replace

import numpy as np
import pytest

from geomodel import Levels, LithospanError, read_ifc, write_scene
from geomodel.core.mesh import Mesh
from geomodel.core.scene import Part, Place
from tests.houses import OUTER_WALLS, bridge, house, stating
from tests.ifc_text import box, guid, product, relation
from tests.rays import gaps
from tests.readback import Gltf, read_multipatch
from tests.samples import write

INDOORS = (0.4, 0.4, 0.1), (9.6, 5.6, 5.7)


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    return read_ifc(write(tmp_path_factory.mktemp("house"), "house.ifc", house()))


@pytest.fixture(scope="module")
def levels(scene):
    return Levels(scene)


def levels_of(folder, text):
    return Levels(read_ifc(write(folder, "model.ifc", text)))


def volumes(scene):
    return {each.name: each.volume for each in scene.elements}


def test_geometry_alone_tells_what_is_external_and_sorts_the_slabs(levels):
    found = {key: (each.role, each.is_external) for key, each in levels.verdicts.items()}

    assert found == dict.fromkeys(OUTER_WALLS, ("wall", True)) | {
        guid("partition"): ("wall", False),
        guid("base"): ("base slab", True),
        guid("floor"): ("floor", False),
        guid("roof"): ("roof", True),
        guid("balcony"): ("external slab", True),
        guid("window"): ("window", True),
        guid("door"): ("door", True),
        guid("table"): ("furniture", False),
    }


def test_the_footprint_and_the_block_stand_for_the_building(levels):
    (footprint,), (block,) = levels.at(0).elements, levels.at(1).elements

    assert footprint.id == block.id == guid("house")
    assert footprint.mesh.area == pytest.approx(60)
    assert block.volume == pytest.approx(60 * 6.2)


def test_the_shell_has_walls_without_openings_that_run_through_both_storeys(levels):
    long, short = 10 * 0.3 * 5.8, 5.4 * 0.3 * 5.8
    shell = levels.at(2)

    assert volumes(shell) == pytest.approx(
        {"south 1": long, "north 1": long, "west 1": short, "east 1": short, "base": 12, "roof": 12}
    )
    listed = (p.value for e in shell.elements for p in e.properties if p.name == "Stands for")
    assert set(" ".join(listed).split()) == OUTER_WALLS
    assert gaps(shell, *INDOORS) == 0


def test_the_rays_do_find_the_slit_that_a_removed_floor_leaves(scene):
    bare = replace(scene, elements=tuple(e for e in scene.elements if e.name != "floor"))

    assert gaps(bare, *INDOORS) > 20


def test_level_3_has_doors_and_windows_as_plates_in_their_openings(levels):
    found = volumes(levels.at(3))

    assert found["window"] == pytest.approx(2 * 1 * 0.15)
    assert found["door"] == pytest.approx(1 * 2.1 * 0.1)
    assert found["south 1"] == pytest.approx((58 - 2 - 2.1) * 0.3)
    assert {"balcony", "table", "partition", "floor"} & found.keys() == {"balcony"}
    assert gaps(levels.at(3), *INDOORS) == 0


def test_a_label_holds_unless_the_shape_plainly_denies_it(tmp_path):
    labels = [
        stating("#100", "IsExternal", "IFCBOOLEAN(.F.)"),
        stating("#101", "IsExternal", "IFCBOOLEAN(.T.)"),
    ]

    found = levels_of(tmp_path, house(*labels)).verdicts

    south, north = found[guid("south 1")], found[guid("north 1")]
    assert (south.is_external, south.decided_by, south.overrules) == (
        True,
        "geometry",
        "IsExternal",
    )
    assert (north.is_external, north.decided_by) == (True, "IsExternal")
    assert south.evidence.startswith("Its IsExternal says internal; ")


def test_an_editor_has_the_last_word(scene):
    levels = Levels(scene, {guid("partition"): True})

    assert levels.verdicts[guid("partition")].decided_by == "editor"
    assert "partition" in volumes(levels.at(2))


def test_the_check_names_the_elements_concerned(tmp_path):
    twin = product(130, "WALL", "partition", box((5, 0.3, 3), (5.1, 5.7, 5.8)))
    text = house(twin, stating("#21", "GrossHeight", "IFCLENGTHMEASURE(2.5)"))

    levels = levels_of(tmp_path, text)

    found = {each.code: each for each in levels.check()}
    assert [each.height_m for each in levels.storeys] == [3, 3]
    assert "3.00 m high, but its GrossHeight is 2.50 m" in found["storey_height"].message
    assert found["slab_type_missing"].global_ids == (guid("base"),)
    assert found["slab_type_wrong"].global_ids == (guid("roof"),)
    assert len(found["duplicate_global_id"].global_ids) == 1
    assert len(found["externality_missing"].global_ids) == 11
    assert "position" in found


def test_two_buildings_in_one_file_are_treated_one_by_one(scene):
    other = Place("other", "IfcBuilding", "Other")
    moved = [
        replace(
            e,
            id=f"{e.id}2",
            path=(other,),
            parts=(
                Part(Mesh(np.add(e.mesh.vertices, (10, 0, 0)), e.mesh.faces), e.parts[0].colour),
            ),
        )
        for e in scene.elements
    ]

    levels = Levels(replace(scene, elements=(*scene.elements, *moved)))

    assert volumes(levels.at(1)) == pytest.approx({"House": 372, "Other": 372})
    assert levels.verdicts[guid("east 1")].is_external


def test_a_curtain_wall_becomes_one_plate(tmp_path):
    panels = [
        product(140 + n, "PLATE", f"panel {n}", box((2 * n, -3.1, 0), (2 * n + 1.98, -3, 3)))
        for n in range(3)
    ]
    whole = product(139, "CURTAINWALL", "glazing")
    links = (
        relation("AGGREGATES", "#139", "(#140,#141,#142)"),
        relation("CONTAINEDINSPATIALSTRUCTURE", "(#139)", "#21"),
    )

    shell = levels_of(tmp_path, house(whole, *panels, *links)).at(2)

    assert volumes(shell)["glazing"] == pytest.approx(5.98 * 0.1 * 3)


def test_a_bridge_has_a_block_its_main_structure_and_all_that_is_seen(tmp_path):
    levels = levels_of(tmp_path, bridge())

    main = {each.name: each.attributes["role"] for each in levels.at(2).elements}
    assert volumes(levels.at(1)) == pytest.approx({"Bridge": 30 * 8 * 5.5})
    assert main == {name: name for name in ("deck", "girder", "pier", "abutment")}
    assert volumes(levels.at(3)).keys() == {*main, "railing"}


def test_a_model_without_walls_gets_every_level_and_a_note(tmp_path):
    text = bridge().replace("IFCBRIDGE(", "IFCROAD(")

    levels = levels_of(tmp_path, text)

    assert all(levels.at(level).elements for level in range(5))
    assert "no external walls" in str(levels.at(2).problems[-1])
    with pytest.raises(LithospanError, match="from 0 to 4"):
        levels.at(5)


@pytest.mark.parametrize("level", [1, 2, 3])
def test_multipatch_rings_enclose_the_same_solids(levels, tmp_path, level):
    write_scene(levels.at(level), "multipatch", tmp_path / "a.shp")

    shapes = read_multipatch(tmp_path / "a.shp")

    assert {s.fields["NAME"]: s.volume for s in shapes} == pytest.approx(volumes(levels.at(level)))
    assert all(each.is_closed for each in shapes)


def test_a_box_is_six_rings(levels, tmp_path):
    write_scene(levels.at(1), "multipatch", tmp_path / "a.shp")

    assert (tmp_path / "a.shp").stat().st_size == 100 + 8 + 60 + 6 * (8 + 5 * 24)


def test_tiles_go_from_the_block_by_the_shell_to_everything(scene, levels, tmp_path):
    write_scene(scene, "3dtiles", tmp_path, far=[levels.at(1), levels.at(2)])

    tile, steps = json.loads((tmp_path / "tileset.json").read_text())["root"], []
    while tile:
        count = len(Gltf(tmp_path / tile["content"]["uri"]).features())
        steps.append((count, tile["refine"], tile["geometricError"]))
        tile = tile.get("children", [None])[0]

    assert [each[:2] for each in steps] == [(1, "REPLACE"), (6, "REPLACE"), (16, "ADD")]
    assert (np.diff([each[2] for each in steps]) < 0).all()
