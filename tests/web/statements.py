"""The SQL that a block runs. Django's own log has no text for a statement that is prepared."""

from contextlib import contextmanager

from django.db import connection


@contextmanager
def noting_statements():
    statements = []

    def note(execute, sql, *rest):
        statements.append(sql)
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        yield statements
