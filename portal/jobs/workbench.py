"""What a job's work is given in its child process."""

import shutil
import tempfile
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, TypeVar

from geomodel.core.progress import Progress
from geomodel.core.report import Problem

_Result = TypeVar("_Result")


@dataclass(frozen=True, slots=True)
class Workbench:
    """`files` are the uploads under their own names, and `folder` is where results go."""

    files: tuple[Path, ...]
    folder: Path
    progress: Progress


Work: TypeAlias = Callable[[Workbench], _Result]


@dataclass(frozen=True, slots=True)
class Exported:
    """The name of the file that an export has left in its folder, and what there is to say."""

    file_name: str
    problems: Sequence[Problem] = ()


def export_file(
    bench: Workbench, name: str, write: Callable[[Path], Sequence[Problem]], zip_name: str = ""
) -> Exported:
    """Let `write` make the file `name`. With `zip_name`, all that it makes is zipped."""
    if not zip_name:
        return Exported(name, write(bench.folder / name))
    with tempfile.TemporaryDirectory() as scratch:
        problems = write(Path(scratch, name))
        shutil.make_archive(str(bench.folder / zip_name), "zip", scratch)
    return Exported(f"{zip_name}.zip", problems)
