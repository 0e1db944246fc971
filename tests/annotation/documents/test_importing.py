import json

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.base.jobs.models import Job
from annotation.core.references.totals import totals_of
from annotation.demo import create_demo
from annotation.features.imports import importing, reading, services
from tests.web.projects import approved_references, book, values

LINES = [book(number).text for number in range(7)]


@pytest.fixture(autouse=True)
def small_chunks(monkeypatch):
    monkeypatch.setattr(reading, "BATCH_SIZE", 3)


def upload(team, content, name="lista.txt", **options):
    file = SimpleUploadedFile(name, content)
    url = f"{team.marta.base}/documents"
    response = team.marta.api.post(url, {"file": file, **options}, format="multipart")
    assert response.status_code == 202, response.content
    return f"/api/v1/jobs/{response.json()['job_id']}"


def listed(team):
    return team.ana.get("references")["results"]


def test_an_upload_is_segmented_in_order_and_bad_lines_are_reported(team, run_jobs):
    lines = [*LINES[:2], "x" * 6_000, *LINES[2:], LINES[0]]
    url = upload(team, "\r\n".join(lines).encode("utf-16"), split="lines", style="apa")
    run_jobs()
    job, references = team.marta.api.get(url).json(), listed(team)
    assert (job["status"], job["done"], job["total"]) == ("succeeded", 8, 8)
    assert [problem["place"] for problem in job["problems"]] == ["line 3"]
    assert [reference["text"] for reference in references] == [*LINES, LINES[0]]
    first = references[0]
    assert (values(first)["year"], first["language"], first["style"]) == ("2019", "es", "apa")
    assert first["model"]
    assert [each["duplicate_of"] for each in references] == [None] * 7 + [first["id"]]


def test_a_cancelled_import_resumes_without_doubling_or_overwriting(team, run_jobs, monkeypatch):
    url, import_chunk = upload(team, "\n".join(LINES).encode()), importing.import_chunk

    def then_cancel(*arguments):
        import_chunk(*arguments)
        # As when two workers take the same chunk.
        import_chunk(*arguments)
        team.marta.api.post(f"{url}/cancel")

    with monkeypatch.context() as patch:
        patch.setattr(importing, "import_chunk", then_cancel)
        run_jobs()
    assert (team.marta.api.get(url).json()["status"], len(listed(team))) == ("cancelled", 3)
    team.ana.save(listed(team)[0]["id"], "accept", spans=[])
    team.marta.api.post(f"{url}/retry")
    run_jobs()
    Job.objects.update(status="queued")
    run_jobs()
    assert [reference["text"] for reference in listed(team)] == LINES
    assert (listed(team)[0]["spans"], totals_of(team.project).total) == ([], 7)


@pytest.mark.parametrize("approved", [False, True])
def test_labelled_data_keeps_its_labels_and_is_gold_only_if_vouched_for(team, run_jobs, approved):
    span = {"label": "note", "start": 0, "end": 4}
    rows = [
        {"text": LINES[0], "spans": [span], "unknown": [[5, 9]]},
        {"text": LINES[1], "spans": [span], "confidence": 0.9},
        {"text": LINES[2]},
    ]
    upload(team, "\n".join(map(json.dumps, rows)).encode(), "a.jsonl", labels_approved=approved)
    run_jobs()
    labelled, _parsed, bare = listed(team)
    assert (values(labelled), labelled["model"]) == ({"note": "Vega"}, "")
    assert "title" in values(bare)
    gold = [(each.text, each.unknown) for each in approved_references(team.project)]
    assert gold == [(LINES[0], ((5, 9),))] * approved


def test_an_unreadable_file_fails_its_job_with_the_cause(team, run_jobs, client_for):
    url = upload(team, b"\x89PNG\r\n\x1a\n" + bytes(range(256)), "foto.png")
    run_jobs()
    job = team.marta.api.get(url).json()
    assert job["status"] == "failed"
    assert job["error"].startswith("foto.png: ")
    assert "Run again" in client_for(team.marta.user).get(f"/jobs/{job['id']}").text


def test_nothing_to_import_is_refused(team):
    team.marta.post("documents", 400, text=" \n")
    assert not team.project.documents.exists()


def test_deleting_a_document_takes_only_its_references(team, run_jobs):
    first, second = (team.marta.post("documents", 202, text=line) for line in LINES[:2])
    run_jobs()
    team.marta.api.delete(f"{team.marta.base}/documents/{first['id']}")
    run_jobs()
    assert [each["document_id"] for each in listed(team)] == [second["id"]]
    assert team.ana.get("counts")["total"] == 1


def test_references_added_for_review_go_to_the_reviewers(team):
    document = services.add_references(team.project, [book()], name="Errores", for_review=True)
    assert (team.ana.next(), team.rita.next(mode="review")) == ([], [document.entries.get().pk])


def test_the_demo_is_made_once_of_model_labelled_references_in_four_languages(
    run_jobs, monkeypatch
):
    monkeypatch.setattr("training.apps.dashboards.demo.filling.SIZE", 50)
    project = create_demo()
    assert create_demo() == project
    run_jobs()
    assert {"es", "pt", "en", "fr"} <= set(project.entries.values_list("language", flat=True))
    assert totals_of(project).pending == project.entries.exclude(model_name="").count() > 40
    assert project.documents.count() == 4
