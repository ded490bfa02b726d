"""How the time and memory of a conversion grow with the model."""

from pathlib import Path

from benchmarks.large_model import write_large_model
from benchmarks.processes import LITHOSPAN, Command, peak_bytes, wall_seconds
from benchmarks.reporting import Target, print_table

_ELEMENTS = 5_000, 50_000


def run(scratch: Path) -> list[Target]:
    rows = []
    for count in _ELEMENTS:
        file = write_large_model(scratch / f"{count}.ifc", count)
        convert: Command = [LITHOSPAN, "convert", file, "--to", "3dtiles", "--properties"]
        convert = [*convert, "--out", scratch / f"{count}"]
        # Apart, since looking at a process's memory slows it.
        seconds, peak_mb = wall_seconds(convert), peak_bytes(convert) / 1e6
        rows.append((count, file.stat().st_size / 1e6, seconds, peak_mb))
    print_table(
        ["Elements", "File (MB)", "Time (s)", "Memory (MB)"],
        ([f"{n:,}", f"{size:.0f}", f"{s:.1f}", f"{peak:,.0f}"] for n, size, s, peak in rows),
    )
    (_, _, small_seconds, _), (_, size_mb, seconds, peak_mb) = rows
    return [
        Target("MB in the large file", size_mb, at_least=100),
        Target("MB of memory", peak_mb, at_most=2000),
        # Ten is linear. The rest is room for the noise of a single run.
        Target("times as long for ten times the elements", seconds / small_seconds, at_most=12),
    ]
