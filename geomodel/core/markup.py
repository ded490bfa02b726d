"""Text for XML."""

import re

_FORBIDDEN = re.compile("[^\t\n\r\x20-\ud7ff\ue000-\ufffd\U00010000-\U0010ffff]")


def xml_safe(text: str) -> str:
    """Blank the characters that XML cannot hold even escaped."""
    return _FORBIDDEN.sub(" ", text)
