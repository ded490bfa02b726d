"""Finite-element meshes, read back by meshio and solved by scikit-fem."""

import csv

import meshio
import numpy as np
import pytest
import shapely
import skfem
from skfem.helpers import ddot, sym_grad, trace

from geomodel import Measurement, Pit, ground_of, mesh_pit, write_mesh
from geomodel.core.errors import InvalidOption, LimitExceeded
from tests.ground_sites import SQUARE, flat_model, hole, model_of, scattered, varied_model
from tests.meshes import assert_conforms, faces_of, volumes_of
from tests.pits import ANCHORED, ELL, PROPPED, small

# By depth: Young's modulus in MPa, Poisson's ratio, and density in Mg/m³.
TESTED = {1: (10, 0.3, 1.8), 5: (25, 0.35, 2.0), 12: (400, 0.2, 2.4)}


def results(x, y):
    for depth, values in TESTED.items():
        names = {"elastic_modulus": "MPa", "poissons_ratio": "", "density": "Mg/m³"}
        for (name, unit), value in zip(names.items(), values, strict=True):
            yield Measurement(name, depth, value=float(value), unit=unit)


def hillside(**options):
    """PEAT pinches out under the pit, and the contacts cross its floors."""
    holes = (
        hole(x, y, 47 + x / 15, FILL=1 + y / 50, PEAT=max(0, 5 - x / 10), CLAY=2 + y / 12, ROCK=9)
        for x, y in scattered(30)
    )
    return model_of(*holes, outline=SQUARE, base=28, **{"method": "tin"} | options)


def supported(ground, **changes):
    return Pit(small(**{"crown_beam": {}, "levels": [PROPPED, ANCHORED]} | changes), ground)


@pytest.mark.parametrize("ground", [flat_model, hillside, varied_model])
@pytest.mark.parametrize("changes", [{}, {"outline": ELL}])
def test_the_tetrahedra_conform_and_have_the_volumes_of_the_strata(ground, changes):
    model = ground()

    mesh = mesh_pit(supported(model, **changes))

    solid = mesh.cells["solid"]
    found = np.bincount(solid.parts, volumes_of(mesh.points, solid.nodes))
    assert_conforms(mesh, model)
    expected = {stratum.name: stratum.volume_m3 for stratum in model.strata}
    assert dict(zip(mesh.units, found, strict=True)) == pytest.approx(expected, rel=0.01)
    assert mesh.quality.sliver_share < 0.01


def test_stages_end_on_level_floors_inside_the_outline_where_contacts_cross_them():
    pit = supported(hillside(), outline=ELL)
    mesh = mesh_pit(pit)
    solid = mesh.cells["solid"]

    for stage, (top, base) in {2: (3, 6), 3: (6, 9)}.items():
        own = solid.nodes[solid.stages == stage]
        depths = pit.top_level - mesh.points[own, 2]
        assert (depths.min(), depths.max()) == pytest.approx((top, base))
        assert volumes_of(mesh.points, own).sum() == pytest.approx(3 * pit.outline.area)


def test_supports_share_the_grounds_nodes(flat):
    pit = supported(flat)
    mesh = mesh_pit(pit)
    solid, shell, beam, bar = (mesh.cells[name] for name in ("solid", "shell", "beam", "bar"))

    def length(cells, words):
        own = cells.nodes[[words in mesh.parts[part].name for part in cells.parts]]
        return np.linalg.norm(np.subtract(*mesh.points[own.T]), axis=1).sum()

    faces = {*map(tuple, faces_of(solid.nodes)[0].tolist())}
    assert faces >= {*map(tuple, np.sort(shell.nodes).tolist())}
    a, b, c = mesh.points[shell.nodes.T]
    assert np.linalg.norm(np.cross(b - a, c - a), axis=1).sum() / 2 == pytest.approx(72 * 12)
    assert [length(beam, n) for n in ("Crown", "waler", "strut")] == pytest.approx([72, 72, 36])
    assert [length(bar, n) for n in ("free", "bond")] == pytest.approx([12 * 4, 12 * 8])
    ends, uses = np.unique(beam.nodes, return_counts=True)
    assert uses.min() == 2
    assert np.isin(ends[uses == 3], shell.nodes).sum() == 6
    assert np.isin(bar.nodes, shell.nodes).sum() == 12
    assert set(beam.stages.tolist()) == {0, 1}


