"""JSON that a user has written, as checked dataclasses."""

import json
from collections import defaultdict
from pathlib import Path
from typing import Any, TypeVar

from geomodel.core.errors import InvalidOption, UnreadableFile
from geomodel.core.files import read_bytes

_Typed = TypeVar("_Typed")

_WORDS = {"unexpected_keyword_argument": "There is no such member", "missing": "It is missing"}


def from_json(kind: type[_Typed], values: object, source: str) -> _Typed:
    """An unknown member is refused, since a misspelt one would change the result unseen."""
    from pydantic import TypeAdapter, ValidationError

    try:
        return TypeAdapter(kind).validate_python(values, extra="forbid")
    except ValidationError as error:
        raise InvalidOption(f"{source}: {_likeliest(error.errors())}. Correct that.") from None
    except InvalidOption as error:
        raise InvalidOption(f"{source}: {error}") from None


def read_json(path: Path) -> object:
    content = read_bytes(path)
    try:
        try:
            return json.loads(content, object_pairs_hook=_once_each)
        except UnicodeDecodeError:
            return json.loads(content.decode("cp1252"), object_pairs_hook=_once_each)
    except (ValueError, RecursionError) as error:
        raise UnreadableFile(f"{path.name}: this is not JSON ({error}). Correct that.") from None


def _once_each(pairs: list[tuple[str, object]]) -> dict[str, object]:
    if len(found := dict(pairs)) < len(pairs):
        raise ValueError("an object has the same member twice")
    return found


def _likeliest(errors: list[Any]) -> str:
    """Of the forms that a value may take, the one with the fewest faults was probably meant."""
    forms = defaultdict(list)
    for each in errors:
        forms[tuple(step for step in each["loc"] if _is_form(step))].append(each)
    first, *_ = min(forms.values(), key=len)
    steps = (step + 1 if isinstance(step, int) else step for step in first["loc"])
    where = ", ".join(str(step) for step in steps if not _is_form(step))
    words = _WORDS.get(first["type"], first["msg"]).replace("tuple", "list")
    return f"at {where or 'its start'}: {words[0].lower()}{words[1:]}"


def _is_form(step: object) -> bool:
    return isinstance(step, str) and (step in ("Box", "Sphere", "Prism", "float") or "[" in step)
