"""What the dashboards' pages share."""

import re
from collections.abc import Iterable
from typing import cast

from django.contrib.auth.models import User
from django.http import HttpRequest

from training.apps.dashboards.activity import Activity


def user_of(request: HttpRequest) -> User:
    return cast(User, request.user)


def numbers(values: Iterable[str]) -> list[int]:
    """Those that could be an id or a position."""
    return [int(value) for value in values if re.fullmatch(r"[0-9]{1,18}", value)]


def is_unchanged(request: HttpRequest, activity: Activity) -> bool:
    """Whether an open page that asks for news has seen it all."""
    return request.headers.get("X-Seen") == activity.stamp
