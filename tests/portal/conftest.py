import sys
from types import SimpleNamespace

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile
from rest_framework.test import APIClient

from portal.accounts.models import User
from portal.cli.app import main
from portal.jobs import running
from portal.jobs.models import Job, JobState
from portal.jobs.workbench import Workbench
from portal.projects.services import add_member, create_project
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS, write


@pytest.fixture(autouse=True)
def own_files(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path / "files"


@pytest.fixture
def owner(db):
    return User.objects.create_user("owner", password="a long password")


@pytest.fixture
def project(owner):
    return create_project(owner, name="Test site", crs="EPSG:27700")


@pytest.fixture
def member(project, owner):
    """Makes a user with a role in the project, or with none."""

    def member(role):
        user = User.objects.create_user(f"a-{role}")
        if role:
            add_member(project, owner, user, role)
        return user

    return member


class ProjectClient(APIClient):
    """Takes addresses that do not start with "/" to be inside one project."""

    def __init__(self, project, user):
        super().__init__()
        self.base = f"/api/v1/projects/{project.id}/"
        self.force_authenticate(user)

    def generic(self, method, path, *args, **kwargs):
        return super().generic(
            method, path if path.startswith("/") else self.base + path, *args, **kwargs
        )

    def rows(self, path):
        return self.get(path).json()["results"]

    def upload(self, files, **options):
        sent = [
            SimpleUploadedFile(name, content.encode() if isinstance(content, str) else content)
            for name, content in files.items()
        ]
        return self.post("uploads/", {"files": sent, **options}, format="multipart")


@pytest.fixture
def client_of(project):
    return lambda user: ProjectClient(project, user)


@pytest.fixture
def api(client_of, owner):
    return client_of(owner)


@pytest.fixture
def worker(monkeypatch, api):
    """Runs jobs in this process, which saves a second each. test_supervision.py has children."""

    def run_here(work, files, folder, limits, watch):
        return work(Workbench(files, folder, watch))

    def drain():
        ended = []
        while job := Job.objects.filter(state=JobState.QUEUED).last():
            ended.append(api.get(f"jobs/{running.run_job(job.id).id}/").json())
        return ended

    def take(files, **options):
        """Upload files, and return the first job once all have ended."""
        response = api.upload(files, **options)
        assert response.status_code == 202, response.json()
        return drain()[0]

    monkeypatch.setattr(running, "run_in_child", run_here)
    return SimpleNamespace(drain=drain, take=take)


@pytest.fixture
def run(tmp_path, monkeypatch, capsys):
    """Runs a command line among the sample files, and returns its status, output and errors."""
    monkeypatch.chdir(tmp_path)
    for name, content in {"a.ifc": PLACED_IFC, "site.csv": FLAT_SITE, "log.csv": READINGS}.items():
        write(tmp_path, name, content)

    def run(line):
        monkeypatch.setattr(sys, "argv", ["lithospan", *line.split()])
        with pytest.raises(SystemExit) as ended:
            main()
        return ended.value.code, *capsys.readouterr()

    return run
