"""Where an AGS file has each part of a record. Reading and writing share it."""

import re

PRODUCER = "Lithospan"

# Each group's headings, after the group's own name, and the fields that they are. The last of
# LOCA and GEOL, and the groups that start with X, are ours and are defined in each file's DICT.
_COLLAR = {
    "NATE": "x", "NATN": "y", "LON": "longitude", "LAT": "latitude", "GL": "z", "FDEP": "depth",
    "TYPE": "method", "STAR": "start_date", "ENDD": "end_date", "REM": "remarks",
    "INCL": "inclination", "ORNT": "azimuth", "LOG": "logged_by",
    "XPRJ": "project", "XCLT": "client", "XCON": "contractor", "XSEI": "seismic_zone",
}  # fmt: skip
HEADINGS: dict[str, dict[str, str]] = {
    "LOCA": _COLLAR,
    "HOLE": _COLLAR,
    "GEOL": {
        "TOP": "top", "BASE": "base", "DESC": "description", "LEG": "legend", "GEOL": "unit",
        "XUSC": "uscs", "XAGE": "age", "XLIT": "lithology", "XSTA": "state",
    },
    "HORN": {"TOP": "at", "ORNT": "azimuth", "INCL": "inclination"},
    "HDPH": {"LOG": "logged_by"},
    "SAMP": {
        "TOP": "top", "BASE": "base", "REF": "sample", "TYPE": "sample_type",
        "DESC": "sample_description",
    },
    "WSTG": {"DPTH": "water_strike", "DTIM": "water_date", "REM": "water_note"},
    "WSTD": {"POST": "water_depth"},
    "WSTK": {"DEP": "water_strike", "POST": "water_depth", "DATE": "water_date",
             "FLOW": "water_note"},
    "POBS": {"DEP": "water_depth", "DATE": "water_date"},
    "MONR": {"WDEP": "water_depth", "DATE": "water_date"},
    "MOND": {"RDNG": "water_depth", "DTIM": "water_date"},
    "XWAT": {"STRK": "water_strike", "DPTH": "water_depth", "DATE": "water_date",
             "REM": "water_note"},
    "XTST": {
        "TOP": "top", "BASE": "base", "NAME": "property", "VAL": "value", "UNIT": "value_unit",
        "TEXT": "value_text", "REFU": "refusal", "SAMP": "sample",
    },
}  # fmt: skip

GRIDS = {"OSGB": "EPSG:27700", "OSI": "EPSG:29903", "ITM": "EPSG:2157"}
"""The coordinate systems that LOCA_GREF has standard codes for."""

_FORBIDDEN = re.compile(r"[^ -~\xa0-\xff]|\\(?=u\{)")
_ESCAPE = re.compile(r"\\u\{([0-9a-f]{1,5})\}")


def escaped(text: str) -> str:
    r"""Write line breaks and the letters that AGS forbids as \u{a}, which only we read back."""
    return _FORBIDDEN.sub(lambda match: f"\\u{{{ord(match[0]):x}}}", text)


def unescaped(text: str) -> str:
    return _ESCAPE.sub(lambda match: chr(int(match[1], 16)), text) if "\\" in text else text
