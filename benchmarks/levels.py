"""Levels of detail, beside Table 7 of Zhu, Wu and Anumba (2021)."""

import json
import time
from pathlib import Path

from benchmarks.data import public_data
from benchmarks.large_model import write_large_model
from benchmarks.processes import LITHOSPAN, printed_by
from benchmarks.reporting import Target, print_table

_PAPER_KB = {
    "AC20-FZK-Haus.ifc": (1.9, 20.6, 264.4, 1588.4),
    "AC20-Institute-Var-2.ifczip": (2.8, 137.1, 1064.9, 3818.9),
}


def run(scratch: Path) -> list[Target]:
    folder = public_data("ifc")
    files = [folder / name for name in _PAPER_KB] if folder else []
    rows, targets = [], []
    for file in files or [write_large_model(scratch / "Synthetic.ifc", 700)]:
        start = time.perf_counter()
        found = json.loads(printed_by([LITHOSPAN, "levels", file, "--json"]))
        targets.append(Target(f"s for {file.stem}", time.perf_counter() - start, at_most=10))
        for each, theirs in zip(found["levels"][1:], _PAPER_KB.get(file.name, ()), strict=False):
            ours, name = each["shp_bytes"] / 1024, f"{file.stem}, level {each['level']}"
            saved = (each[key] for key in ("saved_of_whole", "saved_of_next"))
            ratios = ["" if share is None else f"{share:.1%}" for share in saved]
            rows.append([name, f"{ours:,.1f}", f"{theirs:,.1f}", *ratios])
            if each["level"] < 4:
                targets.append(Target(f"KB of {name}", ours, at_most=theirs))
    print_table(["", "Lithospan (KB)", "Paper (KB)", "Less than level 4", "Less than next"], rows)
    return targets
