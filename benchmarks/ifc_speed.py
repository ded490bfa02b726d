"""IFC to 3D Tiles, beside py3dtiles' own tiler."""

import gzip
import zipfile
from collections.abc import Iterator
from dataclasses import astuple, dataclass
from pathlib import Path

from benchmarks.data import public_data
from benchmarks.large_model import write_large_model
from benchmarks.processes import LITHOSPAN, Command, peer_programs, wall_seconds
from benchmarks.reporting import Target, print_table

_FILES = (
    "AC20-FZK-Haus.ifc",
    "AC20-Institute-Var-2.ifczip",
    "Infra-Bridge.ifc",
    "Tekla-MiniProject.ifc",
    "DigitalHub-ARC.ifczip",
)
# With IfcOpenShell 0.9, its tiler aborts on two of the files.
_PEER = ("py3dtiles[ifc]==12.1.1", "ifcopenshell==0.8.5")
_RUNS = 2
_SYNTHETIC_ELEMENTS = 1000


@dataclass(frozen=True, slots=True)
class _Result:
    our_seconds: float
    peer_seconds: float
    our_kb: float
    peer_kb: float

    @property
    def speed_up(self) -> float:
        return self.peer_seconds / self.our_seconds

    def cells(self) -> list[str]:
        times = [f"{self.our_seconds:.2f}", f"{self.peer_seconds:.1f}", f"{self.speed_up:.1f}"]
        return [*times, f"{self.our_kb:,.0f}", f"{self.peer_kb:,.0f}"]


def run(scratch: Path) -> list[Target]:
    peer = peer_programs("py3dtiles", *_PEER) / "py3dtiles"
    results = {file.stem: _compare(file, peer, scratch) for file in _models(scratch)}
    total = _Result(*map(sum, zip(*map(astuple, results.values()), strict=True)))
    print_table(
        ["File", "Lithospan (s)", "py3dtiles (s)", "Ratio", "Lithospan (kB)", "py3dtiles (kB)"],
        ([name, *result.cells()] for name, result in {**results, "Sum": total}.items()),
    )
    return [
        Target("times as fast in total", total.speed_up, at_least=5),
        Target("times as fast on the worst file", min(r.speed_up for r in results.values()), 1),
        Target("kB of tiles, gzipped", total.our_kb, at_most=1300),
    ]


def _models(scratch: Path) -> Iterator[Path]:
    """Yield the files unpacked, as the peer reads no zip."""
    if not (folder := public_data("ifc")):
        yield write_large_model(scratch / "Synthetic.ifc", _SYNTHETIC_ELEMENTS)
        return
    for file in (folder / name for name in _FILES):
        if file.suffix == ".ifczip":
            with zipfile.ZipFile(file) as archive:
                file = scratch / f"{file.stem}.ifc"
                file.write_bytes(archive.read(archive.namelist()[0]))
        yield file


def _compare(file: Path, peer: Path, scratch: Path) -> _Result:
    ours, theirs = scratch / f"{file.stem}-ours", scratch / f"{file.stem}-peer"
    commands: list[Command] = [
        [LITHOSPAN, "convert", file, "--to", "3dtiles", "--out", ours],
        [peer, "convert", file, "--out", theirs, "--overwrite"],
    ]
    # In turn, so that a slow spell of the machine falls on both.
    rounds = [[wall_seconds(command) for command in commands] for _ in range(_RUNS)]
    our_seconds, peer_seconds = map(min, zip(*rounds, strict=True))
    return _Result(our_seconds, peer_seconds, _gzipped_kb(ours), _gzipped_kb(theirs))


def _gzipped_kb(folder: Path) -> float:
    files = (path for path in folder.rglob("*") if path.is_file())
    return sum(len(gzip.compress(file.read_bytes(), 6)) for file in files) / 1000
