"""Commands that run the site. Django is loaded only once one of them is called."""

import os
import secrets
from pathlib import Path
from typing import Annotated

from typer import Context, Option

from geomodel.core.errors import InvalidOption
from portal import environment
from portal.cli import output

_Port = Annotated[int, Option(min=0, max=65535, help="0 takes any port that is free.")]


def demo(port: _Port = 8000) -> None:
    """Serve the synthetic sample project, with its sensors streaming."""
    from portal import serving

    with serving.prepared("127.0.0.1", port) as listener:
        from portal.sample.loading import DEMO_USER, demo_user, load_sample
        from portal.sample.streaming import stream

        password = os.environ.get("LITHOSPAN_DEMO_PASSWORD") or secrets.token_hex(6)
        user = demo_user(password)
        output.note("info", "Preparing the sample project. The first time takes half a minute.")
        with output.progress_bar() as progress:
            project = load_sample(user, progress)
        address = serving.address_of(listener)
        lines = [
            f"Lithospan is running at {address}/",
            f"  User:     {DEMO_USER}",
            f"  Password: {password}",
            *_setup_lines(address),
        ]
        serving.serve(listener, lambda: _announce(lines), lambda: stream(project, user))


def serve(
    host: Annotated[str, Option(help="0.0.0.0 listens on every interface.")] = "127.0.0.1",
    port: _Port = 8000,
    certificate: Annotated[Path | None, Option(help="Serve HTTPS with this PEM file.")] = None,
    key: Annotated[Path | None, Option(help="The certificate's key, if it is apart.")] = None,
    no_worker: Annotated[
        bool, Option("--no-worker", help="Leave the jobs to 'lithospan worker'.")
    ] = False,
) -> None:
    """Serve the portal and work through its jobs."""
    from portal import serving

    if key and not certificate:
        raise InvalidOption("--key needs the --certificate that it belongs to.")
    if no_worker:
        _need_redis("--no-worker")
    tls = serving.Certificate(certificate, key) if certificate else None
    with serving.prepared(host, port) as listener:
        address = serving.address_of(listener, tls)
        lines = [f"Lithospan is running at {address}/", *_setup_lines(address)]
        serving.serve(listener, lambda: _announce(lines), certificate=tls, has_worker=not no_worker)


def worker() -> None:
    """Work through the jobs of a larger installation, one at a time."""
    _need_redis("A worker of its own")
    from portal.jobs.worker import work
    from portal.keeping.versions import bring_up_to_date, in_use
    from portal.startup import start_django

    start_django()
    with in_use(is_shared=True):
        bring_up_to_date()
        _announce(["Lithospan is working through jobs."])
        work()


def _need_redis(what: str) -> None:
    if not environment.redis_url():
        raise InvalidOption(f"{what} needs LITHOSPAN_REDIS_URL. Without it, 'serve' runs the jobs.")


def manage(context: Context) -> None:
    """Run one of Django's own commands, such as changepassword."""
    from portal import startup

    startup.manage(["lithospan manage", *context.args])


def _setup_lines(address: str) -> list[str]:
    from portal.accounts.services import needs_administrator, setup_code

    # After the '#', so that the code reaches no log and no other site.
    link = f"Create the first administrator at {address}/setup#{setup_code()}"
    return [link] if needs_administrator() else []


def _announce(lines: list[str]) -> None:
    for line in [*lines, "Ctrl+C stops it."]:
        output.say(line)
