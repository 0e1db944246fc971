"""Fails any test in which an audited route writes to the database and records no action."""

import re

from django.db import connection

from annotation.base.audit.middleware import is_audited

WRITE = re.compile(r'(?:INSERT(?: OR IGNORE)? INTO|UPDATE|DELETE FROM) "(\w+)"')
#: Written in passing, whatever the request is for.
INCIDENTAL = re.compile(
    r'"(django_session|accounts_counter|once_receipt)"|UPDATE "accounts_token"|SET "last_login"'
)


def require_audit_event(get_response):
    def middleware(request):
        written = set()

        def watch(execute, sql, params, many, context):
            result = execute(sql, params, many, context)
            write = not INCIDENTAL.search(sql) and WRITE.match(sql)
            if write and (sql.startswith("INSERT") or context["cursor"].rowcount > 0):
                written.add(write[1])
            return result

        if not is_audited(request):
            return get_response(request)
        with connection.execute_wrapper(watch):
            response = get_response(request)
        # The shipped model is registered by whichever request first needs it.
        if response.status_code < 400 and written - {"registry_version"}:
            assert "audit_event" in written, (
                f"{request.method} {request.path} wrote to {sorted(written)} and recorded nothing. "
                "Call audit.record in its service, or list the route in AUDIT_DAILY_WORK."
            )
        return response

    return middleware
