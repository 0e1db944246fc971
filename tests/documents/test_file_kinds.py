import io
import json
import subprocess
import sys
import zipfile

import docx
import pytest
from docx.oxml import parse_xml
from docx.oxml.ns import nsdecls

from refmine.documents import latex, open_document, rich_text
from refmine.errors import InputError
from refmine.inputs import limits
from refmine.reading.lines import read_lines
from tests.documents.samples import read, references, texts
from tests.documents.test_tables import TABLE, delimited, workbook

ENTRIES = references(6)
PROSE = "We walked each reach twice, and asked the people who live there what had changed."
MARKDOWN = f"# Introduction\n\n{PROSE}^[See the note.]\n\n# References\n\n" + "\n\n".join(ENTRIES)


def converted(markdown, to):
    command = ["pandoc", "-s", "-M", "title=Rivers", "-f", "markdown-smart", "-t", to, "-o", "-"]
    return subprocess.run(command, input=markdown.encode(), capture_output=True, check=True).stdout


def zipped(members):
    with zipfile.ZipFile(output := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in members.items():
            archive.writestr(name, content)
    return output.getvalue()


@pytest.mark.parametrize("kind", ["odt", "rtf", "epub", "latex"])
def test_a_document_is_told_by_content_and_each_reference_has_its_paragraph(kind):
    data = converted(MARKDOWN, kind)
    found, problems = read(data, "no name")
    assert ([each.text for each in found], problems) == (ENTRIES, [])
    lines = read_lines(io.BytesIO(data), "f", print).lines
    shown = {line.place: line.text for line in lines if not line.note}
    assert [shown[each.source["paragraph"]] for each in found] == ENTRIES
    assert kind == "epub" or PROSE in shown.values()


@pytest.mark.parametrize("kind", ["docx", "odt", "rtf"])
def test_a_tables_header_and_remarks_are_not_references(kind):
    rows = "".join(f"|{number}|{entry}|seen in the library|\n" for number, entry in enumerate(ENTRIES, 1))  # fmt: skip
    data = converted(f"# References\n\n|No.|Reference|Checked|\n|-|-|-|\n{rows}", kind)
    assert texts(data) == [f"{number} {entry}" for number, entry in enumerate(ENTRIES, 1)]


def test_hidden_and_deleted_text_of_a_docx_is_left_out():
    document = docx.Document()
    document.styles.add_style("Aside", 2).font.hidden = True
    document.add_heading("References")
    deleted_end = f"<w:rPr {nsdecls('w')}><w:del/></w:rPr>"
    for entry in ENTRIES:
        first = document.add_paragraph(entry[:-20])
        first.add_run(" ask Ana").font.hidden = True
        first.add_run(" for the PDF", "Aside")
        first.paragraph_format.keep_together = True
        first.paragraph_format.element.pPr.append(parse_xml(deleted_end))
        document.add_paragraph(entry[-20:])
    document.save(output := io.BytesIO())
    assert texts(output.getvalue()) == ENTRIES


def test_an_odt_gives_what_its_page_shows():
    content = """<d xmlns:t="t" xmlns:s="s"><s:style s:name="H"><s:text-properties t:display="none"/></s:style>
      <t:list-style s:name="L"><t:level s:num-format="1" s:num-prefix="[" s:num-suffix="]"/></t:list-style>
      <t:body><t:tracked-changes><t:p>gone</t:p></t:tracked-changes><t:list t:style-name="L"><t:list-item>
      <t:p>Paz,<t:s/>L.<t:span t:style-name="H">hidden</t:span><t:annotation><t:p>why?</t:p></t:annotation> Ríos<t:note
      ><t:note-citation>1</t:note-citation><t:note-body><t:p>Gil, Mar.</t:p></t:note-body></t:note>.</t:p>
      </t:list-item></t:list></t:body></d>"""
    body = open_document.read(zipfile.ZipFile(io.BytesIO(zipped({"content.xml": content}))), "f")
    shown = [(line.note, line.text) for line in body]
    assert shown == [("", "[1] Paz, L. Ríos."), ("1", "Gil, Mar.")]


@pytest.mark.parametrize(
    ("rtf", "lines"),
    [
        (rb"R\'edos \u8211\'96 {\uc2\u241??}\u-10187?\u-9216?", ["Ríos – ñ𝐀"]),
        (b"R\xedos", ["Ríos"]),
        (rb"{\fonttbl{\f1\fnil\fcharset204 A;}{\f2\fcharset134 B;}}{\f1\'cc\'e8\'f0} {\f2\'ba\'d3}", ["Мир 河"]),
        (rb"a{\v b}{\deleted c\par}{\*\odd d}{\header e\par}{\footnote f\par}{\pict\bin2 }}}g", ["ag"]),
        (rb'{\field{\*\fldinst HYPERLINK "x"}{\fldrslt shown}}\par{\listtext 2.\tab}a\~\{b\}', ["shown", "2. a {b}"]),
    ],
)  # fmt: skip
def test_an_rtf_gives_what_its_page_shows(rtf, lines):
    body = rich_text.read(rb"{\rtf1\ansi\ansicpg1252 " + rtf + rb"\par}", "f", pytest.fail)
    assert [line.text for line in body if not line.note] == lines


def test_an_rtf_that_is_cut_short_says_so():
    found, problems = read(converted(MARKDOWN, "rtf")[:-10])
    assert (len(found), problems) == (6, ["f: the file is cut short, so its end is missing"])


BIBER = r"""\begingroup
\entry{paz}{article}{}
  \name{author}{2}{}{%
    {{hash=1}{%
       family={P{\'a}ez}, familyi={P\bibinitperiod}, given={Luis\bibnamedelima M.}}}%
    {{hash=2}{%
       family={Cruz}, given={Ana}, prefix={de\bibnamedelima la}}}%
  }
  \field{journaltitle}{Aguas} \field{title}{R{\'\i}os} \field{volume}{26} \field{year}{2019}
  \field{pages}{240\bibrangedash 250}
  \verb{doi}
  \verb 10.5555/a_b
  \endverb
\endentry"""


@pytest.mark.parametrize(
    ("item", "text"),
    [
        (r"[Paz et~al.(2019)]{a} L.~P{\'a}ez, J. Nu\~nez, and \v{S}. {\O}rn. % why?" "\n" r"\newblock ``R\'{\i}os,'' {\em Aguas}, 2\penalty0 (3):\penalty0 1--9, 2019{\natexlab{a}}.", "L. Páez, J. Nuñez, and Š. Ørn. “Ríos,” Aguas, 2(3):1–9, 2019a."),
        (r"{a} Paz \& Gil, \emph{Ríos}.\hskip 1em plus 0.5em minus 0.4em\relax Lima. \url{https://a.org/~b%20c_d--e}", "Paz & Gil, Ríos. Lima. https://a.org/~b%20c_d--e"),
        (r"{a} \abntrefinfo{Paz}{PAZ}{2001} {\underline{\ \ \ \ \ }. \textbf{Ríos}. 2001.}", "______. Ríos. 2001."),
        (r"{a} \bibinfo{author}{Paz, L.}, \newcommand{\ra}[2][Rev.]{#1 #2}\ra{Aguas} \href{x}{\bibinfo{year}{2001}}\BibitemShut{NoStop}", "Paz, L., Rev. Aguas 2001."),
        ("[{A}]{a}\n" r"\APACinsertmetastar {a}\begin{APACrefauthors}Paz, L\BPBI M.\end{APACrefauthors} \APACrefYearMonthDay{2001}{}{}. \APACjournalVolNumPages{Aguas}{2}{}{1--9}.", "Paz, L. M. (2001). Aguas, 2, 1–9."),
    ],
)  # fmt: skip
def test_a_bibitem_gives_its_printed_text(item, text):
    assert texts(f"\\begin{{thebibliography}}{{9}}\n\\bibitem{item}\n\n\\end{{thebibliography}} Fin") == [text]  # fmt: skip


def test_bibers_fields_are_set_as_a_reference():
    assert texts(BIBER) == [
        "Páez, Luis M.; de la Cruz, Ana (2019). Ríos. Aguas, 26, 240–250. https://doi.org/10.5555/a_b"
    ]


def test_latex_keeps_its_notes_apart():
    body = latex.read(r"Dice\footnote{Paz, \emph{Ríos}.\par 2001.} que no.", "f")
    assert [(line.note, line.text) for line in body] == [
        ("", "Dice que no."),
        ("1", "Paz, Ríos. 2001."),
    ]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (f"\\documentclass{{article}}\n{PROSE}\n\\bibliography{{a}}", "give the .bbl file or the PDF"),
        (r"\newcommand{\a}{\x\x}\newcommand{\x}{\y\y}\def\y{\a}\a", "expands without end"),
        (r"{\rtf1" + "{" * 2000, "nested too deeply"),
        (zipped({"[Content_Types].xml": "", "ppt/a.xml": ""}), "not DOCX, XLSX or ODT"),
        (zipped({"META-INF/container.xml": "<a/>"}), "damaged"),
        (zipped({".DS_Store": "x"}), "holds no references"),
        (zipped({}), "holds no references"),
    ],
    ids=range(7),
)  # fmt: skip
def test_a_file_that_cannot_be_used_says_why(data, cause):
    with pytest.raises(InputError, match=cause):
        read(data)


