"""Follow what a request or a command writes, so that no view or service has to report it."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from contextvars import ContextVar
from dataclasses import dataclass, field
from typing import Any

from django.db import connection, models

from annotation.base.audit import changes
from annotation.base.audit.models import Event

_MAX_CHANGES = 20
_WRITE = re.compile(r'(INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')
#: Written in passing, whatever the request is for.
_BOOKKEEPING = ("django_session", "accounts_counter", "audit_event")
#: References have a history of their own.
_UNDESCRIBED = (*_BOOKKEEPING, "references_")


@dataclass
class Trail:
    acted: bool = False
    seen: list[changes.Change] = field(default_factory=list)
    #: The rows of the objects that are being saved, by `id()`.
    before: dict[int, dict[str, Any] | None] = field(default_factory=dict)

    def watch_sql(self, execute: Callable[..., Any], sql: str, *arguments: Any) -> Any:
        """Sees what signals miss: updates and deletions of whole querysets."""
        result = execute(sql, *arguments)
        write = _WRITE.match(sql)
        # A token's only update is the time of its last use.
        if write and write[2] not in _BOOKKEEPING and write[0] != 'UPDATE "accounts_token"':
            self.acted |= write[1].startswith("INSERT") or arguments[-1]["cursor"].rowcount > 0
        return result

    def record(self, **facts: Any) -> None:
        if not self.acted:
            return
        event = Event(changes=self.seen, **facts)
        details = json.dumps([event.parameters, event.changes], ensure_ascii=False)
        searched = (event.username, event.address, event.request_id, event.action, event.path)
        event.words = " ".join([*searched, event.method, details]).casefold()
        event.save()


_current: ContextVar[Trail | None] = ContextVar("audit_trail", default=None)


@contextmanager
def following() -> Iterator[Trail]:
    trail = Trail()
    previous = _current.set(trail)
    try:
        with connection.execute_wrapper(trail.watch_sql):
            yield trail
    finally:
        _current.reset(previous)


def note_action() -> None:
    """For an action that matters although it writes nothing."""
    if trail := _current.get():
        trail.acted = True


def before_save(instance: models.Model, **_: Any) -> None:
    if trail := _interested_in(instance):
        trail.before[id(instance)] = changes.stored_values(instance)


def after_save(instance: models.Model, update_fields: Any, **_: Any) -> None:
    if trail := _interested_in(instance):
        change = changes.saved(instance, trail.before.pop(id(instance), None), update_fields)
        trail.seen += [change] if change else []


def before_delete(instance: models.Model, **_: Any) -> None:
    if trail := _interested_in(instance):
        trail.seen.append(changes.describe("deleted", instance, {}))


def _interested_in(instance: models.Model) -> Trail | None:
    trail = _current.get()
    if trail is None or instance._meta.db_table.startswith(_UNDESCRIBED):
        return None
    return trail if len(trail.seen) < _MAX_CHANGES else None
