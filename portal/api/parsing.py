"""JSON bodies, less what no request needs and some database or library would choke on."""

from typing import Any

from rest_framework.exceptions import ParseError, ValidationError
from rest_framework.parsers import JSONParser

MOST_DEPTH = 32


class PlainJsonParser(JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        body = super().parse(*args, **kwargs)
        _check(body, "", 1)
        return body


def _check(value: Any, name: str, depth: int) -> None:
    if isinstance(value, str):
        if "\0" in value or not (
            value.isascii() or value == value.encode(errors="ignore").decode()
        ):
            raise ValidationError({name: "It has a null character, or half of a surrogate pair."})
    elif isinstance(value, dict | list):
        if depth > MOST_DEPTH:
            raise ParseError(f"The request is nested more than {MOST_DEPTH} deep.")
        for key, inner in value.items() if isinstance(value, dict) else enumerate(value):
            _check(key, name, depth)
            if not isinstance(inner, int | float):
                _check(inner, f"{name}.{key}".lstrip("."), depth + 1)