MEMBERS = {
    "b/año.txt": "\n".join(ENTRIES[2:]),
    "a.csv": delimited([["reference"], *([entry] for entry in ENTRIES[:2])]),
    "b/empty.txt": "",
    "__MACOSX/._a.csv": "\0",
    "b/~$lock.docx": "x",
}


def test_each_member_of_a_zip_is_a_document():
    found, problems = read(zipped(MEMBERS | {"c.zip": zipped(MEMBERS)}), "all.zip")
    assert [each.text for each in found] == ENTRIES
    assert [(each.source["name"], each.source["position"]) for each in found[1:3]] == [
        ("all.zip/a.csv", 2),
        ("all.zip/b/año.txt", 1),
    ]
    assert problems == [
        "all.zip/b/empty.txt: the file is empty",
        "all.zip/c.zip: an archive inside an archive is not opened",
    ]


def test_the_members_of_a_zip_share_one_limit_on_expansion(monkeypatch):
    monkeypatch.setattr(limits, "MAX_FOLDER_BYTES", 2**20)
    padded = zipped({"[Content_Types].xml": " " * 600_000})
    with pytest.raises(InputError, match="expands to over 1 MB"):
        read(zipped({"a.docx": padded, "b.docx": padded}))


def test_the_command_reads_a_folder_and_names_its_flag(tmp_path):
    for name, content in (MEMBERS | {"c.csv": "a,b\n1,2\n"}).items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(content)
    command = [sys.executable, "-m", "refmine", "parse", "."]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    found = [json.loads(line) for line in done.stdout.splitlines()]
    assert [each["text"] for each in found] == ENTRIES
    assert (found[-1]["source"]["name"], done.returncode) == ("b/año.txt", 1)
    assert done.stderr.splitlines() == [
        "refmine: b/empty.txt: the file is empty",
        "refmine: c.csv: no column seems to hold references; choose one of 'a', 'b' with --column",
    ]


