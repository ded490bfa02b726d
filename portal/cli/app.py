"""The table of commands, and how errors end one."""

import io
import json
import os
import sys
from typing import Annotated

import typer

from geomodel.core.errors import LithospanError
from portal import environment
from portal.cli import (
    excavations,
    files,
    ground,
    keeping,
    levels,
    models,
    output,
    remote,
    sensors,
    signals,
    site,
    studies,
)
from portal.failures import outcome_of

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
)
app.command()(site.demo)
app.command()(site.serve)
app.command()(site.worker)
app.command()(keeping.backup)
app.command()(keeping.restore)
app.command()(keeping.move_to_postgis)
app.command()(keeping.reset_link)
app.command(
    context_settings={"allow_extra_args": True, "ignore_unknown_options": True},
    add_help_option=False,
)(site.manage)
app.command()(files.convert)
app.command()(levels.levels)
app.command()(ground.boreholes)
app.command()(ground.model)
app.command()(models.probe)
app.command()(models.section)
app.command("map")(models.map_of)
app.command()(models.volumes)
app.command()(studies.zones)
app.command()(studies.corridor)
app.command()(studies.foundations)
app.command()(excavations.excavation)
app.command()(sensors.readings)
app.command()(signals.spectrum)
app.command()(signals.cycles)
app.command()(signals.trend)
app.command()(sensors.modes)
app.command()(sensors.novelty)
app.command()(remote.upload)
app.command()(remote.replay)


def _show_version(is_asked: bool) -> None:
    if is_asked:
        from importlib.metadata import version

        print(f"lithospan {version('lithospan')}")
        raise typer.Exit


@app.callback()
def _lithospan(
    _: Annotated[
        bool, typer.Option("--version", callback=_show_version, help="Show the version and exit.")
    ] = False,
) -> None:
    """Boreholes, ground models, IFC structures and live sensors on one globe."""


def main() -> None:
    # Our matrices are tiny. On a busy machine, OpenBLAS's threads make them many times slower.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")
    try:
        app(prog_name="lithospan")
    except LithospanError as error:
        _fail(error.code, str(error), outcome_of(error).exit_code)
    except BrokenPipeError:
        # Whatever read the output has had enough. Python would fail again as it flushes at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    except Exception as error:
        if environment.flag("LITHOSPAN_TRACEBACK"):
            raise
        message = (
            f"Lithospan met a fault of its own ({error!r}). LITHOSPAN_TRACEBACK=1 shows where."
        )
        _fail("internal_error", message, 1)


def _fail(code: str, message: str, exit_code: int) -> None:
    output.note("error", message)
    if "--json" in sys.argv:
        print(json.dumps({"error": {"code": code, "message": message}}))
    sys.exit(exit_code)
