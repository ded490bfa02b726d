import re

import numpy as np
from playwright.sync_api import expect

from tests.browser.portal import on_a_desk


@on_a_desk
def test_a_vibration_is_analysed_from_its_chart(portal, server):
    project, page = server.new_project("Ringing"), portal.page
    server.call("POST", f"{project}sensors/", {"code": "A1", "kind": "acceleration", "unit": "g"})
    seconds = np.arange(401) / 20
    values = 2 * np.cos(2 * np.pi * 2.5 * seconds)
    series = {"sensor": "A1", "times": (1.7e9 + seconds).tolist(), "values": values.tolist()}
    server.call("POST", f"{project}readings/", {"series": [series]})
    portal.sign_in(f"{server.url}/{project}")
    portal.select("A1")
    portal.press("Analyse")
    dialog = page.get_by_role("dialog")

    expect(dialog).to_contain_text(re.compile(r"Highest peak2\.5\sHz"))
    expect(dialog.get_by_role("img", name="Spectrogram")).to_be_visible()
    assert portal.accessibility_faults() == []
    portal.press("Fatigue cycles")
    expect(dialog).to_contain_text(re.compile(r"Rainflow cycles50\.0Largest range4\sg"))
    portal.press("Trend")
    portal.sees("No trend stands out")
    portal.press("Modes")
    portal.sees("401 readings together without a gap")
    portal.expect_refusal(400)
