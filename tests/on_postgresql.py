"""Run the Django tests again on a PostgreSQL of their own: python -m tests.on_postgresql [ARGS]

As a pytest plugin, it leaves out the tests that use no database, and those that use a browser.
"""

import os
import subprocess
import sys
from contextlib import closing

_DATABASE_FIXTURES = {"db", "transactional_db", "live_server"}
# Not even imported, which for some takes longer than many tests.
_LEFT_OUT = (
    *("cli", "deployment", "documents", "editor", "formats", "journals", "metrics", "records"),
    *("releases", "segmenters", "styles", "training/corpus", "training/neural", "training/finder"),
)


def pytest_ignore_collect(collection_path, config):
    return collection_path in [config.rootpath / "tests" / each for each in _LEFT_OUT] or None


def pytest_collection_modifyitems(config, items):
    config.hook.pytest_deselected(items=[item for item in items if not _is_wanted(item)])
    items[:] = filter(_is_wanted, items)


def _is_wanted(item):
    fixtures = set(item.fixturenames)
    uses_database = fixtures & _DATABASE_FIXTURES or item.get_closest_marker("django_db")
    return bool(uses_database) and "browser" not in fixtures


def main():
    from tests.web.servers import Postgres

    with closing(Postgres()) as server:
        command = [sys.executable, "-m", "pytest", "-p", "tests.on_postgresql", *sys.argv[1:]]
        return subprocess.call(command, env=os.environ | {"DATABASE_URL": server.new_database()})


if __name__ == "__main__":
    sys.exit(main())
