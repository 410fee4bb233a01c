"""The log: a JSON object a line, on standard error, without personal data."""

import logging
import re
import traceback
from contextvars import ContextVar
from datetime import UTC, datetime
from pathlib import Path

import msgspec

from berichten.base import datum

referentienummer: ContextVar[str | None] = ContextVar("referentienummer", default=None)
"""That of the request which this thread is answering."""


class _Json(logging.Formatter):
    def format(self, record: logging.LogRecord) -> str:
        line = {
            "time": datum.tijdstip(datetime.fromtimestamp(record.created, UTC)),
            "level": record.levelname.lower(),
            "message": _message(record),
            "referentienummer": getattr(record, "referentienummer", None) or referentienummer.get(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info and (error := record.exc_info[1]):
            # The text of an exception may quote a person; its type and place do not.
            frames = traceback.extract_tb(error.__traceback__)
            line["error"] = type(error).__name__
            line["at"] = [f"{'/'.join(Path(frame.filename).parts[-2:])}:{frame.lineno}" for frame in frames]
        return msgspec.json.encode({key: value for key, value in line.items() if value}).decode()


def _message(record: logging.LogRecord) -> str:
    """gunicorn quotes the requests that it refuses."""
    message = record.getMessage()
    if not record.name.startswith("gunicorn"):
        return message
    safe = re.match(r"Invalid request from ip=\S*( \[SSL: \w+\])?|Error handling request", message)
    return safe[0].removesuffix(":") if safe else message


def configure(level: str) -> None:
    # What no line shows need not be gathered for each, as the manual of `logging` advises.
    logging._srcfile = None
    logging.logThreads = logging.logProcesses = logging.logMultiprocessing = False
    handler = logging.StreamHandler()
    handler.setFormatter(_Json())
    logging.basicConfig(handlers=[handler], level=logging.WARNING, force=True)
    logging.getLogger("gateway").setLevel(level.upper())
    logging.getLogger("gunicorn.error").handlers = [handler]
    logging.getLogger("spyne").setLevel(logging.CRITICAL + 1)  # It logs whole requests.
