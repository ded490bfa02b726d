from collections import Counter
from datetime import timedelta

import ifcopenshell
import ifcopenshell.validate
import numpy as np
import pytest

from monitoring.series import to_datetime
from portal.accounts.models import User
from portal.analysis.following import follow_structures
from portal.failures import Conflict
from portal.jobs.models import Job
from portal.sample import loading, stiffness
from portal.sample.files import write_sample_files
from portal.sample.streaming import send_due
from portal.sensors.spans import read_whole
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
    now = int(project.created_at.timestamp()) + 2
    for ahead in (0, 2):
        send_due(project, owner, now + ahead)
        follow_structures()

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
    assert project.sensors.filter(latest_at__gte=to_datetime((now + 2) * 10**6)).count() == 12
    alarm = project.alarms.filter(sensor__code="Frequency change score").earliest("raised_at")
    assert project.created_at - alarm.raised_at < timedelta(days=3)
    first = read_whole(project.sensors.get(code="FRQ-1"), 0, 1 << 62, 10_000).values[:720]
    assert np.median(np.ptp(first.reshape(-1, 24), axis=1)) / first.mean() > 2 * stiffness.LOSS


def test_the_demo_leaves_a_real_account_of_its_name_alone(db):
    User.objects.create_superuser("demo", password="their own")

    with pytest.raises(Conflict):
        loading.demo_user("printed")
    assert User.objects.get().check_password("their own")
