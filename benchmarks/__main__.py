"""`python -m benchmarks [NAME...]` prints each benchmark, and fails if a target is missed."""

import sys
import tempfile
from pathlib import Path

from benchmarks import (
    borehole_import,
    excavation,
    first_picture,
    ground_peers,
    ground_portal,
    ground_scale,
    ifc_scale,
    ifc_speed,
    levels,
    many_elements,
    modes,
    scaling,
    sensor_ingest,
    sensor_live,
    sensor_year,
    voxel_scale,
)

BENCHMARKS = {
    "ifc-speed": ifc_speed.run,
    "ifc-scale": ifc_scale.run,
    "levels": levels.run,
    "borehole-import": borehole_import.run,
    "ground-peers": ground_peers.run,
    "ground-portal": ground_portal.run,
    "ground-scale": ground_scale.run,
    "voxel-scale": voxel_scale.run,
    "excavation": excavation.run,
    "first-picture": first_picture.run,
    "many-elements": many_elements.run,
    "sensor-ingest": sensor_ingest.run,
    "sensor-live": sensor_live.run,
    "sensor-year": sensor_year.run,
    "sensor-memory": sensor_live.run_long,
    "modes": modes.run,
    "scaling": scaling.run,
}


def main(names: list[str]) -> int:
    if unknown := set(names) - BENCHMARKS.keys():
        sys.exit(f"There is no benchmark {', '.join(unknown)}. Choose of {', '.join(BENCHMARKS)}.")
    missed = 0
    for name in names or BENCHMARKS:
        print(f"\n## {name}\n")
        with tempfile.TemporaryDirectory(prefix="lithospan-bench-") as scratch:
            targets = BENCHMARKS[name](Path(scratch))
        print("", *targets, sep="\n", flush=True)
        missed += sum(not target.is_met for target in targets)
    return int(missed > 0)


sys.exit(main(sys.argv[1:]))
