"""Ground models of very many boreholes."""

from pathlib import Path

from benchmarks.processes import LITHOSPAN, Command, peak_bytes, wall_seconds
from benchmarks.reporting import Target, print_table
from benchmarks.sites import synthetic_site
from geomodel import write_boreholes

_COUNTS = (1_000, 10_000)


def run(scratch: Path) -> list[Target]:
    results = []
    for count in _COUNTS:
        write_boreholes(synthetic_site(count), "ags", file := scratch / f"{count}.ags")
        model = file.with_suffix(".lsgm")
        build: Command = [LITHOSPAN, "model", file, "--crs", "EPSG:27700", "--out", model]
        draw: Command = [LITHOSPAN, "convert", model, "--to", "3dtiles", "--out", scratch / "tiles"]
        seconds = wall_seconds(build), wall_seconds(draw)
        results.append((*seconds, max(peak_bytes(build), peak_bytes(draw)) / 1e6))
    print_table(
        ["Holes", "Model (s)", "Tiles (s)", "Memory (MB)"],
        (
            [f"{count:,}", f"{model_s:.1f}", f"{tiles_s:.1f}", f"{mb:,.0f}"]
            for count, (model_s, tiles_s, mb) in zip(_COUNTS, results, strict=True)
        ),
    )
    return [
        Target("seconds for the model and its tiles", sum(results[-1][:2]), at_most=60),
        Target("MB of memory", results[-1][2], at_most=2000),
    ]
