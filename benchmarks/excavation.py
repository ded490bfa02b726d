"""The metro station: making it again after a change, and meshing it."""

import json
import time
from pathlib import Path
from statistics import median

from benchmarks.processes import LITHOSPAN, Command, peak_bytes, printed_by
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import (
    Pit,
    build_ground_model,
    read_excavation,
    save_ground_model,
    survey_pit,
    write_pit,
)
from geomodel.excavation.digging import dig

_METRO = Path(__file__).parents[1] / "examples/metro-station.toml"
_HOLES, _RUNS = 114, 5


def run(scratch: Path) -> list[Target]:
    site = synthetic_site(_HOLES)
    save_ground_model(ground := build_ground_model(site), model := scratch / "site.lsgm")

    def regenerated() -> float:
        start = time.perf_counter()
        pit = Pit(read_excavation(_METRO), ground)
        dig(ground, [pit])
        survey_pit(pit)
        write_pit(pit, scratch / "metro.ifc")
        return time.perf_counter() - start

    seconds = median(regenerated() for _ in range(_RUNS))
    print(f"Laid out, dug, measured and written as IFC in {seconds:.2f} s.\n")
    targets, rows = [Target("seconds to regenerate it", seconds, at_most=1)], []
    for ending in ("vtu", "msh", "inp"):
        out = scratch / f"metro.{ending}"
        command: Command = [LITHOSPAN, "convert", _METRO, "--ground", model, "--out", out]
        command = [*command, "--to", "fe-mesh", "--size", "0.8", "--json"]
        start = time.perf_counter()
        found = json.loads(printed_by(command))
        seconds, megabytes = time.perf_counter() - start, peak_bytes(command) / 1e6
        count, slivers = found["cells"]["solid"], found["quality"]["sliver_share"]
        rows.append([ending, f"{count:,}", f"{seconds:.1f}", f"{megabytes:,.0f}", f"{slivers:.2%}"])
        targets += [
            Target(f"tetrahedra as {ending}", count, at_least=500_000),
            Target("seconds for them", seconds, at_most=10),
            Target("MB of memory", megabytes, at_most=2000),
        ]
    print_table(["Format", "Tetrahedra", "Seconds", "Peak MB", "Slivers"], rows)
    return targets