def test_short_braces_keep_their_length_in_a_coarse_mesh_and_loose_anchors_are_named(flat):
    levels = [{"depth": 2, "corner_brace": {"count": 1, "spacing": 1}}, ANCHORED]

    mesh = mesh_pit(Pit(small(levels=levels), flat), size=10, margin=5)

    ends = mesh.points[mesh.cells["beam"].nodes.T]
    assert np.linalg.norm(ends[0] - ends[1], axis=1) == pytest.approx([2**0.5 / 2] * 8)
    assert "Reaches outside the mesh" in mesh.problems[0].message


def test_elements_grow_away_from_the_pit_and_a_margin_limits_them(flat):
    pit = supported(flat)
    mesh, near = mesh_pit(pit, size=1), mesh_pit(pit, margin=10)
    nodes = mesh.cells["solid"].nodes
    away = shapely.distance(pit.outline, shapely.points(mesh.points[nodes].mean(axis=1)))
    sizes = volumes_of(mesh.points, nodes)

    assert np.median(sizes[away > 20]) > 8 * np.median(sizes[away == 0])
    assert sum(own for own, _ in near.volumes.values()) == pytest.approx(44 * 32 * 20)


@pytest.mark.parametrize("is_imported", [False, True])
def test_without_layers_each_element_has_the_unit_at_its_centre(is_imported):
    ground = ground_of(hillside().scene()) if is_imported else hillside(method="lithology")

    mesh = mesh_pit(supported(ground), size=3)

    solid = mesh.cells["solid"]
    true = ground.units_at(mesh.points[solid.nodes[::7]].mean(axis=1))
    assert_conforms(mesh, ground)
    assert (true == solid.parts[::7])[true >= 0].mean() > 0.999


@pytest.mark.parametrize("ending", ["vtu", "msh"])
@pytest.mark.parametrize(
    ("order", "types"),
    [(1, ["tetra", "triangle", "line"]), (2, ["tetra10", "triangle6", "line3", "line"])],
)
def test_meshio_reads_the_cells_and_their_data(flat, tmp_path, ending, order, types):
    mesh = mesh_pit(supported(flat), size=4, order=order)
    write_mesh(mesh, file := tmp_path / f"pit.{ending}")

    read = meshio.read(file, "gmsh" if ending == "msh" else None)

    assert [*dict.fromkeys(block.type for block in read.cells)] == types
    assert read.points == pytest.approx(mesh.points, abs=1e-6)
    tetrahedra = read.cells_dict[types[0]]
    assert sorted(tetrahedra.tolist()) == sorted(mesh.cells["solid"].nodes.tolist())
    sizes = volumes_of(read.points, tetrahedra)
    unit, stage = (read.cell_data_dict[name][types[0]].astype(int) for name in ("unit", "stage"))
    assert np.bincount(unit, sizes) == pytest.approx([20_000, 60_000, 120_000])
    assert np.bincount(stage, sizes)[1:] == pytest.approx([3 * 288] * 3)
    assert set(read.points[read.point_data["base"] == 1, 2]) == {30}


