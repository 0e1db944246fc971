"""A deletion is finished once it has begun, and nothing takes a part for the whole meanwhile."""

import pytest

from annotation.base import downloads
from annotation.base.jobs.models import Job
from annotation.base.jobs.services import resume_what_must_finish
from annotation.core.references import streams
from refmine.errors import RefmineError
from tests.web.projects import add_references, book


@pytest.fixture
def document(team):
    entries = add_references(team.project, [book(number) for number in range(6)])
    return f"{team.marta.base}/documents/{entries[0].document_id}"


def export(team):
    return team.marta.api.get(f"{team.marta.base}/export", {"format": "jsonl"})


def test_a_deletion_cannot_be_cancelled(team, document, client_for, run_jobs):
    job, pages = team.marta.api.delete(document).json()["id"], client_for(team.marta.user)
    assert export(team).getvalue() == b""
    assert ">Cancel</button>\n  </form>" not in pages.get(f"/jobs/{job}").text
    assert "cannot be stopped" in pages.post(f"/jobs/{job}/cancel", follow=True).text
    assert team.marta.api.post(f"/api/v1/jobs/{job}/cancel").status_code == 400
    run_jobs()
    assert (team.ana.next(), team.ana.get("counts")["total"]) == ([], 0)


@pytest.mark.parametrize("status", ["cancelled", "failed"])
def test_a_deletion_that_was_left_half_done_is_resumed(team, document, run_jobs, status):
    Job.objects.filter(pk=team.marta.api.delete(document).json()["id"]).update(status=status)
    resume_what_must_finish()
    run_jobs()
    assert not team.project.documents.exists()


@pytest.mark.parametrize("is_removed", [False, True])
@pytest.mark.parametrize("what", ["project", "document"])
def test_an_export_breaks_off_if_what_it_reads_is_deleted(
    team, document, run_jobs, monkeypatch, what, is_removed
):
    monkeypatch.setattr(streams, "_BATCH_SIZE", 2)
    monkeypatch.setattr(downloads, "CHUNK_SIZE", 1)
    content, received = export(team).streaming_content, []
    team.marta.api.delete(document if what == "document" else team.marta.base)
    if is_removed:
        run_jobs()
    with pytest.raises(RefmineError, match="deleted meanwhile"):
        received.extend(content)
    assert b"incomplete" in received[-1]
