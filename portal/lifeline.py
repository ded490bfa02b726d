"""Child processes that do not outlive their parent."""

import ctypes
import signal
import sys

_PR_SET_PDEATHSIG = 1


def end_with_parent() -> None:
    """Have the kernel kill this process when its parent ends, even if that was killed outright."""
    if sys.platform == "linux":
        ctypes.CDLL(None).prctl(_PR_SET_PDEATHSIG, signal.SIGKILL)


def python_module(name: str, *arguments: str) -> list[str]:
    """Return the command that runs a module, with the working folder kept off its path."""
    return [sys.executable, "-P", "-m", name, *arguments]
