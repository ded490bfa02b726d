import base64
import json
import zlib
from pathlib import Path

import numpy as np
import pytest
from django.db import transaction
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from geomodel.core.report import Report
from portal.field import photos
from portal.field.merging import Change, Merged, merge
from portal.field.records import record_of, spt_result
from tests.field_work import change, entry, new_id, photo, whole_hole
from tests.samples import EASTING, FLAT_SITE, NORTHING

CASES = json.loads((Path(__file__).parents[2] / "frontend/src/field/cases.json").read_text())


def sync(api, *changes, author="owner", **more):
    return api.post("field/sync/", {"author": author, "changes": changes, **more}).json()


def outcomes(reply):
    return [each["outcome"] for each in reply["receipts"]]


def hole(api, name="F1"):
    return api.get(f"boreholes/{api.rows(f'boreholes/?name={name}')[0]['id']}/").json()


def send_piece(api, key, content, offset=0, length=None, **more):
    asked = {"author": "owner", "id": key, "size": len(content), "checksum": zlib.crc32(content)}
    query = "&".join(
        f"{name}={value}" for name, value in (asked | {"offset": offset} | more).items()
    )
    piece = content[offset:][:length]
    return api.generic("POST", f"field-photos/?{query}", piece, "application/octet-stream")


@pytest.mark.parametrize("case", CASES["merges"], ids=lambda case: case["name"])
def test_changes_merge_as_on_the_tablet(case):
    merged = merge(Change(at=at, **each) for at, each in enumerate(case["changes"]))

    assert (merged.header, merged.entries) == (case["header"], case["entries"])
    assert [*merged.conflicts] == case["conflicts"]


def test_spts_and_checks_agree_with_the_tablet():
    for blows, step, last, n, is_refusal in CASES["spts"]:
        assert spt_result(blows, step, last)[::2] == (n, is_refusal)
    for case in CASES["checks"]:
        header = {"position": whole_hole()["position"], "ground_level": 5, "depth": 10}
        record_of(Merged(header, dict(enumerate(case["entries"])), {}), "", report := Report())
        assert len(report.problems) == case["count"]


@settings(max_examples=25, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.data())
def test_syncs_in_any_order_and_with_repeats_lose_nothing(api, data):
    """Three tablets edit, and now and then hear of each other."""
    log, made, overwritten = new_id(), [], set()
    seen = [{field: set() for field in ("name", "method", "logged_by")} for _ in range(3)]
    for number in range(data.draw(st.integers(1, 12))):
        own, other = data.draw(st.sampled_from(seen)), data.draw(st.sampled_from(seen))
        field = data.draw(st.sampled_from(sorted(own)))
        own[field] |= other[field]
        overwritten |= own[field]
        latest = own[field] - {
            i for each in made if each["id"] in own[field] for i in each["replaces"]
        }
        made.append(change(log, {field: f"value {number}"}, *latest))
        own[field].add(made[-1]["id"])
    sent = data.draw(st.permutations(made + data.draw(st.lists(st.sampled_from(made), max_size=6))))

    with transaction.atomic():
        replies = [sync(api, *sent[start : start + 3]) for start in range(0, len(sent), 3)]
        whole = api.get(f"field-logs/{log}/").json()
        transaction.set_rollback(True)

    fetched = [Change(c["id"], c["at"], c["values"], c["replaces"]) for c in replies[-1]["changes"]]
    shown = {*merge(fetched).header.values()}
    shown |= {rival["value"] for each in whole["conflicts"] for rival in each["rivals"]}
    assert shown == {
        v for each in made if each["id"] not in overwritten for v in each["values"].values()
    }
    assert sum(outcomes(reply).count("stored") for reply in replies) == len(fetched) == len(made)


def test_each_change_gets_its_own_answer(api):
    first = change(log := new_id(), {"name": "F1", "depth": 5})
    faulty = [change(log, values) for values in ({"depth": "deep"}, {"colour": 1}, {"x/top": 1})]

    reply = sync(api, first, first, first | {"values": {"name": "F2"}}, *faulty, {})

    assert outcomes(reply) == ["stored", "duplicate", "conflict", *["refused"] * 4]
    assert [row["name"] for row in api.rows("field-logs/")] == ["F1"]
    assert sync(api, after=first["id"])["changes"] == []
    assert sync(api, after=new_id())["is_reset"]


