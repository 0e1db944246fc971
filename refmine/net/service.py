"""Asking a JSON service politely: at its pace, and backing off when it is busy."""

import json
import re
import time
from collections.abc import Callable
from contextlib import suppress
from email.message import Message
from email.utils import parsedate_to_datetime
from typing import Any

from refmine.net.errors import WebError
from refmine.net.fetching import Fetcher, Reply
from refmine.net.guard import any_addresses

ATTEMPTS = 4
LONGEST_WAIT = 60

_BUSY = (429, 500, 502, 503, 504)
_NUMBER = re.compile(r"([0-9]{1,6})s?")


class Service:
    def __init__(
        self,
        *,
        pause: float = 1,
        sleep: Callable[[float], None] = time.sleep,
        also_busy: tuple[int, ...] = (),
    ) -> None:
        """`pause` is the time between requests, until the service's headers ask for another."""
        self._fetcher = Fetcher(any_addresses, seconds=20)
        self._pause, self._sleep = pause, sleep
        self._busy = (*_BUSY, *also_busy)
        self._free_at = 0.0

    def get(self, url: str) -> tuple[int, Any]:
        """The status, and the JSON of a 200 reply. Raises WebError when the attempts run out."""
        for attempt in range(ATTEMPTS):
            wait = 2.0 ** (attempt + 1)
            try:
                reply = self._paced(url)
            except WebError as error:
                cause = str(error)
            else:
                if reply.status not in self._busy:
                    return reply.status, _json(reply) if reply.status == 200 else None
                cause = f"it answered {reply.status}" + " (too many requests)" * (
                    reply.status == 429
                )
                wait = max(wait, _retry_after(reply.headers))
            if wait > LONGEST_WAIT or attempt == ATTEMPTS - 1:
                break
            self._sleep(wait)
        raise WebError(cause)

    def _paced(self, url: str) -> Reply:
        if (early := self._free_at - time.monotonic()) > 0:
            self._sleep(early)
        started = time.monotonic()
        reply = self._fetcher.get(url)
        limit, interval = (
            _number(reply.headers, f"X-Rate-Limit-{n}") for n in ("Limit", "Interval")
        )
        if limit and interval:
            self._pause = min(interval / limit, LONGEST_WAIT)
        self._free_at = started + self._pause
        return reply


def listed(holder: Any, key: str, kind: type) -> list[Any]:
    """The items of that kind in a list of a reply, which may have any shape."""
    items = holder.get(key) if isinstance(holder, dict) else None
    return [item for item in items if isinstance(item, kind)] if isinstance(items, list) else []


def _json(reply: Reply) -> Any:
    try:
        return json.loads(reply.body)
    except (ValueError, RecursionError):
        raise WebError("its reply is not JSON, or is too large") from None


def _number(headers: Message, name: str) -> int:
    found = _NUMBER.fullmatch(str(headers.get(name, "")).strip())
    return int(found[1]) if found else 0


def _retry_after(headers: Message) -> float:
    with suppress(ValueError, OverflowError):
        return parsedate_to_datetime(str(headers.get("Retry-After"))).timestamp() - time.time()
    return _number(headers, "Retry-After")
