"""Puts a hole's intervals in order, and says where they do not fit together."""

import math
from dataclasses import replace

from geomodel.boreholes.readers.drafts import Draft
from geomodel.boreholes.records import Interval
from geomodel.core.report import Report

SAME_DEPTH = 0.0051
DEEPEST = 13_000.0
NOTES = "Notes"
"""The extra of an interval that keeps what was logged at single depths within it."""

_Logged = list[tuple[str, Interval]]


def checked_log(draft: Draft, report: Report) -> tuple[Interval, ...]:
    kept: list[Interval] = []
    notes: _Logged = []
    reached = None
    for where, interval in sorted(_completed(draft, report), key=lambda p: (p[1].top, p[1].base)):
        span = f"{draft.id} from {interval.top:g} to {interval.base:g} m"
        if interval.base == interval.top:
            notes.append((where, interval))
        elif interval.base < interval.top:
            cause = "the base is not below the top. Give depths, not levels."
            report.error(where, f"{span}: left out, as {cause}")
        elif interval.top < 0 or interval.base > DEEPEST:
            report.error(where, f"{span}: these are not depths below ground, so it was left out.")
        elif kept and interval == kept[-1]:
            report.warn(where, f"{span} is given twice and was kept once.")
        else:
            if reached is not None and interval.top > reached + SAME_DEPTH:
                report.warn(where, f"{span}: nothing is logged from {reached:g} m down to it.")
            if reached is not None and interval.top < reached - SAME_DEPTH:
                report.warn(where, f"{span} overlaps the log above, which ends at {reached:g} m.")
            kept.append(interval)
            reached = max(reached or 0, interval.base)
    for where, note in notes:
        _keep_note(draft, kept, note, where, report)
    return tuple(kept)


def _keep_note(
    draft: Draft, log: list[Interval], note: Interval, where: str, report: Report
) -> None:
    fault = f"An interval of {draft.id} at {note.top:g} m has no base below its top"
    above = [index for index, interval in enumerate(log) if interval.top <= note.top]
    if not above or not note.description:
        report.error(where, f"{fault}, and was left out.")
        return
    holder = log[above[-1]]
    text = f"{holder.extras.get(NOTES, '')} At {note.top:g} m: {note.description}".strip()
    log[above[-1]] = replace(holder, extras={**holder.extras, NOTES: text})
    report.warn(where, f"{fault}. Its text is kept as a note in the log.")


def _completed(draft: Draft, report: Report) -> _Logged:
    """Take a missing top from the base above, and a missing base from the next top or the end."""
    logged: _Logged = draft.parts["intervals"]
    tops = [i.top for _, i in logged if not math.isnan(i.top)]
    bases = [i.base for _, i in logged if not math.isnan(i.base)]
    completed = []
    for where, interval in logged:
        lack = f"An interval of {draft.id} has no"
        if math.isnan(interval.top):
            top = max((base for base in bases if base < interval.base), default=0.0)
            interval = replace(interval, top=top)
            if tops:
                report.warn(where, f"{lack} top, so {top:g} m is taken.")
        elif math.isnan(interval.base):
            below = [d for d in (*tops, draft.values.get("depth", 0)) if d > interval.top]
            is_remark = not below or any(i.top <= interval.top < i.base for _, i in logged)
            interval = replace(interval, base=interval.top if is_remark else min(below))
            if bases and not is_remark:
                report.warn(where, f"{lack} base, so {interval.base:g} m is taken.")
        completed.append((where, interval))
    return completed
