"""The WSGI application, for any server."""

import os
from contextlib import suppress

from django.core.wsgi import get_wsgi_application
from django.db import DatabaseError, connection

os.environ.setdefault("DJANGO_SETTINGS_MODULE", "refmine.site.settings")
application = get_wsgi_application()

from annotation.base.jobs.releases import make_it_the_sites_release  # noqa: E402

with suppress(DatabaseError):  # /readyz says that the database is down, or not migrated.
    make_it_the_sites_release()
# A server may fork after loading this, and its children must not share the connection.
connection.close()
