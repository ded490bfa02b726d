"""How the server's log is written."""

import json
import logging
import re
from datetime import UTC, datetime

_LINK_SECRET = re.compile(r"(?<=/shared/)[^/\s]+")


def masked(text: str) -> str:
    """The link to a published tileset is the only address with a secret in it."""
    return _LINK_SECRET.sub("…", text)


class WithoutSecrets(logging.Filter):
    def filter(self, record: logging.LogRecord) -> bool:
        record.msg, record.args = masked(record.getMessage()), ()
        return True


class JsonLines(logging.Formatter):
    """One object to a line. A record's `facts` become members of it."""

    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datetime.fromtimestamp(record.created, UTC).isoformat(timespec="milliseconds"),
            "level": record.levelname.lower(),
            "logger": record.name,
            "process": record.process,
            "message": record.getMessage(),
            **getattr(record, "facts", {}),
        }
        if record.exc_info:
            line["traceback"] = self.formatException(record.exc_info)
        return json.dumps(line)
