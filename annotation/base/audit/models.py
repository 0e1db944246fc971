import json
from typing import Any

from django.db import models

_MAX_CHANGES = 20


class Event(models.Model):
    """One action. Nothing in the product changes or deletes it."""

    created_at = models.DateTimeField(auto_now_add=True)
    #: Copied rather than linked, so that it says who they were at the time. Blank for a command.
    username = models.CharField(max_length=150, blank=True)
    user_id = models.BigIntegerField(null=True)
    by_admin = models.BooleanField(default=False)
    address = models.CharField(max_length=50, blank=True)
    request_id = models.CharField(max_length=64, blank=True)

    #: The name of the route or of the command.
    action = models.CharField(max_length=100)
    method = models.CharField(max_length=10, blank=True)
    path = models.CharField(max_length=255, blank=True)
    #: The ids and choices that the request named.
    parameters = models.JSONField(default=dict)
    #: Each with a `verb`, the row's `model`, `id` and `name`, and its changed `fields`.
    changes = models.JSONField(default=list)
    #: All of the above that can be searched, in lower case.
    words = models.TextField(blank=True)

    class Meta:
        ordering = ["-id"]

    def __str__(self) -> str:
        return self.action

    @classmethod
    def store(cls, changes: list[dict[str, Any]], **facts: Any) -> None:
        event = cls(changes=changes[:_MAX_CHANGES], **facts)
        details = json.dumps([event.parameters, event.changes], ensure_ascii=False)
        searched = (event.username, event.address, event.request_id, event.action, event.path)
        event.words = " ".join([*searched, event.method, details]).casefold()
        event.save()
