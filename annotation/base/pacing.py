"""Long downloads leave a web process room for everyone else: threads, and time on its core."""

import random
import threading
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from typing import Any, TypeVar

from django.core.signals import request_finished, request_started
from django.dispatch import receiver
from django.utils.translation import gettext as _

from refmine.errors import RefmineError

Item = TypeVar("Item")

#: In one web process, which has this many threads more than it needs for other requests.
MOST_DOWNLOADS = 12
#: Of the process's time, for all its downloads together while other requests keep coming.
_SHARE_WHEN_BUSY = 0.1
#: In seconds. A small download ends within the first, and never pauses.
_HEAD_START, _SLICE, _BUSY_FOR, _LONGEST_PAUSE = 0.02, 0.003, 0.5, 5
#: How many times, a slice apart, it looks for a moment when nobody else is being answered.
_LOOKS = 100

_downloads: set[object] = set()
_counting = threading.Lock()
_last_request = 0.0
#: The threads that are answering a request, other than for a long download.
_answering: set[int] = set()


class _Clock(threading.local):
    #: The thread's CPU time at the start of its slice. None unless it is making a download.
    since: float | None = None


_clock = _Clock()


class TooManyDownloadsError(RefmineError):
    pass


@contextmanager
def long_download() -> Iterator[None]:
    with _counting:
        if len(_downloads) >= MOST_DOWNLOADS:
            raise TooManyDownloadsError(_("Many downloads are under way. Try again in a minute."))
        _downloads.add(token := object())
    _clock.since = time.thread_time() + _HEAD_START
    _note_end()
    try:
        yield
    finally:
        _clock.since = None
        _downloads.discard(token)


def paced(items: Iterable[Item]) -> Iterator[Item]:
    """Within a `long_download`, it pauses between items for as long as the others are owed."""
    for item in items:
        yield item
        if _clock.since is not None and (used := time.thread_time() - _clock.since) > _SLICE:
            if time.monotonic() - _last_request < _BUSY_FOR:
                _give_way(used)
            _clock.since = time.thread_time()


def _give_way(used: float) -> None:
    owed = min(used * (len(_downloads) / _SHARE_WHEN_BUSY - 1), _LONGEST_PAUSE)
    # By chance, or downloads that began together would all wake together.
    time.sleep(owed * random.uniform(0.5, 1.5))
    for _look in range(_LOOKS):
        if not _answering:
            return
        time.sleep(_SLICE)


@receiver(request_started)
def _note_request(**_signal: Any) -> None:
    global _last_request
    _last_request = time.monotonic()
    _answering.add(threading.get_ident())


@receiver(request_finished)
def _note_end(**_signal: Any) -> None:
    _answering.discard(threading.get_ident())
