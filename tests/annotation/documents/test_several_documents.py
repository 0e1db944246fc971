"""One upload that holds several documents, or that cannot be read without a choice."""

import pytest
from django.core.files.storage import default_storage
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.base.jobs.models import Job
from annotation.features.imports import styles
from tests.annotation.documents.test_importing import listed, upload
from tests.documents.exports import EXPORTS, SHORT, WORKS
from tests.documents.test_file_kinds import ENTRIES, MEMBERS, zipped
from tests.documents.test_tables import TWO_COLUMNS
from tests.web.projects import values

EXPORT = EXPORTS["savedrecs.txt"][0].encode()
ARCHIVE = zipped({"0.txt": "", **MEMBERS, "c/savedrecs.txt": EXPORT})


@pytest.fixture(autouse=True)
def own_storage(settings, tmp_path):
    settings.MEDIA_ROOT = tmp_path


def documents(team):
    return list(team.project.documents.order_by("pk"))


def stored(team):
    return len(default_storage.listdir(f"projects/{team.project.pk}")[1])


def test_each_record_of_an_export_is_a_document(team, run_jobs):
    url = upload(team, EXPORT, "savedrecs.txt", labels_approved=True)
    [first] = documents(team)
    run_jobs()
    assert team.marta.api.get(url).json()["result"] == {"references": 3, "documents": 2}
    made = documents(team)
    assert [(each.title, each.year, each.doi) for each in made] == WORKS
    assert (made[0].pk, made[1].name) == (first.pk, "savedrecs (2).txt")
    assert made[0].authors[0] == {"family": "Mora", "given": "P"}
    assert [[e.text for e in each.entries.order_by("place")] for each in made] == SHORT
    entry = listed(team)[0]
    assert (values(entry)["page"], entry["status"]) == ("240", "pending")


def test_the_exports_file_goes_with_its_last_document(team, run_jobs):
    upload(team, EXPORT)
    run_jobs()
    for document, left in zip(documents(team), (1, 0), strict=True):
        assert (
            team.marta.api.get(f"{team.marta.base}/documents/{document.pk}/source").getvalue()
            == EXPORT
        )
        team.marta.api.delete(f"{team.marta.base}/documents/{document.pk}")
        run_jobs()
        assert stored(team) == left


@pytest.mark.parametrize("is_interrupted", [False, True])
def test_each_member_of_a_zip_is_a_document_with_its_own_file(
    team, run_jobs, monkeypatch, is_interrupted
):
    url = upload(team, ARCHIVE, "all.zip")
    if is_interrupted:
        with monkeypatch.context() as patch:
            patch.setattr(
                styles,
                "set_guess",
                lambda _, texts: texts[2:] and team.marta.api.post(f"{url}/cancel"),
            )
            run_jobs()
        assert ([each.name for each in documents(team)], stored(team)) == (["all.zip"], 1)
        team.marta.api.post(f"{url}/retry")
    run_jobs()
    job, made = team.marta.api.get(url).json(), documents(team)
    assert [(each.name, each.entries.count()) for each in made] == [
        ("all.zip/a.csv", 2),
        ("all.zip/b/año.txt", 4),
        ("all.zip/c/savedrecs (1).txt", 2),
        ("all.zip/c/savedrecs (2).txt", 1),
    ]
    assert (made[0].file.read().decode(), stored(team)) == (MEMBERS["a.csv"], 3)
    assert [each["source"] for each in job["problems"]] == ["all.zip/0.txt", "all.zip/b/empty.txt"]
    assert (job["status"], job["done"], job["total"]) == ("succeeded", 9, 9)


def test_all_the_documents_of_one_upload_are_deleted_at_once(team, run_jobs, client_for):
    upload(team, ENTRIES[0].encode())
    upload(team, ARCHIVE, "all.zip")
    run_jobs()
    other, member, *_ = documents(team)
    pages = client_for(team.marta.user)
    url = f"/projects/{team.project.pk}/documents/{member.pk}/delete"
    assert url in pages.get(f"/jobs/{member.job_id}").text
    pages.post(url, {"all": "1"})
    run_jobs()
    assert (documents(team), len(listed(team)), stored(team)) == ([other], 1, 1)


def test_a_person_picks_the_column_from_the_first_rows_in_their_language(
    team, run_jobs, client_for
):
    pages, spanish = client_for(team.marta.user), {"headers": {"Accept-Language": "es"}}
    upload(team, TWO_COLUMNS.encode(), "a.csv")
    run_jobs()
    [document] = documents(team)
    page = pages.get(f"/jobs/{document.job_id}", **spanish).text
    assert "a.csv: varias columnas pueden contener las referencias; elija entre" in page
    assert ('value="Después"' in page, "ESCOBAR" in page, "--column" in page) == (True, True, False)
    url = f"/projects/{team.project.pk}/documents/{document.pk}/column"
    pages.post(url, {"column": "Después"})
    run_jobs()
    assert [each["text"][-4:] for each in listed(team)] == ["Bis."] * 4
    assert "not waiting for a column" in pages.post(url, {"column": "antes"}, follow=True).text


def test_a_folder_is_imported_and_its_column_fails_no_text(team, run_jobs, client_for):
    contents = {"a.csv": TWO_COLUMNS, "b.txt": "\n".join(ENTRIES), ".DS_Store": "\0"}
    folder = [SimpleUploadedFile(name, text.encode()) for name, text in contents.items()]
    url = f"/projects/{team.project.pk}/documents/add"
    client_for(team.marta.user).post(url, {"folder": folder, "column": "antes"})
    run_jobs()
    assert [each.entries.count() for each in documents(team)] == [4, 6]
    assert not Job.objects.filter(status="failed").exists()
