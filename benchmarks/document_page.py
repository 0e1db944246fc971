"""Does a page of a 1,000-page PDF open as quickly as one of 20? python -m benchmarks.document_page

Requests pass through the whole of Django, on a new SQLite database or on the one in DATABASE_URL.
Both files have the same list, and the same text on each page.
"""

import os
import statistics
import tempfile
import time
import uuid
from collections import defaultdict
from functools import partial
from random import Random

from refmine.site import startup
from tests.documents import samples
from tests.documents.typesetting import draw_lines, drawn

LENGTHS = (20, 1_000)
ROUNDS = 30


def thesis(pages: int) -> bytes:
    prose = [text[:90] for text in samples.prose(30)]
    listed = ["References", *(text[:100] for text in samples.references(50))]
    return drawn(
        *[partial(draw_lines, lines=prose)] * (pages - 1), partial(draw_lines, lines=listed)
    )


def measure() -> dict[str, dict[int, list[float]]]:
    from django.contrib.auth.models import User
    from django.core.files.base import ContentFile
    from django.test import Client

    from annotation.base.jobs.models import Queue
    from annotation.base.jobs.runner import run_waiting_jobs
    from annotation.core.projects.services import create_project
    from annotation.features.imports.services import import_file

    user = User.objects.create_user(f"bench-{uuid.uuid4().hex[:8]}")
    project, client = create_project(user, name="Benchmark"), Client(SERVER_NAME="localhost")
    client.force_login(user)
    documents = {
        pages: import_file(project, user, file=ContentFile(thesis(pages), "thesis.pdf"))
        for pages in LENGTHS
    }
    run_waiting_jobs(Queue.CPU)
    times: dict[str, dict[int, list[float]]] = defaultdict(lambda: defaultdict(list))
    random = Random(1)
    for _ in range(ROUNDS):
        for pages, document in documents.items():
            page = f"/projects/{project.pk}/documents/{document.pk}"
            part = f"/api/v1{page}/parts/{random.randrange(1, pages)}"
            for name, url in {
                "The document's page": page,
                "Its list": f"/api/v1{page}/references",
                "A page's lines": part,
                "A page's picture": f"{part}/picture",
                "The checks, which load last": f"/api/v1{page}/findings",
            }.items():
                started = time.process_time()
                if (response := client.get(url)).status_code != 200:
                    raise RuntimeError(response.text)
                times[name][pages].append(1000 * (time.process_time() - started))
    return times


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        os.environ["REFMINE_DATA_DIR"] = folder
        startup.start_django()
        startup.migrate()
        times = measure()
    print("| Median CPU time, ms | 20 pages | 1,000 pages | Ratio |\n|---|---:|---:|---:|")
    for name, by_length in times.items():
        short, long = (statistics.median(by_length[pages]) for pages in LENGTHS)
        print(f"| {name} | {short:.0f} | {long:.0f} | {long / short:.2f} |")


if __name__ == "__main__":
    main()
