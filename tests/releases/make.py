"""Keeps a small synthetic site as this release stores it: `python -m tests.releases.make NAME`.

Run it once for each release that changes a stored format. The files of earlier ones never change.
"""

import shutil
import sqlite3
import sys
import tempfile
import zipfile
from contextlib import closing
from pathlib import Path

from tests import mishaps
from tests.field_work import change, new_id, whole_hole
from tests.map_files import orthophoto, zipped_pipe
from tests.pits import described
from tests.portal.shapes import CAVE, shape
from tests.samples import write
from tests.server import running


def fill(server, folder):
    project = mishaps.populated(server, folder)
    (sensor,) = server.call("GET", f"{project}sensors/")["results"]
    pit = described(depth=4, wall={"kind": "diaphragm_wall", "toe_depth": 6})
    for path, body in {
        "limits/": {"sensor": sensor["id"], "kind": "above", "severity": "warning", "threshold": 0},
        "excavations/": {"definition": pit},
        "devices/": {"name": "Pier"},
        "corridors/": {
            "name": "Sewer",
            "line": shape("LineString", (5, 5), (20, 90)),
            "depth_m": 4,
        },
        "regions/": CAVE,
        "invitations/": {"role": "viewer"},
        "views/": {"name": "Pier", "state": ""},
        "field/sync/": {"author": "owner", "changes": [change(new_id(), whole_hole())]},
    }.items():
        server.call("POST", project + path, body)
    server.import_into(project, orthophoto(folder), write(folder, "pipes.zip", zipped_pipe(folder)))
    server.call("PATCH", f"{project}voxel-settings/", {"width_m": 20, "height_m": 2})
    mishaps.send(server, project, 1)
    mishaps.settled(server, project)


def main(name):
    with tempfile.TemporaryDirectory() as scratch, tempfile.TemporaryDirectory() as inputs:
        with running(home := Path(scratch, "home")) as server:
            fill(server.add_users(), Path(inputs))
            server.command("backup", Path(scratch, "backup.zip")).check_returncode()
        Path(scratch, "token").write_text(server.token)
        with closing(sqlite3.connect(home / "lithospan.sqlite", isolation_level=None)) as database:
            # Nearly all of its size is SpatiaLite's list of coordinate systems.
            for table in ("spatial_ref_sys_aux", "spatial_ref_sys"):
                database.execute(f"DELETE FROM {table} WHERE srid != 4326")
            database.execute("VACUUM")
        (home / "log").unlink()
        shutil.rmtree(home / "locks")
        with zipfile.ZipFile(
            Path(__file__).with_name(f"{name}.zip"), "x", zipfile.ZIP_LZMA
        ) as kept:
            for file in sorted(path for path in Path(scratch).rglob("*") if path.is_file()):
                kept.write(file, file.relative_to(scratch))


if __name__ == "__main__":
    main(sys.argv[1])
