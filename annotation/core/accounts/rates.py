"""The API's rate limit.

A write for each request would cost more than many requests do. So a process counts on its own,
and adds to the shared count once for each fiftieth of the limit. A client can pass the limit by
that much in each process, and one far below it causes no write at all.
"""

import threading
import time
from dataclasses import dataclass
from datetime import timedelta
from typing import Any

from django.conf import settings
from rest_framework import throttling
from rest_framework.request import Request

from annotation.core.accounts import counters

_STEPS = 50


@dataclass
class _Tally:
    shared: int = 0
    unreported: int = 0


class Meter:
    """One process's counts of this minute's requests."""

    def __init__(self) -> None:
        self._lock = threading.Lock()
        self._minute = 0
        self._tallies: dict[str, _Tally] = {}

    def allows(self, client: str, limit: int) -> bool:
        minute = int(time.time() // 60)
        with self._lock:
            if minute != self._minute:
                self._minute, self._tallies = minute, {}
            tally = self._tallies.setdefault(client, _Tally())
            if tally.shared + tally.unreported >= limit:
                return False
            tally.unreported += 1
            if tally.unreported < limit // _STEPS:
                return True
            amount, tally.unreported = tally.unreported, 0
            tally.shared += amount
        total = counters.add(f"requests {minute} {client}", timedelta(minutes=1), amount).total
        with self._lock:
            tally.shared = max(tally.shared, total)
        return total <= limit


class PerMinute(throttling.BaseThrottle):
    """Counts by user, whichever token they use, and strangers by address."""

    meter = Meter()

    def limit(self, request: Request) -> int:
        """Zero for no limit."""
        return int(settings.API_REQUESTS_PER_MINUTE)

    def allow_request(self, request: Request, view: Any) -> bool:
        client = request.user.pk or counters.network_of(request)
        limit = self.limit(request)
        return not limit or self.meter.allows(f"{type(self).__name__} {client}", limit)

    def wait(self) -> float:
        return 60 - time.time() % 60
