import csv
import io
import json
from concurrent.futures import ThreadPoolExecutor, wait
from dataclasses import replace
from datetime import timedelta
from itertools import count

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile
from django.db import connection
from django.utils import timezone

import refmine
from annotation.base.downloads import FORMATS
from annotation.base.jobs.attempts import Interrupted, SharedAttempt
from annotation.base.jobs.models import Job
from annotation.base.jobs.runner import claim
from annotation.features.batches import parsing, parts, services
from annotation.features.batches.models import RETENTION, Batch, Chunk, Part
from annotation.features.batches.services import remove_expired
from tests.formats.exporting import export
from tests.web.processes import wait_for

BOOK = "Mora, A. (2012). Bibliotecas e memória urbana. São Paulo: Editora Ponte."
DITTO = "———. (2014). Los ríos del sur. Lima: Siglo del Sur."
TOO_LONG = "Secreto " * 700


@pytest.fixture
def api(api_for, ana):
    return api_for(ana)


def submit(api, *lines, name="Tesis 1.txt", **options):
    file = SimpleUploadedFile(name, "\n".join(lines).encode())
    response = api.post("/api/v1/batches", {"file": file, **options}, "multipart")
    assert response.status_code == 202, response.content
    return response["Location"]


def fetch(api, url, **query):
    response = api.get(url, query)
    assert response.status_code == 200 and response.streaming
    return response.getvalue()


def lines(data):
    return [json.loads(line) for line in data.splitlines()]


def parsed_on_lines(texts):
    return [
        replace(one, source={"name": "Tesis 1.txt", "position": position, "line": line})
        for position, (line, one) in enumerate(
            zip(texts, refmine.parse(texts.values()), strict=True), 1
        )
    ]


def test_a_batch_is_polled_and_then_fetched_in_any_format(api, run_jobs):
    url = submit(api, BOOK, TOO_LONG, DITTO, split="lines")
    upload = Batch.objects.get().file.name
    assert api.get(url).json()["status"] == "queued"
    assert api.get(f"{url}/result").status_code == 409
    run_jobs()
    batch = api.get(url).json()
    counts = [batch[key] for key in ("status", "percent", "reference_count", "problem_count")]
    assert counts == ["succeeded", 100, 2, 1]
    assert api.get("/api/v1/batches").json()["results"] == [batch]
    assert not default_storage.exists(upload)

    parsed = parsed_on_lines({1: BOOK, 3: DITTO})
    for name in FORMATS.keys() - {"xlsx", "docx"}:
        assert fetch(api, f"{url}/result", format=name) == export(name, parsed)
    workbook = api.get(f"{url}/result?format=xlsx", headers={"Accept": FORMATS["xlsx"].media_type})
    assert workbook["Content-Disposition"] == 'attachment; filename="tesis-1.xlsx"'
    assert api.get(f"{url}/result?format=doc").status_code == 400
    (problem,) = lines(fetch(api, f"{url}/report"))
    assert problem["place"] == "line 2" and problem["text"].startswith("Secreto")


def test_a_tables_other_columns_reach_the_result(api, run_jobs):
    url = submit(api, "folio;obra", f"007;{BOOK}", name="a.csv", column="obra")
    run_jobs()
    (row,) = csv.DictReader(io.StringIO(fetch(api, f"{url}/result", format="csv").decode()))
    assert (row["folio"], row["year"]) == ("007", "2012")


@pytest.mark.parametrize(
    ("step", "calls", "kept"),
    [("new_part", 1, 0), ("new_part", 3, 0), ("stretch_of", 1, 0), ("stretch_of", 2, 2)],
)
def test_a_cancelled_batch_resumes_with_nothing_lost_or_doubled(
    api, run_jobs, monkeypatch, step, calls, kept
):
    monkeypatch.setattr(parsing, "BATCH_SIZE", 2)
    url = submit(api, BOOK, TOO_LONG, DITTO, *[TOO_LONG] * 2, DITTO, TOO_LONG, split="lines")
    real, counter = getattr(parts, step), count(1)

    def cancelling(*args):
        if next(counter) == calls:
            api.post(f"{url}/cancel")
        return real(*args)

    with monkeypatch.context() as patch:
        patch.setattr(parts, step, cancelling)
        run_jobs()
    assert [api.get(url).json()[key] for key in ("status", "reference_count")] == [
        "cancelled",
        kept,
    ]
    assert api.post(f"{url}/resume").json()["status"] == "queued"
    run_jobs()
    assert fetch(api, f"{url}/result") == export(
        "jsonl", parsed_on_lines({1: BOOK, 3: DITTO, 6: DITTO})
    )
    places = [problem["place"] for problem in lines(fetch(api, f"{url}/report"))]
    assert places == ["line 2", "line 4", "line 5", "line 7"]
    assert api.get(url).json()["problem_count"] == 4
    assert api.get(url).json()["reference_count"] == 3


