"""One line of JSON Lines to its value."""

import json
from typing import Any

from refmine.errors import worded

MAX_ENTRY_LENGTH = 1_000_000


def load_line(line: str) -> Any:
    """The value on one line. Raises ValueError with a cause written for the user."""
    if len(line) > MAX_ENTRY_LENGTH:
        raise ValueError(worded("the line has over %(limit)s characters", limit=MAX_ENTRY_LENGTH))
    try:
        value = json.loads(line, parse_constant=_refuse_constant)
        if "\\ud" in line or "\\uD" in line:
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise ValueError(
            worded(
                "not valid JSON at column %(column)s: %(cause)s",
                column=error.colno,
                cause=error.msg,
            )
        ) from None
    except UnicodeEncodeError:
        raise ValueError(worded("a string holds half of a surrogate pair")) from None
    except RecursionError:
        raise ValueError(worded("the JSON is nested too deeply")) from None
    return value


def _refuse_constant(name: str) -> None:
    raise ValueError(worded("%(name)s is not a JSON number", name=name))
