"""What a job's work is given in its child process."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import TypeAlias, TypeVar

from geomodel.core.progress import Progress

_Result = TypeVar("_Result")


@dataclass(frozen=True, slots=True)
class Workbench:
    """`files` are the uploads under their own names, and `folder` is where results go."""

    files: tuple[Path, ...]
    folder: Path
    progress: Progress


Work: TypeAlias = Callable[[Workbench], _Result]