def test_a_chunk_that_two_workers_parse_is_stored_once(api, run_jobs, monkeypatch):
    url, real = submit(api, BOOK, DITTO, split="lines"), parts.stretch_of

    def overtaken(chunk):
        monkeypatch.setattr(parts, "stretch_of", real)
        Chunk.objects.update(is_taken=False)
        assert parsing.parse_a_chunk(SharedAttempt(Job.objects.get()))
        return real(chunk)

    monkeypatch.setattr(parts, "stretch_of", overtaken)
    run_jobs()
    assert api.get(url).json()["reference_count"] == 2
    assert [each["text"] for each in lines(fetch(api, f"{url}/result"))] == [BOOK, DITTO]


def test_a_file_that_cannot_be_read_fails_with_its_cause(api, run_jobs):
    url = submit(api, "%PDF-1.4", name="a.pdf")
    run_jobs()
    batch = api.get(url).json()
    assert batch["status"] == "failed" and batch["error"].startswith("a.pdf: ")
    assert api.post("/api/v1/batches", {}, "multipart").status_code == 400


def test_a_batch_is_its_owners_alone(api, api_for, make_user, site_admin, client, run_jobs):
    url = submit(api, BOOK, TOO_LONG, split="lines")
    run_jobs()
    assert client.get(url).status_code == 401
    for other in map(api_for, (make_user("beto"), site_admin)):
        answers = [other.get(f"{url}{path}") for path in ("", "/result", "/report")]
        answers += [other.post(f"{url}/cancel"), other.post(f"{url}/resume"), other.delete(url)]
        assert {answer.status_code for answer in answers} == {404}
        assert other.get("/api/v1/batches").json()["count"] == 0
        assert "Secreto" not in other.get("/api/v1/jobs").text


def test_deleting_a_batch_frees_its_file_and_its_place(api, monkeypatch):
    monkeypatch.setattr(services, "MAX_UNFINISHED", 1)
    url, upload = submit(api, BOOK), Batch.objects.get().file.name
    with pytest.raises(AssertionError, match="1 unfinished batches"):
        submit(api, BOOK)
    assert api.delete(url).status_code == 204
    assert not default_storage.exists(upload) and not Job.objects.exists()
    submit(api, BOOK)


@pytest.mark.skipif(connection.vendor != "postgresql", reason="SQLite has one writer at a time")
@pytest.mark.django_db(transaction=True)
def test_a_batch_can_be_deleted_as_its_worker_stores_a_part(api):
    url, run, batch = submit(api, BOOK), claim("cpu"), Batch.objects.get()
    storing = []

    def store():
        try:
            with run.transaction():
                parts.new_part(batch, []).save()
        finally:
            connection.close()

    def interleave(execute, sql, *rest):
        if sql.startswith("DELETE") and "batches_batch" in sql:
            storing.append(pool.submit(store))
            wait(storing, timeout=0.3)
        return execute(sql, *rest)

    with ThreadPoolExecutor(1) as pool, connection.execute_wrapper(interleave):
        assert api.delete(url).status_code == 204
    assert isinstance(storing[0].exception(), Interrupted)
    assert not Part.objects.exists()


def test_a_batch_deleted_between_two_chunks_logs_no_failure(api, run_jobs, monkeypatch, caplog):
    url, real = submit(api, BOOK), parsing._parse_chunk
    monkeypatch.setattr(parsing, "_parse_chunk", lambda *args: (real(*args), api.delete(url)))
    run_jobs()
    assert not Job.objects.exists() and "failed" not in caplog.text


def test_a_finished_batchs_job_counts_what_helpers_parsed(api, run_jobs, monkeypatch):
    submit(api, BOOK, DITTO, split="lines")
    real = parsing.parse_chunks

    def outrun(attempt, batch):
        assert parsing.parse_a_chunk(SharedAttempt(Job.objects.get()))
        return real(attempt, batch)

    monkeypatch.setattr(parsing, "parse_chunks", outrun)
    run_jobs()
    assert Job.objects.values_list("done", "total", "result").get() == (2, 2, {"references": 2})


def test_a_real_worker_runs_a_batch_which_is_removed_when_it_expires(start_worker, api):
    url = submit(api, BOOK)
    start_worker()
    wait_for(lambda: api.get(url).json()["status"] == "succeeded")
    Job.objects.update(finished_at=timezone.now() - RETENTION + timedelta(hours=1))
    assert lines(fetch(api, f"{url}/result"))[0]["text"] == BOOK
    Job.objects.update(finished_at=timezone.now() - RETENTION)
    assert api.get(url).status_code == 404
    remove_expired()
    assert not Job.objects.exists()
    assert not Part.objects.exists()


def test_a_batch_says_what_is_doubtful_about_its_file(api, run_jobs):
    url = submit(api, *(f"{number}. {BOOK}" for number in (1, 2, 5)))
    run_jobs()
    [warning] = api.get(url).json()["warnings"]
    assert (warning["place"], warning["message"]) == ("line 2", "the numbering jumps from 2 to 5")
