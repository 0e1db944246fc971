"""Queries that are compiled once, for the paths that annotators take every few seconds.

Django spends about a millisecond building and compiling a query that the database answers in a
twentieth of that, and a save needs a dozen. PostgreSQL spends as long again planning it.
"""

from annotation.base.prepared.queries import (
    MAX_ID,
    Slot,
    deleting,
    prepared,
    prepared_write,
    updating,
)
from annotation.base.prepared.storing import insert, insertion, save, update

__all__ = [
    "MAX_ID",
    "Slot",
    "deleting",
    "insert",
    "insertion",
    "prepared",
    "prepared_write",
    "save",
    "update",
    "updating",
]
