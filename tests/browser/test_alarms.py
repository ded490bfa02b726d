import re
import time
from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.portal import on_a_desk
from tests.ifc_text import box, model, product
from tests.samples import write
from tests.server import eventually


@on_a_desk
def test_a_reading_from_a_device_colours_the_model_and_is_acknowledged(portal, server, tmp_path):
    project, page = server.new_project("Watched"), portal.page
    wall = model(product(10, "WALL", "Wall", box(high=(10, 1, 6))))
    server.import_into(project, write(tmp_path, "wall.ifc", wall))
    server.call("POST", f"{project}sensors/", {"code": "Crack", "unit": "mm"})
    portal.sign_in(f"{server.url}/{project}")
    portal.press_in("Project", "Loggers")
    portal.fill({"Name of the logger": "Cabinet"})
    portal.press("Make a key")
    device = replace(server, token=page.get_by_text("lsd_").last.inner_text())
    portal.press("Close")
    portal.select("Crack")
    portal.press("Place")
    portal.click_scene(0.4, 0.5)
    expect(portal.details).to_contain_text("Wall")
    portal.press("Add a limit")
    page.get_by_label("Raise").select_option("critical")
    portal.fill({"Limit (mm)": "2"})
    portal.press("Save")
    portal.sees("above 2 mm")
    portal.press("Close details")

    def is_red():
        red, *others = portal.colour_at(0.55, 0.5)
        return red > max(others) + 25

    def send(*values):
        times = [time.time() - 0.01 * age for age in reversed(range(len(values)))]
        series = {"sensor": "Crack", "times": times, "values": values}
        device.call("POST", f"{project}readings/", {"series": [series]})

    assert not is_red()
    send(1, 1.2, 2.5)
    expect(page.get_by_label(re.compile(r"Sensor Crack 2\.50?\smm, critical"))).to_be_visible()
    eventually(is_red)

    page.get_by_role("link", name="your projects").click()
    page.get_by_label("Open alarms").get_by_role("link", name="Crack above 2 mm").click()
    expect(page.get_by_role("img", name="Chart of 3 readings")).to_be_visible()
    assert portal.accessibility_faults() == []
    portal.fill({"Note": "Gauge knocked"})
    portal.press("Acknowledge")
    send(1)
    expect(portal.details).to_contain_text(
        re.compile(r"Cleared\d.*Worst2.5 mm.*by ownerNoteGauge knocked")
    )
    expect(page.get_by_role("region", name="Open alarms")).to_have_count(0)
