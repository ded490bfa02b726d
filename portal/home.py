"""The data folder, and the secret key that is made in it."""

import os
import secrets
import tempfile
from contextlib import suppress
from pathlib import Path

from platformdirs import user_data_path

from geomodel.core.errors import UnwritableOutput


def data_folder() -> Path:
    """Return `LITHOSPAN_HOME`, else the user's data folder, creating it if need be."""
    folder = Path(os.environ.get("LITHOSPAN_HOME") or user_data_path("lithospan"))
    folder = folder.expanduser().resolve()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        (folder / "tmp").mkdir(exist_ok=True)
    except OSError as error:
        raise UnwritableOutput(
            f"{folder}: cannot be the data folder ({error.strerror}). Set LITHOSPAN_HOME."
        ) from None
    return folder


def secret_key(folder: Path) -> str:
    """Return the installation's key, which only its owner can read."""
    path = folder / "secret-key"
    if not path.exists():
        # A link appears whole or not at all, even if two processes start at once.
        with tempfile.NamedTemporaryFile("w", dir=folder) as draft, suppress(FileExistsError):
            draft.write(secrets.token_urlsafe(50))
            draft.flush()
            os.fsync(draft.fileno())
            os.link(draft.name, path)
    return path.read_text(encoding="ascii").strip()
