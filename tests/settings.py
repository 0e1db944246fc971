"""The site's settings, kept away from the developer's own data folder."""

import atexit
import os
import shutil
import tempfile

os.environ["REFMINE_DATA_DIR"] = tempfile.mkdtemp(prefix="refmine-tests-")
atexit.register(shutil.rmtree, os.environ["REFMINE_DATA_DIR"], ignore_errors=True)
os.environ["REFMINE_DEMO_TRAINING"] = os.environ["REFMINE_FIRST_COMPARISON"] = "0"
# Playwright keeps an event loop in the tests' thread, which Django mistakes for async code.
os.environ["DJANGO_ALLOW_ASYNC_UNSAFE"] = "1"

from refmine.site.settings import *  # noqa: E402, F403
from refmine.site.settings import DATA_DIR, DATABASES, MIDDLEWARE  # noqa: E402

MIDDLEWARE.insert(0, "tests.site.auditing.require_audit_event")
# Otherwise every test client starts by listing all static files.
WHITENOISE_AUTOREFRESH = True
# The counts would carry over from test to test. The tests of the limit set their own.
API_REQUESTS_PER_MINUTE = 0
PASSWORD_HASHERS = ["django.contrib.auth.hashers.MD5PasswordHasher"]

if DATABASES["default"]["ENGINE"].endswith("sqlite3"):
    # A file, so that a worker in another process can share it.
    DATABASES["default"]["TEST"] = {"NAME": str(DATA_DIR / "test.sqlite3")}
    DATABASES["default"]["OPTIONS"]["init_command"] += ";PRAGMA synchronous=OFF"
