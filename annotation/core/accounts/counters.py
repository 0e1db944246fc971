"""Counters for rate limits, kept in the database so that every web process shares them."""

import ipaddress
import math
from datetime import timedelta
from typing import NamedTuple

from django.db import transaction
from django.http import HttpRequest
from django.utils import timezone
from django.utils.crypto import salted_hmac

from annotation.core.accounts.models import Counter


class Count(NamedTuple):
    total: int
    seconds_left: int


def add(key: str, period: timedelta, amount: int = 1) -> Count:
    """Add to a count, which starts again `period` after its first addition."""
    now = timezone.now()
    Counter.objects.filter(ends_at__lte=now).delete()
    with transaction.atomic():
        counter, _created = Counter.objects.select_for_update().get_or_create(
            digest=_digest(key), defaults={"ends_at": now + period}
        )
        counter.total += amount
        counter.save(update_fields=["total"])
    return Count(counter.total, math.ceil((counter.ends_at - now).total_seconds()))


def clear(key: str) -> None:
    Counter.objects.filter(digest=_digest(key)).delete()


def network_of(request: HttpRequest) -> str:
    """The client's address; in IPv6 its /64, since one client has all of that."""
    text = request.META.get("REMOTE_ADDR", "")
    try:
        address = ipaddress.IPv6Address(text)
    except ValueError:
        return text
    return str(address.ipv4_mapped or ipaddress.IPv6Network((int(address), 64), strict=False))


def _digest(key: str) -> str:
    # Keyed, for people do type their password where the username goes.
    return salted_hmac("counter", key.encode(errors="replace"), algorithm="sha256").hexdigest()
