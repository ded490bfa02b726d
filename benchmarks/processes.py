"""Running and measuring whole processes, and installing peers apart from Lithospan."""

import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

import psutil

Command = Sequence[str | Path]

LITHOSPAN = Path(sys.executable).with_name("lithospan")
_PEERS = Path(__file__).parents[1] / ".peers"
_LOOK_EVERY_S = 0.05


def printed_by(command: Command) -> str:
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode:
        raise RuntimeError(f"{command} failed:\n{done.stderr}")
    return done.stdout


def wall_seconds(command: Command) -> float:
    start = time.perf_counter()
    printed_by(command)
    return time.perf_counter() - start


def peak_bytes(command: Command) -> int:
    """Return the most that a process and its children held at once. Shared pages count once."""
    peak = 0
    with tempfile.TemporaryFile() as output:
        process = psutil.Popen(command, stdout=output, stderr=output)
        while process.poll() is None:
            with suppress(psutil.NoSuchProcess):
                family = [process, *process.children(recursive=True)]
                peak = max(peak, sum(each.memory_full_info().pss for each in family))
            time.sleep(_LOOK_EVERY_S)
        if process.returncode:
            output.seek(0)
            raise RuntimeError(f"{command} failed:\n{output.read().decode()}")
    return peak


def peer_programs(name: str, *requirements: str) -> Path:
    """Return the `bin` folder of an environment with these packages, which is made only once."""
    folder, wanted = _PEERS / name, "\n".join(requirements)
    installed = folder / "requirements.txt"
    if not installed.is_file() or installed.read_text() != wanted:
        print(f"Installing {name}.", file=sys.stderr)
        wall_seconds([sys.executable, "-m", "venv", "--clear", "--without-pip", folder])
        pip = [sys.executable, "-m", "pip", "--python", str(folder / "bin/python")]
        wall_seconds([*pip, "install", *requirements])
        installed.write_text(wanted)
    return folder / "bin"
