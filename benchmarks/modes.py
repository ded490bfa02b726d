"""Automatic modal identification, beside pyOMA2's."""

import json
import time
from collections.abc import Sequence
from pathlib import Path

import numpy as np

from benchmarks.data import public_data
from benchmarks.processes import peer_programs, printed_by
from benchmarks.reporting import Target, print_table
from monitoring import identify_modes, read_readings

_WEIMAR_HZ = [1.228, 1.436, 2.100, 4.018, 4.770, 6.682, 7.616, 9.665, 12.166, 12.598, 13.854]
_LYSEFJORD_HZ = [0.2046, 0.3189, 0.4391, 0.5852, 0.8643, 1.1944]
# The file, its rate, the published frequencies, the tolerance, and how many have to be found.
_RECORDS = {
    "Weimar": ("weimar-frame.csv", 256, _WEIMAR_HZ, 0.005, 10),
    "Lysefjord": ("lysefjord-simulated.csv", 15, _LYSEFJORD_HZ, 0.025, 6),
}
_PRESETS = ["Reynders", "Neu"]


def run(scratch: Path) -> list[Target]:
    if (folder := public_data("sensors")) is None:
        return []
    peer = [
        peer_programs("pyoma2", "pyOMA-2==1.4.3") / "python",
        Path(__file__).with_name("modal_peer.py"),
    ]
    rows, targets = [], []
    for name, (file, rate_hz, known, within, least) in _RECORDS.items():
        channels, results = read_readings(folder / file, rate_hz=rate_hz).channels, {}
        for method in ("ssi", "fdd"):
            start = time.perf_counter()
            found = [mode.frequency_hz for mode in identify_modes(channels, method)]
            results[f"Lithospan, {method}"] = found, time.perf_counter() - start
        np.save(scratch / "record.npy", np.column_stack([each.series.values for each in channels]))
        for preset in _PRESETS:
            printed = printed_by([*peer, scratch / "record.npy", str(rate_hz), preset])
            results[f"pyOMA2, {preset}"] = tuple(json.loads(printed.splitlines()[-1]).values())
        for by, (found, seconds) in results.items():
            hits, false = _score(found, known, within)
            rows.append([name, by, f"{hits} of {len(known)}", str(false), f"{seconds:.1f}"])
            if by.startswith("Lithospan"):
                targets.append(Target(f"{name}, {by}: modes found", hits, at_least=least))
                targets.append(Target(f"{name}, {by}: false modes", false, at_most=2))
    print_table(["Record", "By", "Found", "False", "Seconds"], rows)
    return targets


def _score(found: Sequence[float], known: Sequence[float], within: float) -> tuple[int, int]:
    """False modes are counted from half the lowest known frequency to a tenth over the highest."""
    inside = np.array([each for each in found if known[0] / 2 < each < 1.1 * known[-1]])
    hits = int((np.abs(inside[:, None] / np.array(known) - 1) < within).any(axis=0).sum())
    return hits, len(inside) - hits
