import pytest

from portal.jobs import running
from portal.jobs.models import Job
from portal.structures import tasks as structure_tasks
from tests.samples import FLAT_SITE, PLACED_IFC, READINGS


def stored_files(settings, kind):
    return sorted(path for path in settings.MEDIA_ROOT.glob(f"*/{kind}/**/*") if path.is_file())


def test_files_are_told_by_content_and_borehole_files_are_read_together(api):
    files = {
        "a.csv": PLACED_IFC,
        "b": "id,x,y\nA,1,2\n",
        "c.ifc": READINGS,
        "d": "id,top,base\nA,0,1\n",
    }

    jobs = api.upload(files).json()["jobs"]

    assert [(job["kind"], job["title"], job["state"]) for job in jobs] == [
        ("ifc", "a.csv", "queued"),
        ("boreholes", "b, d", "queued"),
        ("readings", "c.ifc", "queued"),
    ]


@pytest.mark.parametrize(
    ("content", "status", "says"),
    [
        (b"", 400, "is empty"),
        (b"%PDF-1.7\n\x01\x02", 415, "a PDF document"),
        ("Dear all", 415, "no known table"),
    ],
)
def test_one_unusable_file_refuses_the_whole_upload(api, settings, content, status, says):
    response = api.upload({"good.ifc": PLACED_IFC, "bad.ifc": content})

    assert response.status_code == status
    assert response.json()["message"].startswith("bad.ifc: ")
    assert says in response.json()["message"]
    assert api.rows("jobs/") == api.rows("uploads/") == stored_files(settings, "uploads") == []


def test_too_many_files_at_once_are_told_so(api, settings):
    settings.DATA_UPLOAD_MAX_NUMBER_FILES = 2

    assert "may have 2 files" in api.upload(dict.fromkeys("abc", READINGS)).json()["message"]


def test_an_upload_comes_back_as_it_was_sent_and_only_as_a_download(api):
    api.upload({"<b>Brücke;.html": PLACED_IFC})

    response = api.get(f"uploads/{api.rows('uploads/')[0]['id']}/file/")

    assert response.getvalue() == PLACED_IFC.encode()
    assert response["Content-Type"] == "application/octet-stream"
    assert (
        response["Content-Disposition"] == "attachment; filename*=utf-8''%3Cb%3EBr%C3%BCcke%3B.html"
    )


@pytest.mark.parametrize("content", [PLACED_IFC[:900], FLAT_SITE[:-14], READINGS[:-12]])
def test_a_cut_file_fails_its_job_and_imports_nothing(api, worker, content):
    job = worker.take({"cut": content})

    assert (job["state"], job["error_code"]) == ("failed", "truncated_file")
    assert job["message"].startswith("cut")
    assert api.rows("layers/") == api.rows("boreholes/") == api.rows("sensors/") == []


def test_a_fault_while_publishing_leaves_what_was_published(api, worker, settings, monkeypatch):
    worker.take({"a.ifc": PLACED_IFC})
    before = api.rows("assets/"), api.rows("layers/"), stored_files(settings, "results")
    # It is called after the new version has been stored.
    monkeypatch.setattr(structure_tasks, "counted", lambda *_: 1 / 0)

    job = worker.take({"a.ifc": PLACED_IFC})

    assert (job["state"], job["error_code"]) == ("failed", "internal_error")
    assert "ZeroDivision" not in job["message"]
    assert (api.rows("assets/"), api.rows("layers/"), stored_files(settings, "results")) == before


def test_a_job_cancelled_while_it_waits_never_runs(api):
    (job,) = api.upload({"a.ifc": PLACED_IFC}).json()["jobs"]

    assert api.post(f"jobs/{job['id']}/cancel/").json()["state"] == "cancelled"
    assert running.run_job(job["id"]).started_at is None
    assert api.post(f"jobs/{job['id']}/cancel/").status_code == 409


def test_a_running_job_shows_progress_and_can_be_cancelled(api, worker, settings):
    (job,) = api.upload({"a.ifc": PLACED_IFC}).json()["jobs"]
    seen = []

    def cancel_at_the_end(share, step):
        if step == "Saving":
            seen.append(api.get(f"jobs/{job['id']}/").json())
            api.post(f"jobs/{job['id']}/cancel/")

    assert running.run_job(job["id"], cancel_at_the_end).state == "cancelled"
    assert [(each["state"], each["step"], each["progress"]) for each in seen] == [
        ("running", "Writing tiles", 0.8)
    ]
    assert api.rows("layers/") == stored_files(settings, "results") == []


def test_an_interrupted_job_is_ended_and_can_be_run_again(api, worker):
    (job,) = api.upload({"a.csv": READINGS}, timezone="+02:00").json()["jobs"]
    Job.objects.update(state="running")

    running.end_abandoned_jobs()

    assert api.get(f"jobs/{job['id']}/").json()["error_code"] == "interrupted"
    api.post(f"jobs/{job['id']}/retry/")
    assert worker.drain()[0]["made"]["start"] == "2026-03-14T06:00:00+00:00"


@pytest.mark.parametrize(
    "option", [{"crs": "x"}, {"at": "1,2"}, {"timezone": "Mars"}, {"start": "2026-01-01"}]
)
def test_a_faulty_option_is_refused_at_once(api, option):
    assert api.upload({"a.csv": READINGS}, **option).json()["invalid"].keys() == option.keys()
