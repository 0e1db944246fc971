"""One line of JSON Lines to its value."""

import json
from typing import Any

MAX_ENTRY_LENGTH = 1_000_000


def load_line(line: str) -> Any:
    """The value on one line. Raises ValueError with a cause written for the user."""
    if len(line) > MAX_ENTRY_LENGTH:
        raise ValueError(f"the line has over {MAX_ENTRY_LENGTH:,} characters")
    try:
        value = json.loads(line, parse_constant=_refuse_constant)
        if "\\ud" in line or "\\uD" in line:
            json.dumps(value, ensure_ascii=False).encode()
    except json.JSONDecodeError as error:
        raise ValueError(f"not valid JSON at column {error.colno}: {error.msg}") from None
    except UnicodeEncodeError:
        raise ValueError("a string holds half of a surrogate pair") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply") from None
    return value


def _refuse_constant(name: str) -> None:
    raise ValueError(f"{name} is not a JSON number")
