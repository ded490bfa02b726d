"""Commands that look after a site's data. Django is loaded only once one of them is called."""

import os
from pathlib import Path
from typing import Annotated

from typer import Argument, Option

from geomodel.core.report import Report, counted
from portal.cli import output
from portal.failures import Conflict


def backup(
    file: Annotated[Path, Argument(help="The archive to write.")],
    replace: Annotated[bool, Option("--replace", help="Write over a file of that name.")] = False,
) -> None:
    """Write the database and all files to one archive. The site may go on running."""
    if file.exists() and not replace:
        raise Conflict(f"{file} is there already. Choose another name, or add --replace.")
    _start()
    from portal.keeping.backups import back_up

    with output.progress_bar() as progress:
        count = back_up(file, report := Report(), progress)
    output.show_problems(report.problems)
    output.say(f"Wrote the database and {counted(count, 'file')} to {file}.")


def restore(
    file: Annotated[Path, Argument(help="An archive that 'backup' wrote.")],
    replace: Annotated[bool, Option("--replace", help="Put it in place of a site.")] = False,
    check: Annotated[bool, Option("--check", help="Only verify it.")] = False,
) -> None:
    """Verify a backup, and make it the site. Stop the site first."""
    _start()
    from portal.keeping import archive, restoring

    if check:
        with archive.verified(file) as found:
            output.say(f"{file} is whole. It was made at {found.made_at} UTC.")
        return
    old = restoring.restore(file, replace=replace)
    output.say(f"Restored {file}." + (f" What it replaced is in {old}." if old else ""))


def move_to_postgis() -> None:
    """Copy the built-in database to LITHOSPAN_DATABASE_URL, and check it. Stop the site first."""
    _start()
    from portal.keeping import restoring

    rows = counted(restoring.move_to_postgis(), "row")
    output.say(f"Copied {rows}, and found each the same. The files stay in the data folder.")


def reset_link(user: Annotated[str, Argument(help="A user name.")]) -> None:
    """Print a link at which a user can choose a new password."""
    _start()
    from django.conf import settings

    from portal.accounts import resets
    from portal.keeping.versions import opening_database

    with opening_database():
        path = resets.reset_path(resets.user_named(user))
    output.say(f"{settings.SITE_URL or 'http://127.0.0.1:8000'}{path}")


def _start() -> None:
    from portal.home import data_folder
    from portal.startup import start_django

    key = data_folder() / "secret-key"
    if key.exists() and key.stat().st_uid != os.geteuid():
        # Even root would leave files that the site could not use.
        raise Conflict(f"{key.parent} is another user's. Run this as the user who owns {key.name}.")
    start_django()
