import io

import pytest
from django.core.files.uploadedfile import SimpleUploadedFile

from annotation.features.parsing.services import parse_file
from refmine.errors import RefmineError
from refmine.reading import Split
from tests.annotation.proofing.paper import LISTED, Paper, pdf
from tests.documents.noted import ARTICLE, BOOK, noted_docx, noted_pdf
from tests.documents.samples import prose
from tests.documents.scanning import as_pdf, joined, needs_tesseract, pictures_of, saved
from tests.documents.typesetting import Entry, Heading, typeset

NOTES = [BOOK, "Ibíd., p. 44.", f"Cfr. {ARTICLE}; Ospina, op. cit., p. 90.", "Huanca, supra nota 3, p. 35."]  # fmt: skip


@pytest.mark.parametrize(
    ("content", "name"),
    [(noted_pdf(NOTES[:2], NOTES[2:]), "a.pdf"), (noted_docx((*prose(1), *NOTES)), "a.docx")],
    ids=["pdf", "docx"],
)
def test_notes_point_back_and_an_export_lists_each_work_once(team, run_jobs, content, name):
    rows = Paper(team, run_jobs, content, name).rows()
    assert [(row["source"]["note"], row["refers_to"]) for row in rows] == [
        ("1", None), ("2", 1), ("3", None), ("3", 1), ("4", 3),
    ]  # fmt: skip
    response = team.ana.api.get(f"{team.ana.base}/export", {"format": "ris"})
    assert response.getvalue().decode().count("TY  - ") == 2


def test_the_notes_of_a_document_with_a_list_are_read_on_request(team, run_jobs):
    marta, file = team.marta, SimpleUploadedFile("a.pdf", joined(noted_pdf([BOOK]), pdf()))
    sent = marta.api.post(f"{marta.base}/documents", {"file": file, "notes": "always"}, format="multipart")  # fmt: skip
    run_jobs()
    rows = marta.get(f"documents/{sent.json()['id']}/references")["results"]
    assert [row["text"] for row in rows] == [*LISTED, BOOK]


@needs_tesseract
def test_an_image_is_imported_with_its_boxes_and_marked_as_ocr(team, run_jobs):
    image = saved(pictures_of(typeset([Heading("References"), *map(Entry, LISTED[2:])])), "PNG")
    paper = Paper(team, run_jobs, image, "page.png")
    rows = paper.rows()
    assert len(rows) == 4 and all(row["source"]["ocr"] and row["source"]["boxes"] for row in rows)
    assert team.ana.api.get(f"{team.ana.base}/{paper.path}/parts/1/picture").status_code == 200
    assert team.ana.get(f"{paper.path}/parts/1")["lines"][1]["text"] == "References"


@needs_tesseract
def test_a_request_does_not_wait_for_a_long_scan(db, monkeypatch):
    monkeypatch.setattr("annotation.base.scans.MAX_PAGES_IN_A_REQUEST", 0)
    with pytest.raises(RefmineError, match="Add a longer scan to a project"):
        parse_file(io.BytesIO(as_pdf(pictures_of(pdf()))), "a.pdf", Split.AUTO)
