"""Answers kept on disk, so that linking again asks no service the same thing twice."""

import json
import logging
import sqlite3
import time
import zlib
from collections.abc import Callable
from contextlib import closing
from hashlib import sha256
from pathlib import Path
from typing import Any

logger = logging.getLogger(__name__)

KEPT_SECONDS = 30 * 24 * 3600
MAX_ANSWERS = 50_000

_CREATE = "CREATE TABLE IF NOT EXISTS answers (key BLOB UNIQUE, kept_until REAL, value BLOB)"
_READ = "SELECT value FROM answers WHERE key = ? AND kept_until > ?"
_WRITE = "REPLACE INTO answers VALUES (?, ?, ?)"
_PRUNE = "DELETE FROM answers WHERE rowid <= (SELECT max(rowid) FROM answers) - ?"


class Cache:
    """It may be deleted at any time. If it cannot be used, the work goes on without it."""

    def __init__(self, path: Path, clock: Callable[[], float] = time.time) -> None:
        self._path, self._clock = path, clock

    def remember(self, question: str, ask: Callable[[], Any]) -> Any:
        """What `ask` gives, which must be a JSON value. What it raises is not kept."""
        key = sha256(question.encode(errors="replace")).digest()
        if rows := self._run((_READ, key, self._clock())):
            return json.loads(zlib.decompress(rows[0][0]))
        answer = ask()
        packed = zlib.compress(json.dumps(answer).encode())
        self._run((_WRITE, key, self._clock() + KEPT_SECONDS, packed), (_PRUNE, MAX_ANSWERS))
        return answer

    def _run(self, *statements: tuple[Any, ...]) -> list[Any]:
        try:
            self._path.parent.mkdir(exist_ok=True)
            with closing(sqlite3.connect(self._path, timeout=10)) as database, database:
                database.execute(_CREATE)
                return [row for sql, *values in statements for row in database.execute(sql, values)]
        except (OSError, sqlite3.Error) as error:
            logger.warning("The cache %s cannot be used: %s", self._path, error)
            return []