@pytest.mark.parametrize(
    ("order", "types"),
    [(1, ["C3D4", "S3", "B31", "T3D2"]), (2, ["C3D10", "STRI65", "B32", "T3D2"])],
)
def test_abaqus_input_has_its_own_element_types_and_a_section_for_each(tmp_path, order, types):
    mesh = mesh_pit(supported(flat_model(results)), size=4, order=order)

    assert write_mesh(mesh, tmp_path / "pit.inp", local=True) == []

    cards = [
        card.split("\n", 1) for card in f"\n{(tmp_path / 'pit.inp').read_text()}".split("\n*")[1:]
    ]
    data = {card[0]: card[-1] for card in cards}

    def numbers(keyword):
        return np.array(data[keyword].replace(",", " ").split(), dtype=float)

    assert [name.partition("=")[2] for name in data if name.startswith("ELEMENT")] == types
    sets = [name.split("ELSET=")[1].split(",")[0] for name in data if " SECTION" in name]
    covered = np.sort(np.concatenate([numbers(f"ELSET, ELSET={name}") for name in sets]))
    assert covered.tolist() == [*range(1, len(mesh.cell_data["part"]) + 1)]
    assert ["ELASTIC", "25000, 0.35"] in cards
    assert data["EMBEDDED ELEMENT, HOST ELSET=GROUND"] == "L2_GROUND_ANCHOR_BOND"
    assert data["SHELL SECTION, ELSET=WALL, MATERIAL=WALL"] == "1"
    points = numbers("NODE").reshape(-1, 4)[:, 1:]
    assert set(points[numbers("NSET, NSET=BASE").astype(int) - 1, 2]) == {-20}
    assert {"ELSET, ELSET=DIG_3", "ELSET, ELSET=INSTALL_2", "NSET, NSET=SIDES"} <= data.keys()
    if order == 2:
        start, middle, end = points[
            numbers("ELEMENT, TYPE=B32").reshape(-1, 4)[:, 1:].T.astype(int) - 1
        ]
        assert middle == pytest.approx((start + end) / 2, abs=1e-5)


def test_another_solver_finds_the_settlement_of_level_layers_under_their_own_weight(tmp_path):
    write_mesh(
        mesh_pit(supported(flat_model(results)), size=4, margin=12),
        tmp_path / "pit.vtu",
        local=True,
    )
    read = meshio.read(tmp_path / "pit.vtu")
    with (tmp_path / "pit_materials.csv").open(encoding="utf-8-sig") as file:
        table = [*csv.DictReader(file)][:3]
    columns = "Young's modulus (MPa)", "Poisson's ratio", "Density (kg/m3)"
    modulus, ratio, density = (
        np.array([float(row[name]) for row in table])[read.cell_data["unit"][0], None]
        for name in columns
    )
    used, nodes = np.unique(read.cells[0].data, return_inverse=True)
    mesh = skfem.MeshTet(read.points[used].T.copy(), nodes.T.copy())
    basis = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTetP2()), intorder=2)
    shear = 1e6 * modulus / 2 / (1 + ratio)

    @skfem.BilinearForm
    def stiffness(u, v, _):
        a, b = sym_grad(u), sym_grad(v)
        return 2 * shear * (ddot(a, b) + ratio / (1 - 2 * ratio) * trace(a) * trace(b))

    def on(name):
        return basis.get_dofs(np.flatnonzero(read.point_data[name][used][mesh.facets].all(axis=0)))

    weight = skfem.LinearForm(lambda v, _: -9.81 * density * v[2]).assemble(basis)
    held = np.concatenate([on("base").all(), on("sides").all(["u^1", "u^2"])])
    moved = skfem.solve(*skfem.condense(stiffness.assemble(basis), weight, D=held))

    settlement, stress = 0, 0
    for thickness, (e, nu, rho) in zip((2, 6, 12), TESTED.values(), strict=True):
        load, confined = 9810 * rho * thickness, 1e6 * e * (1 - nu) / (1 + nu) / (1 - 2 * nu)
        settlement, stress = settlement + (stress + load / 2) * thickness / confined, stress + load
    on_top = -moved[basis.nodal_dofs[2]][mesh.p[2] == 0]
    assert on_top == pytest.approx(np.full(len(on_top), settlement), rel=1e-6)
    assert len(on_top) > 50


def test_untested_strata_get_no_invented_constants(flat, tmp_path):
    (warning,) = write_mesh(mesh_pit(supported(flat), size=5), tmp_path / "pit.inp")

    assert warning.where == "FILL, CLAY, ROCK"
    assert (tmp_path / "pit.inp").read_text().count("** Add its elastic constants.") == 3


def test_what_cannot_be_meshed_is_refused(flat):
    with pytest.raises(InvalidOption, match="--ground"):
        mesh_pit(Pit(small()))
    with pytest.raises(LimitExceeded, match="larger size"):
        mesh_pit(Pit(small(), flat), size=0.1)
