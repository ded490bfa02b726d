"""What is wrong with one element costs that element, and is said."""

import io
import os
import signal
import zipfile

import pytest

from geomodel.core import errors
from geomodel.ifc import step
from geomodel.ifc.meshing import bodies
from tests.ifc_text import ORIGIN, box, extruded, guid, model, named, polyline, product, relation

SOUND = product(10, "BEAM", "sound", box())


def fault_of(scene):
    """Return why the element "bad" was left out, when the element "sound" was not."""
    assert [(element.name, element.volume) for element in scene.elements] == [("sound", 1)]
    (skipped,) = scene.skipped
    assert skipped.id == guid("bad")
    return skipped.reason


def crash():
    os.kill(os.getpid(), signal.SIGKILL)


def hang():
    while True:
        pass


@pytest.mark.parametrize(("mishap", "cause"), [(crash, "crashed"), (hang, "more than 1 sec")])
def test_an_element_that_crashes_or_hangs_the_kernels_costs_only_itself(
    read, monkeypatch, mishap, cause
):
    mesh = bodies.BodyMesher.mesh
    monkeypatch.setattr(bodies, "kernel_element", lambda *_: mishap())
    monkeypatch.setattr(
        bodies.BodyMesher, "mesh", lambda self, it: mishap() if 20 in it.items else mesh(self, it)
    )
    text = model(named(20, box()), product(9, "BEAM", "bad", "#20"), SOUND)

    assert cause in fault_of(read(text, shape_seconds=1))


def test_what_crashes_our_own_meshing_is_given_to_opencascade(read, monkeypatch):
    monkeypatch.setattr(bodies.BodyMesher, "mesh", lambda *_: crash())

    assert read(model(SOUND)).elements[0].volume == pytest.approx(1)


@pytest.mark.parametrize(
    ("statements", "cause"),
    [
        ([product(11, "BEAM", "bad", box(), placement="#999")], "its placement refers to"),
        ([product(11, "BEAM", "bad", "#999")], "its shape refers to"),
        ([product(11, "BEAM", "bad", "@WARPEDSOLID(1.)")], "unknown class"),
        ([product(11, "BEAM", "bad", polyline((0, 0, 0), (1, 1, 1)))], "only lines or points"),
        (
            [product(11, "BEAM", "bad", extruded("@RECTANGLEPROFILEDEF(.AREA.,$,$,0.,0.)"))],
            "not a valid shape",
        ),
        (
            [
                f"#20=IFCLOCALPLACEMENT(#20,{ORIGIN})",
                product(11, "BEAM", "bad", box(), placement="#20"),
            ],
            "leads in a circle",
        ),
    ],
    ids=["lost placement", "lost item", "unknown item", "lines", "no area", "circle"],
)
def test_an_element_that_cannot_be_drawn_is_listed_with_the_cause(read, statements, cause):
    assert cause in fault_of(read(model(SOUND, *statements)))


def test_an_element_that_loses_one_of_its_items_is_kept_and_reported(read):
    scene = read(model(product(10, "BEAM", "a", box(), "@WARPEDSOLID(1.)")))

    assert scene.elements[0].volume == pytest.approx(1)
    assert any(p.where == guid("a") and "not whole" in p.message for p in scene.problems)


@pytest.mark.parametrize("placement", ["#999", "#20"], ids=["lost", "in a circle"])
def test_a_faulty_opening_is_not_cut_and_leaves_its_host(read, placement):
    hole = product(11, "OPENINGELEMENT", "hole", box(high=(0.5, 2, 2)), placement=placement)
    circle = f"#20=IFCLOCALPLACEMENT(#20,{ORIGIN})"

    scene = read(model(SOUND, hole, circle, relation("VOIDSELEMENT", "#10", "#11")))

    assert scene.elements[0].volume == pytest.approx(1)
    assert any("opening #11 is malformed" in problem.message for problem in scene.problems)


def test_a_sites_own_terrain_is_mentioned_or_drawn_if_there_is_nothing_else(read):
    site = product(20, "SITE", "Hill", box(), rest="$,$,$,$,$,$,$")

    assert "'Hill' has a shape of its own" in read(model(SOUND, site)).problems[0].message
    assert [element.ifc_class for element in read(model(site)).elements] == ["IfcSite"]


def archive(**members):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as zipped:
        for name, text in members.items():
            zipped.writestr(name.replace("_", "."), text)
    return buffer.getvalue()


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (archive(notes_txt="No model here."), "holds no IFC files"),
        (archive(a_ifc=model(SOUND), b_ifc=model(SOUND)), "holds 2 IFC files"),
        (model(product(10, "ALIGNMENT", "a", rest="$"), schema="IFC4X3"), "has alignments but no"),
    ],
    ids=["no model", "two models", "alignments"],
)
def test_a_file_with_nothing_to_convert_says_what_it_has(read, content, cause):
    with pytest.raises(errors.LithospanError, match=cause):
        read(content)


def test_a_zip_that_unpacks_past_the_limit_is_refused_unread(read, monkeypatch):
    monkeypatch.setattr(step, "MOST_UNPACKED_BYTES", 1 << 20)
    content = archive(a_ifc=" " * (3 << 20))
    monkeypatch.delattr(zipfile.ZipFile, "read")

    with pytest.raises(errors.LimitExceeded, match="unpacks to 3 MB, and the limit is 1 MB"):
        read(content)