def test_a_page_with_tags_left_open_is_read():
    entries = references(1100)
    page = "<html><body><h1>References</h1>" + "".join(f"<p><font size=2>{e}" for e in entries)
    assert [line.text for line in read_lines(io.BytesIO(page.encode()), "f", print).lines[1:]] == entries  # fmt: skip


@pytest.mark.parametrize("name", ["a.xls", "no name"])
def test_an_html_table_is_a_table(name):
    rows = "".join(f"<tr><td>{'<td>'.join(row)}</tr>" for row in TABLE)
    found, _ = read(f"<html><body><table>{rows}</table></body></html>", name)
    assert [(each.text, each.columns["id"]) for each in found] == [(r[1], r[0]) for r in TABLE[1:]]


@pytest.mark.parametrize(
    "summary",
    [{"Cifras": [["Revista", "Citas"], ["Aguas", 12]]}, {"Resumen": [["Referencia", "Veces"], [ENTRIES[0], 3]]}],
)  # fmt: skip
def test_a_summary_sheet_is_passed_over_with_a_warning(summary):
    doubts = []
    assert texts(workbook(**summary, Datos=TABLE), warn=doubts.append) == [r[1] for r in TABLE[1:]]
    assert [doubt.kind for doubt in doubts] == ["sheet-passed-over"]
