"""DOCX, HTML and Markdown."""

import io
import zipfile

import docx
import pytest
from docx.oxml import OxmlElement

from refmine.errors import InputError
from refmine.inputs import limits
from refmine.reading import Split
from tests.documents.samples import prose, references, texts

ENTRIES = references(5)
NUMBERED = [f"{number}. {entry}" for number, entry in enumerate(ENTRIES, 1)]


def word_file(fill):
    document = docx.Document()
    for paragraph in prose(3):
        document.add_paragraph(paragraph)
    document.add_heading("Referências")
    fill(document)
    document.add_heading("Roteiro de entrevista")
    document.add_paragraph(prose(1)[0])
    document.save(output := io.BytesIO())
    return output.getvalue()


def paragraphs(document, style=None):
    return [document.add_paragraph(entry, style) for entry in ENTRIES]


def in_a_table(document):
    for number, (row, entry) in enumerate(
        zip(document.add_table(5, 2).rows, ENTRIES, strict=True), 1
    ):
        row.cells[0].text, row.cells[1].text = f"{number}.", entry


def in_a_content_control(document):
    control, content = OxmlElement("w:sdt"), OxmlElement("w:sdtContent")
    control.append(content)
    added = [paragraph._p for paragraph in paragraphs(document)]
    added[0].addprevious(control)
    content.extend(added)


def with_deleted_text(document):
    paragraph = paragraphs(document)[1]
    deletion = OxmlElement("w:del")
    deletion.append(paragraph.add_run("Borrado.")._r)
    paragraph._p.append(deletion)


@pytest.mark.parametrize(
    ("fill", "expected"),
    [
        (paragraphs, ENTRIES),
        (lambda document: paragraphs(document, "List Number"), NUMBERED),
        (lambda document: paragraphs(document, "List Bullet"), ENTRIES),
        (lambda document: document.add_paragraph("\n".join(ENTRIES)), ENTRIES),
        (lambda document: [document.add_paragraph(e.replace("). ", ").\n")) for e in ENTRIES], ENTRIES),
        (in_a_table, NUMBERED),
        (in_a_content_control, ENTRIES),
        (with_deleted_text, ENTRIES),
    ],
    ids=["plain", "numbers", "bullets", "breaks-between", "breaks-inside", "table", "control", "tracked"],
)  # fmt: skip
def test_the_list_of_a_word_file_is_found(fill, expected):
    assert texts(word_file(fill)) == expected


def test_every_paragraph_is_taken_when_lines_are_asked_for():
    assert texts(word_file(paragraphs), split=Split.LINES)[3:9] == ["Referências", *ENTRIES]


def archive(parts):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        for name, content in parts.items():
            file.writestr(name, content)
    return output.getvalue()


def word_xml(*texts):
    return f'<w:body xmlns:w="w">{"".join(f"<w:p><w:r><w:t>{t}</w:t></w:r></w:p>" for t in texts)}</w:body>'


def test_endnotes_are_read_when_the_body_has_no_list():
    entries = references(4, "vancouver")
    parts = {"word/document.xml": word_xml(*prose(4)), "word/endnotes.xml": word_xml(*entries)}
    assert texts(archive(parts)) == entries


def test_an_entity_never_reads_a_file(tmp_path):
    (secret := tmp_path / "secret").write_text("SECRET")
    doctype = f'<!DOCTYPE r [<!ENTITY x SYSTEM "{secret.as_uri()}">]>'
    assert (
        texts(archive({"word/document.xml": doctype + word_xml(f"{ENTRIES[0]}&x;")})) == ENTRIES[:1]
    )
    assert "SECRET" not in texts(f"<html>{doctype}<h1>References</h1><p>{ENTRIES[0]}&x;</p>")[0]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (archive({"[Content_Types].xml": "a"}), "not DOCX, XLSX or ODT"),
        (archive({"word/document.xml": "<a>"}), "word/document.xml: the file is damaged"),
        (archive({"word/document.xml": word_xml("a")})[:40], "damaged or cut short"),
        (archive({"word/document.xml": " " * 2**21}), "expands to over 1 MB"),
        (archive({"word/document.xml": word_xml(*prose(4))}), "no list of references was found"),
        (b"\xd0\xcf\x11\xe0" + bytes(600), "old Word file, or an encrypted or damaged office file"),
        ("<html>" + "<div>" * 5000 + "a", "nested too deeply"),
    ],
    ids=["zip", "bad-xml", "cut-short", "expansion", "no-list", "encrypted", "deep"],
)
def test_a_file_that_gives_nothing_says_why(monkeypatch, data, cause):
    monkeypatch.setattr(limits, "MAX_UNZIPPED_BYTES", 2**20)
    with pytest.raises(InputError, match=cause):
        texts(data)


def each(template):
    return "".join(
        template.format(entry.replace(" (", "\n  ("), n) for n, entry in enumerate(ENTRIES, 1)
    )


@pytest.mark.parametrize(
    ("markup", "expected"),
    [
        (each("<p><i>{}</i> [ <a href='#'>Links</a> ]<script>x()</script>"), ENTRIES),
        (f"<ol>{each('<li><p>{}</p><p><a>Google Scholar</a></p></li>')}</ol>", NUMBERED),
        (f"<ol>{each('<li>{1}. {0}</li>')}</ol>", NUMBERED),
        (f"<div>{each('{}<br>')}</div>", ENTRIES),
        (f"<table>{each('<tr><td>{1}.</td><td>{0}</td></tr>')}</table>", NUMBERED),
        (each("<div><div>{1}.</div><div>{0}</div></div>"), NUMBERED),
    ],
    ids=["paragraphs", "list", "own-numbers", "breaks", "table", "label-blocks"],
)
@pytest.mark.parametrize(
    "opening", ["<!DOCTYPE html>", '<?xml version="1.0"?><!-- a --><html>', ""]
)
def test_the_list_of_a_web_page_is_found(opening, markup, expected):
    page = (
        f"{opening}<p>{prose(1)[0]}</p><h2>Bibliographie</h2>{markup}<footer>© 2021 Anales</footer>"
    )
    assert texts(page.encode("cp1252")) == expected


@pytest.mark.parametrize(
    ("marker", "between", "expected"),
    [("- ", "\n", ENTRIES), ("1. ", "\n", NUMBERED), ("", "\n\n", ENTRIES), ("", "\n", ENTRIES)],
)
def test_the_list_of_a_markdown_file_is_found_without_its_markup(marker, between, expected):
    items = between.join(marker + entry.replace("). ", "). *") + "*" for entry in ENTRIES)
    assert (
        texts(f"# Ríos\n\n{prose(1)[0]}\n\n## Bibliografia\n\n{items}\n\n## Allegati\n\nA")
        == expected
    )


def test_a_markdown_list_with_no_heading_is_told_by_its_name():
    assert texts(f"**{ENTRIES[0]}**\n\n______. (2003). Lagos. Lima: Sur.", "a.md") == [
        ENTRIES[0],
        "______. (2003). Lagos. Lima: Sur.",
    ]
