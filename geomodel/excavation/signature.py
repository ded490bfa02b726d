"""Tells excavations from other files, without loading what builds one."""

import re

MARK = "Lithospan excavation"
"""The description of the project in an IFC file that holds one."""

_KEY = re.compile(r"^\s*(outline\s*=\s*\[|\[\s*wall\s*\]|\[\[\s*levels\s*\]\])", re.M)


def is_excavation_toml(text: str) -> bool:
    return bool(_KEY.search(text))


def is_excavation_ifc(start: bytes) -> bool:
    return start.lstrip().startswith(b"ISO-10303-21") and f",'{MARK}',".encode() in start