def test_one_users_work_is_not_taken_as_anothers(api):
    assert sync(api, change(new_id(), {"name": "F1"}), author="guest")["code"] == "other_user"
    assert send_piece(api, new_id(), b"x", author="guest").json()["code"] == "other_user"
    assert api.rows("field-logs/") == []


def test_an_approved_draft_becomes_a_whole_borehole_and_rebuilds_the_ground(api, worker):
    worker.take({"site.csv": FLAT_SITE})
    fix = {"source": "gps", "longitude": -2.001, "latitude": 52.598, "accuracy_m": 3.5}
    values = (
        whole_hole()
        | {"position": fix}
        | entry("spt", top=1, blows=[10, 15, 20, 30], step_mm=75, last_mm=40)
        | entry("sample", top=0.5, base=1, type="U", reference="1")
        | entry("water", top=1.5, water="strike", date="2026-03-14")
        | entry("core", top=1, base=2, tcr=90, rqd=0)
        | entry("remark", top=1.2, text="Chiselled")
    )
    sync(api, change(log := new_id(), values))
    assert (api.rows("field-logs/")[0]["state"], len(api.rows("boreholes/"))) == ("draft", 5)

    api.post(f"field-logs/{log}/approve/")
    worker.drain()

    found = hole(api)
    assert found["location"]["coordinates"] == pytest.approx([-2.001, 52.598], abs=2e-7)
    assert found["extras"] == {"Position from": "GPS", "Position accuracy (m)": "3.5"}
    assert {(m["name"], m["value"], m["is_refusal"], m["text"]) for m in found["measurements"]} == {
        ("spt_n", 50, True, "10,15/20,30 for 115 mm"),
        ("tcr", 90, False, ""),
        ("rqd", 0, False, ""),
    }
    assert (found["samples"][0]["kind"], found["water"][0]["depth"]) == ("U", 1.5)
    assert found["remarks"] == "At 1.2 m: Chiselled"
    assert api.rows("ground-versions/")[0]["borehole_count"] == 6
    assert sync(api)["approved"] == [log]


def test_a_later_change_spares_the_offices_work_or_asks(api):
    sync(api, first := change(log := new_id(), whole_hole()))
    api.post(f"field-logs/{log}/approve/")
    api.patch(f"boreholes/{hole(api)['id']}/", {"ground_level": 51.25})

    sync(api, change(log, entry("layer", top=2, base=4, unit="SAND")))
    api.post(f"field-logs/{log}/approve/")
    assert (hole(api)["ground_level"], len(hole(api)["intervals"])) == (51.25, 2)

    sync(api, change(log, {"ground_level": 49} | entry("remark", top=1), first["id"]))
    assert "its ground level" in api.post(f"field-logs/{log}/approve/").json()["message"]
    api.post(f"field-logs/{log}/approve/", {"force": True})
    assert hole(api)["ground_level"] == 49


def test_only_a_sound_finished_hole_is_approved_automatically(api):
    api.patch("field/settings/", {"approves_automatically": True})
    planned = api.post(
        "boreholes/", {"name": "P1", "x": EASTING, "y": NORTHING, "client": "Council"}
    )
    api.post("boreholes/", {"name": "Old", "intervals": [{"top": 0, "base": 9}]})
    rivals = new_id()

    sync(
        api,
        change(planned.json()["id"], whole_hole("P1")),
        change(new_id(), whole_hole("Open") | {"is_finished": False}),
        change(new_id(), whole_hole("Old")),
        change(new_id(), whole_hole("Torn") | entry("layer", top=2)),
        change(rivals, whole_hole("Two")),
        change(rivals, {"ground_level": 1}),
    )

    drafts = {row["name"]: row["remark"] for row in api.rows("field-logs/?state=draft")}
    words = {"Old": "already has a hole", "Open": "", "Torn": "has no base", "Two": "two values"}
    assert drafts.keys() == words.keys()
    assert all(words[name] in remark for name, remark in drafts.items())
    assert (hole(api, "P1")["x"], hole(api, "P1")["client"]) == (EASTING + 20, "Council")
    assert hole(api, "Old")["intervals"][0]["base"] == 9


def test_a_namesake_or_an_old_plan_moves_no_hole(api):
    api.patch("field/settings/", {"approves_automatically": True})
    planned = api.post("boreholes/", {"name": "P1", "x": EASTING, "y": NORTHING}).json()["id"]
    stale = {"source": "plan", "longitude": -2.001, "latitude": 52.598}
    dry = {field: value for field, value in whole_hole().items() if "/" not in field}

    sync(api, change(planned, whole_hole("P1 ") | {"position": stale}), change(new_id(), dry))
    sync(api, change(second := new_id(), whole_hole(east=300)))
    api.post(f"field-logs/{second}/set-aside/")

    assert (hole(api, "P1")["x"], len(hole(api, "P1")["intervals"])) == (EASTING, 1)
    assert (hole(api)["x"], second in sync(api)["approved"]) == (EASTING + 20, False)


