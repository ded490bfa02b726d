"""What a kind of job has to say about itself, and the table of kinds."""

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any, ClassVar, Generic, TypeVar

from geomodel.core.report import Problem
from portal.jobs.models import Job
from portal.jobs.workbench import Work

_Result = TypeVar("_Result")
_Kind = TypeVar("_Kind", bound="type[Kind[Any]]")


@dataclass(frozen=True, slots=True)
class Published:
    """A sentence on what a job did, its report, and the ids of what it made."""

    message: str
    problems: Sequence[Problem] = ()
    made: Mapping[str, Any] = field(default_factory=dict)


class Kind(ABC, Generic[_Result]):
    name: ClassVar[str]
    reads_files_together: ClassVar[bool] = False
    takes_answers: ClassVar[bool] = True
    """Whether a job that is run again may be given other options."""
    preloaded: ClassVar[tuple[str, ...]] = ()
    """Modules to have loaded before a job comes, if somebody is usually waiting for it."""

    def claims(self, file: IO[bytes]) -> bool:
        """Whether to take a file before all others, for a kind that its start cannot tell."""
        return False

    def recognises(self, start: bytes, text: str) -> bool:
        """Whether to take a file, given its start. `text` is empty if that is not text."""
        return False

    def may_take(self, text: str, options: Mapping[str, Any]) -> bool:
        """Whether to try a file that no kind recognises."""
        return False

    def check(self, name: str, size_bytes: int) -> None:
        """Refuse a file at once, before it is kept."""
        return

    @abstractmethod
    def prepare(self, job: Job) -> Work[_Result]:
        """Return what the child process is to call. It is pickled, and must not need Django."""

    @abstractmethod
    def publish(self, job: Job, result: _Result) -> Published:
        """Store the result. This runs in the transaction that ends the job."""


KINDS: dict[str, Kind[Any]] = {}


def register(kind: _Kind) -> _Kind:
    KINDS[kind.name] = kind()
    return kind
