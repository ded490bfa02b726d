"""Bytes to text, in whatever encoding a file was saved."""

import codecs
import re
import unicodedata

from geomodel.core.errors import InvalidOption, TruncatedFile, UnreadableFile, WrongKindOfFile
from geomodel.core.files import describe_content
from geomodel.core.report import Report

# UTF-32 comes first, since its little-endian mark starts with UTF-16's.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_CONTROL_CHARACTERS = re.compile(r"[\x00-\x08\x0e-\x19\x1b-\x1f]")
# For the bytes that "surrogateescape" sets aside.
_WINDOWS_1252 = {
    0xDC00 + byte: bytes([byte]).decode("cp1252", "ignore") or chr(byte)
    for byte in range(0x80, 0x100)
}


def decode_text(content: bytes, source: str, report: Report, encoding: str | None = None) -> str:
    """Return a file's text with "\\n" line ends. A guessed code page is noted in the report."""
    encoding = encoding or wide_encoding(content)
    text = _decode_as(content, encoding, source) if encoding else _guess(content, source, report)
    # DOS editors end a file with Ctrl-Z, and loggers pad theirs with zero bytes.
    text = unicodedata.normalize("NFC", text).lstrip("\ufeff").rstrip("\x1a\x00")
    start = text[:4096]
    if len(_CONTROL_CHARACTERS.findall(start)) > len(start) / 100:
        kind = describe_content(content) or "binary data"
        raise WrongKindOfFile(f"{source}: this is {kind}, not text. Save the table as CSV.")
    text = text.replace("\r\n", "\n")
    return (re.sub(r"\r+\n|\r", "\n", text) if "\r" in text else text).replace("\x00", "\ufffd")


def wide_encoding(content: bytes) -> str | None:
    for mark, encoding in _MARKS:
        if content.startswith(mark):
            return encoding
    start = content[:400]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if min(even, odd) == 0 and max(even, odd) > len(start) / 3:
        return "utf-16-be" if even else "utf-16-le"
    return None


def _decode_as(content: bytes, encoding: str, source: str) -> str:
    try:
        return content.decode(encoding)
    except LookupError:
        raise InvalidOption(f"'{encoding}' is not a text encoding. Try cp1252 or utf-8.") from None
    except UnicodeDecodeError as error:
        if error.end >= len(content):
            raise TruncatedFile(
                f"{source}: the file is cut off in the middle of a character. Copy it again."
            ) from None
        raise UnreadableFile(
            f"{source}: byte {error.start} is not valid {encoding}. Save the file as UTF-8."
        ) from None


def _guess(content: bytes, source: str, report: Report) -> str:
    try:
        return content.decode("utf-8")
    except UnicodeDecodeError:
        report.warn(
            source,
            "The file is not UTF-8 and was read as Windows-1252. "
            "If accented letters look wrong, save it as UTF-8 or name its encoding.",
        )
        # Byte by byte, since a line pasted in from elsewhere must not garble the rest.
        return content.decode("utf-8", "surrogateescape").translate(_WINDOWS_1252)