def test_a_position_in_a_project_in_feet_keeps_its_place(api):
    api.patch("", {"crs": "EPSG:2263"})
    fix = {"source": "map", "longitude": -73.98, "latitude": 40.75}
    sync(api, change(log := new_id(), whole_hole() | {"position": fix}))

    api.post(f"field-logs/{log}/approve/")

    assert hole(api)["location"]["coordinates"] == pytest.approx([-73.98, 40.75], abs=2e-7)


def test_a_photo_resumes_and_is_served_only_when_whole_and_only_to_members(api, client_of, member):
    key, content = new_id(), photo()

    received = [
        send_piece(api, key, content, *piece).json()["received"]
        for piece in [(0, 1000), (0, 1000), (5000, 1000), (0, 0)]
    ]
    assert (received, api.get(f"field-photos/{key}/").status_code) == ([1000] * 4, 404)
    assert send_piece(api, key, content, 1000).json() == {"received": len(content)}

    served = api.get(f"field-photos/{key}/")
    assert (served.getvalue(), served["Content-Type"]) == (content, "image/jpeg")
    assert client_of(member(None)).get(f"field-photos/{key}/").status_code == 404
    assert send_piece(api, key, photo("PNG", 9)).status_code == 409


def test_what_is_no_whole_picture_or_too_large_is_refused(api, monkeypatch):
    content = photo(side=100)
    for faulty in (b"<svg onload='alert(1)'/>", content[:-2000], photo("GIF", 9)):
        assert send_piece(api, new_id(), faulty).status_code == 415
    assert "damaged" in send_piece(api, new_id(), content, checksum=1).json()["message"]
    assert send_piece(api, new_id(), content, size=photos.MOST_BYTES + 1).status_code == 413
    monkeypatch.setattr(photos, "_MOST_PIXELS", 9999)
    assert send_piece(api, new_id(), content).status_code == 413


def test_saved_work_is_imported_and_may_still_be_sent(api, worker, project):
    key, content = new_id(), photo(side=50)
    work = change(log := new_id(), whole_hole() | entry("photo", key, top=1))
    file = {"format": "lithospan-field", "version": 1, "project": str(project.id), "author": "gone"}
    file |= {"changes": [work], "photos": [{"id": key, "data": base64.b64encode(content).decode()}]}

    send_piece(api, key, content, 0, 100)
    job = worker.take({"work.json": json.dumps(file)})

    assert job["state"] == "succeeded", job["message"]
    whole = api.get(f"field-logs/{log}/").json()
    assert (job["message"], whole["authors"]) == (
        "Read 1 new change and 1 photo, logged by gone.",
        ["gone"],
    )
    assert api.get(whole["photos"][0]["url"]).getvalue() == content
    assert outcomes(sync(api, work)) == ["duplicate"]
    assert "cut short" in worker.take({"work.json": json.dumps(file)[:-9]})["message"]
    assert "newer" in worker.take({"work.json": json.dumps(file | {"version": 2})})["message"]


def test_a_pack_has_planned_holes_predicted_logs_and_the_grid(api, worker):
    assert api.get("field/pack/").json()["predictions"] == []
    worker.take({"site.csv": FLAT_SITE})
    api.post("boreholes/", {"name": "P1", "x": EASTING + 9, "y": NORTHING + 9})
    api.post("boreholes/", {"name": "P2", "x": EASTING + 9000, "y": NORTHING - 9000})

    pack = api.get("field/pack/").json()

    near, far = (each for each in pack["holes"] if each["is_planned"])
    u, v = np.subtract(far["spot"], pack["grid"]["middle"])
    fitted = [np.dot(pack["grid"][axis], [1, u, v, u * u, u * v, v * v]) for axis in "xy"]
    assert fitted == pytest.approx([EASTING + 9000, NORTHING - 9000], abs=0.2)
    assert pack["predictions"][0]["spot"] == pytest.approx(near["spot"], abs=1e-6)
    assert pack["predictions"][0]["units"] == ["CLAY", "SAND", "ROCK"]
    assert pack["predictions"][0]["bases"][:2] == [2, 5]
