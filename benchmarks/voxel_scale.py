"""Ten million voxels: classifying them, and slicing and zoning them in a running portal."""

import json
import sys
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

from benchmarks.portal import browsing, ended, new_project, portal, typical, wait_until_drawn
from benchmarks.processes import Command, peak_bytes, printed_by
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import build_ground_model, save_ground_model, write_boreholes
from portal.cli.client import Client

_HOLES = 114
_FINE = {"width_m": 1.4, "height_m": 0.4}
_CLASSIFY = """
import sys, time, geomodel
ground, voxelise = geomodel.read_ground(sys.argv[1]), geomodel.voxelise
start = time.perf_counter()
count = len(voxelise(ground, cell=({width_m}, {height_m}), properties=[]))
print([count, time.perf_counter() - start])
"""


def run(scratch: Path) -> list[Target]:
    site = synthetic_site(_HOLES, has_tests=True)
    save_ground_model(build_ground_model(site), model := scratch / "site.lsgm")
    classify: Command = [sys.executable, "-c", _CLASSIFY.format(**_FINE), model]
    (count, seconds), megabytes = json.loads(printed_by(classify)), peak_bytes(classify) / 1e6
    print(f"{count:,} voxels are classified in {seconds:.1f} s and {megabytes:,.0f} MB.\n")

    write_boreholes(site, "ags", file := scratch / "site.ags")
    with portal(scratch) as server:
        client = new_project(server)
        ended(client, ended(client, client.upload([file], {})["jobs"][0]["id"])["made"]["next_job"])
        rows = [_in_portal(server, client, sizes) for sizes in ({}, _FINE)]
    headings = ["Voxels", "Slice sent (s)", "Rule sent (s)", "Slice drawn (s)", "Rule drawn (s)"]
    print_table(headings, ([f"{n:,}", *(f"{s:.2f}" for s in times)] for n, *times in rows))
    return [
        Target("million voxels", count / 1e6, at_least=10),
        Target("seconds to classify them", seconds, at_most=5),
        Target("MB of memory", megabytes, at_most=1000),
        Target("seconds until a slice or a rule of them is sent", max(rows[1][1:3]), at_most=1),
        Target("seconds until one of the usual size is drawn", max(rows[0][3:]), at_most=1),
    ]


def _in_portal(server: Any, client: Client, sizes: dict[str, float]) -> list[Any]:
    client.call("PATCH", "voxel-settings/", {"is_wanted": True, "zones": _zones(0), **sizes})
    ended(client, client.call("GET", "jobs/?limit=1")["results"][0]["id"])
    (model,) = client.call("GET", "voxel-models/")["results"]
    view = partial(client.fetch, "POST", f"voxel-models/{model['id']}/view/")
    blows, (*corner, top) = {"colour_by": "value", "property": "spt_n"}, model["high"]
    sliced = typical(lambda n: view(blows | {"high": [*corner, top - 10 - n]}), 0)
    zoned = typical(lambda n: view({"colour_by": "zone", "zones": _zones(n)}), 0)
    with browsing(server, client) as user:
        user.select("Suitability zones")
        slider = user.page.get_by_label("Slice from the north")
        drawn = [typical(partial(_shown, user, slider.fill))]
        user.press("Change the rules")
        drawn += [typical(partial(_shown, user, user.page.get_by_label("SPT N at least").fill))]
    return [model["count"], sliced, zoned, *drawn]


def _zones(more_blows: int) -> list[dict[str, Any]]:
    firm = {"name": "Firm", "conditions": [{"property": "spt_n", "least": 20 + more_blows}]}
    return [{"name": "Rock", "units": ["Rock"]}, firm, {"name": "Soft"}]


def _shown(user: Any, enter: Callable[[str], None], number: int) -> None:
    with user.page.expect_response("**/view/"):
        enter(str(30 + 3 * number))
    wait_until_drawn(user)
