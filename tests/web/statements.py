"""The SQL that a block runs, with the text of each statement that PostgreSQL has prepared."""

from contextlib import contextmanager

from django.db import connection


@contextmanager
def noting_statements():
    statements = []

    def note(execute, sql, *rest):
        if not sql.startswith("PREPARE "):
            statements.append(sql)
        return execute(sql, *rest)

    with connection.execute_wrapper(note):
        yield statements
    if connection.vendor == "postgresql":
        with connection.cursor() as cursor:
            cursor.execute("SELECT 'EXECUTE ' || name, statement FROM pg_prepared_statements")
            texts = dict(cursor.fetchall())
        statements[:] = [texts.get(sql.partition("(")[0], sql) for sql in statements]
