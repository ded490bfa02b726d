"""Typed definitions with checked ranges, and errors that name the field."""

from collections.abc import Iterable, Mapping
from difflib import get_close_matches
from typing import Any, Self

from pydantic import BaseModel, ConfigDict, Field, ValidationError, model_validator
from pydantic_core import PydanticCustomError

from geomodel.core.errors import InvalidOption
from geomodel.core.report import some_of

_EXPECTED = {
    "float_type": "a number",
    "finite_number": "a number",
    "int_type": "a whole number",
    "bool_type": "true or false",
    "string_type": "text in quotes",
    "tuple_type": "a list",
    "dict_type": "a table",
    "model_type": "a table",
}


class InvalidParameter(InvalidOption):
    """`field` is a path such as "levels.2.strut.spacing", in which lists count from 1."""

    code = "invalid_parameter"

    def __init__(self, field: str, reason: str, source: str = "") -> None:
        super().__init__(field, reason, source)
        self.field, self.reason, self.source = field, reason, source

    def __str__(self) -> str:
        return ": ".join(filter(None, (self.source, self.field, self.reason)))


def number(
    default: Any, least: float, most: float, unit: str = "m", *, is_layout: bool = False
) -> Any:
    """Declare a parameter. One that `is_layout` says where members go, so one alone has none."""
    about: dict[str, Any] = {"unit": unit, "is_layout": is_layout}
    return Field(default, ge=least, le=most, strict=True, json_schema_extra=about)


def refusal(field: str, reason: str) -> PydanticCustomError:
    """Return what a validator raises against one of its definition's fields."""
    return PydanticCustomError("refused", "{reason}", {"field": field, "reason": reason})


def suggestion(word: object, known: Iterable[str]) -> str:
    names = list(known)
    close = get_close_matches(str(word), names, 1)
    return f"Did you mean '{close[0]}'?" if close else f"There are {some_of(names, 14)}."


class Definition(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    @classmethod
    def of(cls, values: Mapping[str, Any], within: str = "") -> Self:
        """Check values as TOML or JSON has them."""
        try:
            return cls.model_validate(values)
        except ValidationError as error:
            raise _named(error.errors()[0], within) from None

    def as_dict(self) -> dict[str, Any]:
        """Return every value, so that no later default can change it."""
        return self.model_dump(mode="json", exclude_none=True, serialize_as_any=True)

    @model_validator(mode="before")
    @classmethod
    def _has_known_keys(cls, values: Any) -> Any:
        for key in values if isinstance(values, Mapping) else ():
            if key not in cls.model_fields:
                raise refusal(key, f"There is no such key. {suggestion(key, cls.model_fields)}")
        return values


def _named(fault: Any, within: str) -> InvalidParameter:
    context, given = fault.get("ctx", {}), f"{fault['input']!r:.40}"
    steps = [within, *(n + 1 if isinstance(n, int) else n for n in fault["loc"])]
    reason = {
        "refused": context.get("reason"),
        "missing": "It is missing.",
        "too_long": f"It may have {context.get('max_length')} values, and has more.",
        "string_too_short": "It is empty.",
        "greater_than_equal": f"It must be at least {context.get('ge')}, and is {given}.",
        "less_than_equal": f"It may be at most {context.get('le')}, and is {given}.",
        "literal_error": f"It must be {context.get('expected')}, and is {given}.",
        **{kind: f"It must be {words}, and is {given}." for kind, words in _EXPECTED.items()},
    }.get(fault["type"])
    field = ".".join(str(step) for step in (*steps, context.get("field", "")) if step != "")
    return InvalidParameter(field, reason or f"{fault['msg']}.")
