"""Takes the guide's pictures of the sample project: `make pictures`."""

import tempfile
from pathlib import Path
from typing import Any

from benchmarks.portal import chromium, demo, wait_until_drawn

# For the last frame, which has smooth edges.
_SETTLE_MS = 3000


def _take(user: Any, name: str) -> None:
    user.page.mouse.move(0, 0)
    user.page.wait_for_timeout(_SETTLE_MS)
    wait_until_drawn(user)
    user.page.wait_for_timeout(_SETTLE_MS)
    user.page.screenshot(path=Path(__file__).with_name(f"{name}.jpg"), quality=82)


def _open(user: Any, address: str) -> None:
    user.sign_in(address, "demo")
    user.page.get_by_role("link", name="Alder Crossing").click()
    wait_until_drawn(user)


def _log_in_the_field(user: Any, address: str) -> None:
    user.sign_in(f"{address}/field", "demo")
    for name in ("Take offline", "New hole", "Type it"):
        user.press(name)
    user.fill({"Easting (m)": "481725", "Northing (m)": "378302"})
    for base, *words in (("0.7", "Topsoil"), ("4.1", "Alluvium", "Soft", "grey")):
        user.press("+ Layer")
        user.page.wait_for_timeout(500)
        user.fill({"Base (m)": base})
        for word in words:
            user.press(word)
    user.fill({"Description": "Soft grey silty CLAY"})
    user.page.screenshot(path=Path(__file__).with_name("field.jpg"), quality=82)


def main() -> None:
    with tempfile.TemporaryDirectory() as scratch, demo(Path(scratch)) as server:
        with chromium(1440, 860) as user:
            _open(user, server.url)
            user.select("Span 3 vibration")
            _take(user, "sample")
            user.zoom_to("Metro station")
            user.select("Metro station")
            _take(user, "excavation")
            user.press("Close details")
            user.fill({"Exaggerate": "2"})
            user.press("Both")
            user.zoom_to("Alder Crossing")
            user.press("Face north")
            user.press("Cut")
            _take(user, "cut")
            user.press("Remove the cut")
            user.fill({"Exaggerate": "1"})
            user.press("3D")
            user.press("Query")
            user.page.get_by_label("Field 1").select_option("material")
            user.page.get_by_label("Comparison 1").select_option("contains")
            user.fill({"Value 1": "concrete"})
            user.press("Find")
            user.page.get_by_label("Colour by").select_option("class")
            _take(user, "query")
            user.press("Project")
            user.page.get_by_role("link", name="Dashboard").click()
            _take(user, "dashboard")
        with chromium(1180, 820, has_touch=True) as user:
            _log_in_the_field(user, server.url)
        with chromium(390, 780, has_touch=True, color_scheme="dark") as user:
            _open(user, server.url)
            user.press("Layers")
            user.fill({"Pull apart": "0.6"})
            user.page.get_by_role("group", name="Layout").get_by_label("Layers").click()
            _take(user, "phone")


if __name__ == "__main__":
    main()
