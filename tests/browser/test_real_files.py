import re

from playwright.sync_api import expect


def test_the_main_job_on_real_files(portal, server, real_data):
    portal.sign_in(server.url)
    site = portal.create_project("Real files", "EPSG:27700")

    names = ["ifc/Infra-Bridge.ifc", "ifc/AC20-FZK-Haus.ifc", "boreholes/sites/peterhead.ags"]
    portal.choose(*(real_data / name for name in [*names, "sensors/munich-load-test.csv"]))
    portal.commit_boreholes()
    for message in [
        "48 elements",
        "82 elements",
        "288,000 readings of 4 sensors",
        "Built 5 strata",
    ]:
        portal.sees(message)

    portal.zoom_to("AC20-FZK-Haus")
    portal.pick()
    expect(portal.details).to_contain_text(re.compile("Ifc.*FZK-Haus.*BaseQuantities"))
    portal.zoom_to("Infra-Bridge")
    portal.pick(0.55, 0.29)
    expect(portal.details).to_contain_text(re.compile("Ifc.*bridge"))
    portal.zoom_to("Strata")
    portal.pick()
    expect(portal.details).to_contain_text(re.compile("(Stratum|Bed).*Volume[\\d,]+ m³"))

    portal.select("FRC-01")
    portal.press("Replay")
    portal.press("Start")
    expect(portal.chart).to_contain_text(re.compile("Replay at 1×.* kN4 Nov 2022, 08:3"))
    portal.press("Stop")
    series = {"sensor": "FRC-01", "times": ["2022-11-04T08:48:30Z"], "values": [123.5]}
    server.call("POST", f"{site}readings/", {"series": [series]})
    expect(portal.reading).to_have_text("123.5 kN")
