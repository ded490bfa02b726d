"""How soon a year of readings at 1 Hz is on a chart."""

import time
from pathlib import Path

import numpy as np

from benchmarks.loggers import Logger, batch, equipped
from benchmarks.portal import chromium, portal, typical
from benchmarks.reporting import Target, print_table

_YEAR_S, _BATCH_S = 365 * 86_400, 5 * 86_400
_DRAWN = """async (button) => {
  const chart = () => document.querySelector('.chart')?.ariaLabel ?? "";
  const frame = () => new Promise(requestAnimationFrame);
  const start = performance.now();
  button.click();
  while (!/\\d,\\d{3} readings/.test(chart())) await frame();
  await frame();
  return performance.now() - start;
}"""


def run(scratch: Path) -> list[Target]:
    with portal(scratch) as server:
        project = server.new_project()
        logger = Logger(server.url, project, equipped(server, project, 1))
        for first in range(0, _YEAR_S, _BATCH_S):
            logger.send(batch(1.6e9 + first + np.arange(_BATCH_S), 1, first))
        (sensor,) = server.call("GET", f"{project}sensors/")["results"]
        address = f"{project}sensors/{sensor['id']}/readings/?max_points=4000"
        answered = typical(lambda _: server.call("GET", address), 0.5)
        with chromium() as user:
            user.sign_in(f"{server.url}/{project}dashboard")
            drawn = []
            for _ in range(5):
                user.page.get_by_role("button", name="1 min").click()
                time.sleep(1)
                drawn.append(
                    user.page.get_by_role("button", name="All", exact=True).evaluate(_DRAWN)
                )
    milliseconds = float(np.median(drawn))
    print_table(
        ["Readings", "Answered (ms)", "From the click to the chart (ms)"],
        [[f"{sensor['reading_count']:,}", f"{1000 * answered:.0f}", f"{milliseconds:.0f}"]],
    )
    return [Target("ms to the chart", milliseconds, at_most=300)]
