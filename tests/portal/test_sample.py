from collections import Counter

import ifcopenshell
import ifcopenshell.validate
import pytest

from portal.accounts.models import User
from portal.failures import Conflict
from portal.jobs.models import Job
from portal.sample import loading
from portal.sample.files import write_sample_files
from portal.sample.streaming import send_due
from portal.structures.models import Element
from portal.voxels.models import VoxelModel


@pytest.fixture(scope="module")
def files(tmp_path_factory):
    return write_sample_files(tmp_path_factory.mktemp("sample"))


def test_the_files_are_the_same_each_time(files, tmp_path):
    assert [path.read_bytes() for path in write_sample_files(tmp_path)] == [
        p.read_bytes() for p in files
    ]


def test_the_models_are_valid_ifc_that_calls_itself_synthetic(files):
    faults = ifcopenshell.validate.json_logger()
    models = [ifcopenshell.open(path) for path in files if path.suffix == ".ifc"]
    for model in models:
        ifcopenshell.validate.validate(model, faults)

    assert faults.statements == []
    assert all("Synthetic" in model.by_type("IfcProject")[0].Description for model in models)
    assert len(models[1].by_type("IfcSpace")) == 6


def test_the_sample_loads_whole_even_after_an_interruption_and_then_streams(owner, worker):
    def interrupt(share, step):
        if step.startswith("Control house"):
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        loading.load_sample(owner, interrupt)
    project = loading.load_sample(owner)
    for now in (1_800_000_000, 1_800_000_002):
        send_due(project, owner, now)

    strata = project.ground_models.get().strata.all()
    bridge = Element.objects.filter(version__asset__kind="bridge")
    classes = Counter(bridge.values_list("ifc_class", flat=True))
    assert loading.load_sample(owner) == project
    remarks = [p["message"] for job in Job.objects.filter(state="succeeded") for p in job.problems]
    assert {remark[:28] for remark in remarks} == {"Placed by its map conversion"}
    assert (project.boreholes.count(), len(strata), bridge.count()) == (114, 7, 597)
    assert (strata[2].name, strata[2].area_m2 < strata[6].area_m2 / 3) == ("Peat", True)
    assert project.boreholes.filter(name="BH001").get().water[0]["kind"] == "level"
    assert (classes["IfcPile"], classes["IfcBearing"]) == (48, 24)
    assert (project.corridors.count(), VoxelModel.objects.get().summary["inclusions"]) == (
        1,
        ["Old landfill"],
    )
    assert not Element.objects.filter(volume_m3=None).exists()
    assert [sensor.latest_at.timestamp() for sensor in project.sensors.all()] == [
        1_800_000_002
    ] * 12


def test_the_demo_leaves_a_real_account_of_its_name_alone(db):
    User.objects.create_superuser("demo", password="their own")

    with pytest.raises(Conflict):
        loading.demo_user("printed")
    assert User.objects.get().check_password("their own")
