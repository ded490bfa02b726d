"""Checks on a project's settings, for the API and the admin alike."""

from functools import cache
from zoneinfo import available_timezones

from django.core.exceptions import ValidationError

from geomodel.core.crs import projected_crs_code
from geomodel.core.errors import LithospanError

_zone_names = cache(available_timezones)


def validate_crs(text: str) -> None:
    try:
        projected_crs_code(text)
    except LithospanError as error:
        raise ValidationError(str(error)) from None


def validate_time_zone(name: str) -> None:
    if name not in _zone_names():
        raise ValidationError(f"'{name}' is not a time zone. Give a name such as Europe/London.")
