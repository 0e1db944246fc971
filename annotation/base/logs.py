"""Log lines that name the request or job they came from, and hold no secret."""

import json
import logging
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from datetime import UTC, datetime
from typing import Any

from django.http import HttpRequest, HttpResponse

_HIDDEN = "[hidden]"
#: Each keeps its first group and hides the rest.
_SECRETS = [
    re.compile(pattern)
    for pattern in (
        r"(/(?:setup|join)/)[\w-]+",
        r"(/password/[\w-]+/)(?!set-password)[\w-]+",
        r"(\brm_)[0-9a-f]{20,}",
        r"(://[^\s/:@]{0,200}:)[^\s/]{1,500}(?=@)",
        r"(?i)([?&][\w-]{0,30}(?:code|key|password|secret|state|token)=)[^\s&'\"]+",
        r"(\bBearer )[\w.~+/=-]+",
    )
]

_fields: ContextVar[dict[str, Any] | None] = ContextVar("log_fields", default=None)


@contextmanager
def log_context(**fields: Any) -> Iterator[None]:
    """Add these fields to every line that this thread logs meanwhile."""
    previous = _fields.set(current_fields() | fields)
    try:
        yield
    finally:
        _fields.reset(previous)


def current_fields() -> dict[str, Any]:
    return _fields.get() or {}


def without_secrets(text: str) -> str:
    """Hide one-time links, tokens and the passwords in addresses."""
    for pattern in _SECRETS:
        text = pattern.sub(rf"\1{_HIDDEN}", text)
    return text


class PlainFormatter(logging.Formatter):
    def formatMessage(self, record: logging.LogRecord) -> str:
        fields = "".join(f" {name}={value}" for name, value in current_fields().items())
        # A line break in a user's text must not pass for another entry.
        message = record.message.replace("\r", "\\r").replace("\n", "\n  ")
        return f"{self.formatTime(record)} {record.levelname} {record.name}{fields}: {message}"

    def format(self, record: logging.LogRecord) -> str:
        return without_secrets(super().format(record))


class JsonFormatter(logging.Formatter):
    """One object a line. `extra={"fields": {...}}` adds keys to it."""

    def format(self, record: logging.LogRecord) -> str:
        time = datetime.fromtimestamp(record.created, UTC)
        line = {
            "time": time.isoformat(timespec="milliseconds"),
            "level": record.levelname,
            "logger": record.name,
            "message": record.getMessage(),
            **current_fields(),
            **getattr(record, "fields", {}),
        }
        if record.exc_info:
            line["exception"] = self.formatException(record.exc_info)
        return json.dumps({name: _loggable(value) for name, value in line.items()})


def _loggable(value: Any) -> Any:
    return value if isinstance(value, int | float | None) else without_secrets(str(value))


Handler = Callable[[HttpRequest], HttpResponse]
