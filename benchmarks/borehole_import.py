"""From the upload of a large AGS file to its holes in the portal."""

import time
from dataclasses import replace
from pathlib import Path

from benchmarks.data import public_data
from benchmarks.portal import ended, new_project, portal
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import read_boreholes, write_boreholes


def run(scratch: Path) -> list[Target]:
    original = scratch / "synthetic.ags"
    if folder := public_data("boreholes"):
        original = folder / "untidy/big_1064_v3.ags"
    else:
        write_boreholes(synthetic_site(1064), "ags", original)
    site = read_boreholes(original, crs="EPSG:27700")
    files = {original: len(site.boreholes)}
    for copies in (1, 10):
        holes = [replace(h, id=f"{h.id}.{n}") for n in range(copies) for h in site.boreholes]
        file = scratch / f"{copies}-times.ags"
        write_boreholes(replace(site, boreholes=tuple(holes)), "ags", file)
        files[file] = len(holes)

    seconds = []
    with portal(scratch) as server:
        for file in files:
            client, start = new_project(server), time.perf_counter()
            job = ended(client, client.upload([file], {})["jobs"][0]["id"])
            seconds.append(time.perf_counter() - start)
            ended(client, job["made"]["next_job"])
    print_table(
        ["File", "MB", "Holes", "Time (s)"],
        (
            [file.name, f"{file.stat().st_size / 1e6:.1f}", f"{count:,}", f"{s:.1f}"]
            for (file, count), s in zip(files.items(), seconds, strict=True)
        ),
    )
    return [
        Target("seconds to import", seconds[0], at_most=5),
        Target("times as long for ten times the holes", seconds[2] / seconds[1], at_most=12),
    ]
