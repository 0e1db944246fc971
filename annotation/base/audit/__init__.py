"""The audit log: who changed what, apart from the daily work on references.

Services call `record`, `save` or `update`. What a request recorded is stored as one event.
"""

from annotation.base.audit.changes import record, save, update

__all__ = ["record", "save", "update"]
