"""JSON bodies, less what no request needs and some database or library would choke on."""

from typing import Any

from rest_framework.exceptions import ParseError
from rest_framework.parsers import JSONParser

MOST_DEPTH = 32


class PlainJsonParser(JSONParser):
    def parse(self, *args: Any, **kwargs: Any) -> Any:
        body = super().parse(*args, **kwargs)
        values, depth = [body], 0
        while values:
            texts = "".join(each for each in values if isinstance(each, str))
            if "\0" in texts or not _is_unicode(texts):
                raise ParseError("A text has a null character, or half of a surrogate pair.")
            holders = [each for each in values if isinstance(each, dict | list)]
            if holders and (depth := depth + 1) > MOST_DEPTH:
                raise ParseError(f"The request is nested more than {MOST_DEPTH} deep.")
            values = [value for each in holders for value in each]
            values += (v for each in holders if isinstance(each, dict) for v in each.values())
        return body


def _is_unicode(text: str) -> bool:
    return text.isascii() or text == text.encode(errors="ignore").decode()
