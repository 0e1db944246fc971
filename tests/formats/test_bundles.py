import io
from dataclasses import replace
from zipfile import ZipFile

from refmine.formats import bundles
from refmine.formats.options import Options
from refmine.formats.registry import WRITERS
from refmine.formats.styled import lists
from tests.formats.exporting import ARTICLE, BOOK, export


def archive(references, name="ris", **options):
    files = bundles.files(references, WRITERS[name], Options(**options))
    return ZipFile(io.BytesIO(b"".join(bundles.zipped(files))))


def test_each_document_has_a_file_of_a_safe_name_of_its_own():
    names = [
        "2020/Año uno.pdf",
        "2021/año uno.docx",
        "año uno-2.txt",
        "../..",
        "con.txt",
        "Agua/suelo: 1",
        "é" * 300,
    ]
    rows = [
        {"name": "scopus.csv", "record": 1, "citing": {"title": "Ríos"}},
        {"name": "scopus.csv", "record": 2},
    ]
    sources = [*({"name": name} for name in names), *rows]
    references = [replace(each, source=source) for source in sources for each in (ARTICLE, BOOK)]
    zipped = archive(references)
    stems = [
        "Año uno",
        "año uno-2",
        "año uno-2-2",
        "references",
        "_con",
        "Agua suelo 1",
        "é" * 75,
        "Ríos",
        "scopus-2",
    ]
    assert zipped.namelist() == [f"{stem}.ris" for stem in stems]
    assert {zipped.read(name) for name in zipped.namelist()} == {export("ris", [ARTICLE, BOOK])}


def test_a_document_that_cannot_be_written_says_why_and_spares_the_others(monkeypatch):
    monkeypatch.setattr(lists, "MAX_ENTRIES", 1)
    doubts = []
    references = [replace(BOOK, source={"name": name}) for name in "aab"]
    zipped = archive(references, "text", warn=doubts.append)
    assert zipped.namelist() == ["a.list.txt.error.txt", "b.list.txt"]
    assert b"up to 1 references" in zipped.read("a.list.txt.error.txt")
    assert [doubt.kind for doubt in doubts] == ["not-written"]
