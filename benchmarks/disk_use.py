"""How many bytes does a reference take in the database?

    python benchmarks/disk_use.py [--size 5000] [--reviewed 300]

On a new SQLite database, or on the empty one in DATABASE_URL.
"""

import argparse
import os
import tempfile
from itertools import islice

from project_scale import Bench

from refmine.site import startup


def database_bytes() -> int:
    from django.db import connection

    with connection.cursor() as cursor:
        if connection.vendor == "postgresql":
            cursor.execute("VACUUM")
            cursor.execute("SELECT pg_database_size(current_database())")
        else:
            cursor.execute("SELECT page_count * page_size FROM pragma_page_count, pragma_page_size")
        return int(cursor.fetchone()[0])


def measure(size: int, reviewed: int) -> None:
    from annotation.core.projects.access import get_access
    from annotation.core.references import saving
    from annotation.core.references.changes import ChangeRequest
    from annotation.core.references.models import Action
    from annotation.core.references.open_entry import OpenEntry
    from annotation.features.imports.services import add_references

    bench = Bench()
    references, empty = list(islice(bench.references, size)), database_bytes()
    add_references(bench.project, references, name="list.txt", model_name="refmine@0123456789ab")
    imported, access = database_bytes(), get_access(bench.user, bench.project.pk)
    for pk in bench.random.sample(
        list(bench.project.entries.values_list("pk", flat=True)), reviewed
    ):
        opened = OpenEntry.get(access, pk)
        for action in (Action.ACCEPT, Action.APPROVE):
            opened = saving.save(
                access, ChangeRequest(pk, opened.version, f"{action:36}"), action, {}
            ).opened
    print(f"Text: {sum(len(each.text.encode()) for each in references) / size:,.0f}")
    print(f"Imported, with its indexes: {(imported - empty) / size:,.0f}")
    print(f"More once annotated and approved: {(database_bytes() - imported) / reviewed:,.0f}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--size", type=int, default=5_000)
    parser.add_argument("--reviewed", type=int, default=300)
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REFMINE_DATA_DIR"] = folder
        startup.start_django()
        startup.migrate()
        measure(options.size, options.reviewed)


if __name__ == "__main__":
    main()
