import io
import random
import shutil

import pytest
from django.core.files.base import ContentFile
from PIL import Image

from annotation.base.files.storage import PIECE_BYTES, DatabaseStorage, open_in_place
from annotation.base.jobs.models import Job
from annotation.core.documents.models import Document, Part
from annotation.core.references.models import Entry
from refmine.documents import facsimile
from refmine.doubts import Doubt
from tests.annotation.proofing.paper import BODY, LISTED, pdf, plain
from tests.web.projects import values


def shaded(team, paper):
    """The text that each entry covers in the first part."""
    found = {}
    for line in team.ana.get(f"{paper.path}/parts/1")["lines"]:
        for share in line["references"]:
            found.setdefault(share["id"], []).append(line["text"][share["start"] : share["end"]])
    return [" ".join(pieces).strip() for pieces in found.values()]


def as_released():
    Entry.objects.update(source=None)
    Part.objects.all().delete()
    Document.objects.update(layout={}, is_as_imported=False)


def test_a_page_is_drawn_with_its_references_where_they_are_printed(team, paper):
    assert shaded(team, paper) == paper.texts() == LISTED
    [size] = team.ana.get(paper.path)["layout"]["sizes"]
    response = team.ana.api.get(f"{team.ana.base}/{paper.path}/parts/1/picture")
    picture = Image.open(io.BytesIO(response.content)).convert("L")
    box, scale = paper.rows()[0]["source"]["boxes"][0], picture.width / size["width"]
    edges = (box["x"], box["y"], box["x"] + box["width"], box["y"] + box["height"])
    assert picture.crop([round(edge * scale) for edge in edges]).getextrema()[0] < 100
    assert team.ana.api.get(f"{team.ana.base}/{paper.path}/parts/2").status_code == 404


def test_an_upload_is_only_ever_a_download_for_members(team, upload, make_user, api_for):
    page = f"<html><script>alert(1)</script><h2>References</h2><p>{'<p>'.join(LISTED)}".encode()
    paper = upload(page, "página.html")
    url = f"{team.ana.base}/{paper.path}/source"
    response = team.ana.api.get(url, headers={"Accept": "text/html"})
    assert b"".join(response.streaming_content) == page
    assert response["Content-Type"] == "application/octet-stream"
    assert response["Content-Disposition"].startswith("attachment")
    assert response["X-Content-Type-Options"] == "nosniff"
    assert api_for(make_user("outsider")).get(url).status_code == 404
    assert shaded(team, paper) == LISTED


@pytest.mark.parametrize(("content", "name"), [(pdf(), "a.pdf"), (plain(), "a.txt")], ids="pt")
def test_the_references_of_an_older_import_are_located_on_demand(team, upload, content, name):
    paper = upload(content, name)
    rows = paper.rows()
    team.ana.change(rows[2]["id"], "text", text=LISTED[2].replace("oral", "viva y larga"))
    as_released()
    for _ in range(2):
        team.ana.post(f"{paper.path}/locate", 202)
    assert Job.objects.filter(finished_at=None).count() == 1
    paper.run_jobs()
    assert team.ana.post(f"{paper.path}/locate")["parts"] == 1
    assert [row["source"] for row in paper.rows()[3:]] == [row["source"] for row in rows[3:]]
    assert [text[:20] for text in shaded(team, paper)] == [text[:20] for text in LISTED]


def test_a_table_has_no_pages_but_its_references_have_neighbours(team, upload):
    paper = upload("\n".join(["reference", *(f'"{each}"' for each in LISTED)]).encode(), "a.csv")
    team.ana.post(f"{paper.path}/locate", 202)
    paper.run_jobs()
    printed = team.ana.get(f"references/{paper.rows()[0]['id']}/source")
    assert (printed["layout"]["unit"], printed["previous"]) == (None, None)
    assert printed["next"]["text"] == LISTED[1]


def test_blind_work_stays_blind(team, paper):
    team.configure(double_share=100)
    before = paper.rows(team.rita), paper.findings()
    first = before[0][0]
    own = [{"label": "note", "start": 0, "end": 5}]
    team.ana.save(first["id"], "accept", spans=own, record={"type": "webpage"})
    assert values(paper.rows(team.ana)[0]) == {"note": "Acuña"}
    assert (paper.rows(team.rita), paper.findings()) == before


def test_warnings_are_shown_in_the_readers_language(team, paper, client_for):
    doubt = Doubt("floods.pdf", "unsure", "Saved.", number=1)
    Document.objects.update(warnings=[doubt.to_dict()])
    [warning] = team.ana.get("documents")["results"][0]["warnings"]
    assert (warning["kind"], warning["place"]) == ("unsure", "page 1")
    client, base = client_for(team.ana.user), f"/projects/{team.project.pk}"
    for url in (f"{base}/documents", f"{base}/{paper.path}"):
        assert "página 1" in client.get(url, headers={"Accept-Language": "es"}).text.lower()


def test_a_file_in_the_database_is_read_a_piece_at_a_time(db, django_assert_num_queries):
    storage, content = DatabaseStorage(), random.Random(0).randbytes(4 * PIECE_BYTES)
    name = storage.save("large", ContentFile(content))
    with django_assert_num_queries(3), open_in_place(storage, name) as stream:
        stream.seek(-PIECE_BYTES - 5, io.SEEK_END)
        assert stream.read() == content[-PIECE_BYTES - 5 :]


def test_a_warning_follows_its_reference(team, paper):
    Document.objects.update(warnings=[Doubt("floods.pdf", "unsure", "?", position=3).to_dict()])
    paper.add(text="Abad, R. (1990). Primero.", after=None)
    assert team.ana.get(paper.path)["warnings"][0]["position"] == 4


@pytest.mark.skipif(not shutil.which("tesseract"), reason="needs Tesseract")
def test_a_scanned_page_that_was_passed_over_can_be_read_and_marked(team, upload):
    picture = facsimile.page_picture(io.BytesIO(pdf(LISTED[:1], BODY[:1])), "a.pdf", 1)
    scan = upload(picture, "scan.jpg", ocr="never")
    assert not team.ana.get(f"{scan.path}/parts/1")["is_read"]
    team.ana.post(f"{scan.path}/parts/1/read", 202)
    scan.run_jobs()
    line = scan.address("Ediciones")
    [added] = scan.add(first=line, last=line)["results"]
    assert values(added)["year"] == "2001"
    assert team.ana.api.get(f"{team.ana.base}/{scan.path}/parts/1/picture").status_code == 200
