"""Setting up a connection to PostgreSQL, which may lead through a pooler such as PgBouncer."""

from typing import Any
from weakref import WeakSet

_pooled: WeakSet[Any] = WeakSet()


def set_up_connection(connection: Any, **_signal: Any) -> None:
    if connection.vendor != "postgresql":
        return
    driver = connection.connection
    # The queue's queries look costly until LIMIT stops them; compiling them would cost more.
    # It is set here since a pooler refuses it as an option of the connection.
    found = driver.execute("SELECT pg_backend_pid(), set_config('jit', 'off', false)")
    # A pooler makes up the process id that it gives its client.
    if found.fetchone()[0] != driver.info.backend_pid:
        _pooled.add(driver)
        connection.settings_dict["DISABLE_SERVER_SIDE_CURSORS"] = True


def keeps_its_session(connection: Any) -> bool:
    """Through a pooler, the next transaction may not find what this one has prepared."""
    connection.ensure_connection()
    return connection.connection not in _pooled
