"""Runs pytest, with the given arguments, on a PostGIS of its own."""

import os
import subprocess
import sys

from tests.cluster.services import postgres

if __name__ == "__main__":
    with postgres() as server:
        variables = os.environ | {"LITHOSPAN_DATABASE_URL": server.new_database()}
        status = subprocess.run([sys.executable, "-m", "pytest", *sys.argv[1:]], env=variables)
    sys.exit(status.returncode)
