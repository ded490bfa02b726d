"""Keeps text in a CSV file from being taken for a formula by a spreadsheet."""

import re

_FORMULA = re.compile(r"'*[=+\-@\t\r](?![\d.]*\Z)")


def guarded(text: str) -> str:
    return f"'{text}" if _FORMULA.match(text) else text


def unguarded(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text
