"""The manual's links lead somewhere, and it names every setting and command."""

import re
from pathlib import Path

import pytest
import typer

from portal.cli.app import app

ROOT = Path(__file__).parents[1]
PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def anchors(page):
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", each.lower()).replace(" ", "-") for each in headings}


@pytest.mark.parametrize("page", PAGES, ids=lambda path: path.name)
def test_its_links_lead_to_a_file_and_a_heading(page):
    for name, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / name if name else page
        assert target.exists(), name
        assert not anchor or anchor in anchors(target), f"{name}#{anchor}"


def test_every_setting_and_command_is_in_the_manual():
    sources = (path for each in ("portal", "geomodel") for path in (ROOT / each).rglob("*.py"))
    settings = {name for path in sources for name in re.findall(r"LITHOSPAN_\w+", path.read_text())}
    manual = "".join((ROOT / f"docs/{name}.md").read_text() for name in ("operation", "commands"))

    assert {name for name in settings if f"`{name}" not in manual} == set()
    assert {
        name for name in typer.main.get_command(app).commands if f"`{name}" not in manual
    } == set()
