"""Where the public files are."""

import os
from pathlib import Path


def public_data(folder: str) -> Path | None:
    """Return a folder of `LITHOSPAN_TEST_DATA`, or say that synthetic data has to do."""
    if root := os.environ.get("LITHOSPAN_TEST_DATA"):
        return Path(root) / folder
    print("LITHOSPAN_TEST_DATA is not set, so synthetic data stands in.\n")
    return None
