"""Coding rules as a JSON file: a list of objects with the members of a `Rule`."""

import json
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from geomodel.boreholes.coding import Rule
from geomodel.core.errors import UnreadableFile
from geomodel.core.files import read_bytes
from geomodel.core.report import Report
from geomodel.tables.text import decode_text

_LISTS = ("logged", "principal", "words", "legend")


def rule_from_json(values: Mapping[str, Any]) -> Rule:
    lists = {name: values.get(name) or () for name in _LISTS}
    lists = {n: (each,) if isinstance(each, str) else tuple(each) for n, each in lists.items()}
    rule = Rule(**{**values, **lists})
    texts = (rule.unit, *(text for each in lists.values() for text in each))
    if not all(isinstance(text, str) for text in texts):
        raise TypeError("units, words and codes must be in quotation marks")
    if not all(isinstance(depth, int | float | None) for depth in (rule.from_depth, rule.to_depth)):
        raise TypeError("depths must be numbers")
    trimmed: dict[str, Any] = {name: (*map(str.strip, each),) for name, each in lists.items()}
    return replace(rule, **trimmed)


def read_rules(path: Path) -> list[Rule]:
    try:
        found = json.loads(decode_text(read_bytes(path), path.name, Report()))
        return [*map(rule_from_json, found["rules"] if isinstance(found, dict) else found)]
    except (ValueError, KeyError, TypeError, AttributeError) as error:
        raise UnreadableFile(
            f"{path.name}: these are not coding rules ({error}). Write them as "
            '[{"unit": "ALV", "words": ["peat"], "to_depth": 8}].'
        ) from None
