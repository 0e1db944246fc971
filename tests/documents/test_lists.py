import textwrap

import numpy as np
import pytest

from refmine.documents.lines import typed_line
from refmine.documents.lists.headings import closes_list, opens_list, starts_back_matter
from refmine.documents.lists.joining import Joiner
from refmine.inputs.streams import stream_of
from refmine.reading import read_references
from refmine.reference import Label, Reference, Span
from tests.documents.samples import prose, references, texts


@pytest.mark.parametrize(
    "heading",
    [
        *("REFERENCIAS BIBLIOGRÁFICAS", "7. Bibliografía", "Fuentes y bibliografía", "Referências"),
        *("Works Cited", "R E F E R E N C E S", "IV. Literature cited", "Références bibliographiques"),
        *("Literaturverzeichnis", "Quellen und Literatur", "Riferimenti bibliografici", "Bibliografia:"),
        *("Referencias / References", "Literatur3", "Referencias del capítulo 2", "Lista de referencias"),
    ],
)  # fmt: skip
def test_headings_open_a_list(heading):
    assert opens_list(heading)


@pytest.mark.parametrize(
    "line", ["References 45", "Referencias ......", "references.", "Literature review", "Notes"]
)
def test_other_lines_do_not_open_a_list(line):
    assert not opens_list(line)


@pytest.mark.parametrize(
    ("line", "ends"),
    [
        *[(line, True) for line in ("ANEXOS", "Apêndice B – Roteiro", "Appendix 1: Data", "Anhang")],
        *[(line, True) for line in ("Allegati", "Notes", "Sobre los autores", "Received 3 May 2020")],
        *[(line, False) for line in ("Notes on a river", "Contribution à l’étude", "Anexión de Texas")],
    ],
)  # fmt: skip
def test_annexes_and_back_matter_are_told_from_titles(line, ends):
    assert (closes_list(line) or starts_back_matter(line)) == ends


@pytest.mark.parametrize(
    ("broken", "whole"),
    [
        ("los sedi-|mentos", "los sedimentos"),
        ("UNIVER-|SIDAD", "UNIVERSIDAD"),
        ("García-|Peña", "García-Peña"),
        ("12-|19", "12-19"),
        ("12–|19", "12–19"),
        ("a long-|term view", "a long-term view"),
        ("células-|-tronco", "células-tronco"),
        ("Kinder-|und Jugendhilfe", "Kinder- und Jugendhilfe"),
        ("Ríos -|Lima", "Ríos - Lima"),
        ("sedi\xad|mentos", "sedimentos"),
        ("https://example.org/rios-del-|sur", "https://example.org/rios-del-sur"),
        ("https://|example.|org/a/|b.pdf Acceso", "https://example.org/a/b.pdf Acceso"),
        ("<http://example.org/infor|me.pdf>.", "<http://example.org/informe.pdf>."),
        ("doi:10.1000/|S0102-311X|2004.5", "doi:10.1000/S0102-311X2004.5"),
        ("https://example.org/a.|Acesso em: 3 maio", "https://example.org/a. Acesso em: 3 maio"),
        ("www.example.org/|(2019).", "www.example.org/ (2019)."),
    ],
)
def test_lines_are_joined_as_their_words_need(broken, whole):
    document = [typed_line("The long-term effects", 1, 0)]
    assert Joiner(document).join(typed_line(text, 1, 0) for text in broken.split("|")) == whole


def filled(paragraphs, between="\n", **options):
    return between.join(textwrap.fill(text, 72, **options) for text in paragraphs)


@pytest.mark.parametrize("style", ["apa", "abnt", "vancouver"])
@pytest.mark.parametrize(
    "lay_out",
    [
        "\n".join,
        "\n\n".join,
        filled,
        lambda entries: filled(entries, "\n\n"),
        lambda entries: filled(entries, subsequent_indent="\t"),
        lambda entries: filled(entries, initial_indent="    "),
        lambda entries: filled(entries, initial_indent="• "),
        lambda entries: filled(entries, subsequent_indent="  ").replace("\n", "\n\n"),
    ],
    ids=["lines", "paragraphs", "wrapped", "parted", "hanging", "indented", "bullets", "double"],
)
def test_pasted_lists_are_split(lay_out, style):
    entries = references(15, style)
    assert texts(lay_out(entries)) == entries


@pytest.mark.parametrize("heading", [["Bibliografía"], []])
def test_the_list_of_a_text_document_is_found(heading):
    entries = references(8)
    assert texts(filled([*prose(6), *heading, *entries, "ANEXO 1", *prose(2)], "\n\n")) == entries


def test_the_running_heads_of_text_copied_from_pages_are_left_out():
    entries = references(30)
    lines = filled(entries, subsequent_indent="   ").split("\n")
    pages = [["Anales del Páramo 12", "", *lines[at : at + 20], "", str(at)] for at in range(0, len(lines), 20)]  # fmt: skip
    assert texts("\n\f".join(map("\n".join, pages))) == entries


def test_odd_entries_of_a_plain_list_are_kept():
    entries = [*references(4), "Ley de aguas", "ibid., p. 4", *references(4, seed=1), "Sin autor"]
    assert texts("\n".join(entries)) == entries


class Unused:
    def segment(self, texts):
        raise AssertionError("the segmenter was asked")


def test_a_long_clean_list_streams_and_is_never_joined():
    entries = [*references(600), "Mora, P., Soto, L., &", "de la Vega, R. Ríos."]

    def endless():
        for _ in range(40):
            yield "".join(f"{entry}\n" for entry in entries).encode()
        raise AssertionError("the whole file was read")

    found = read_references(stream_of(endless()), "f", report=print, segmenter=Unused())
    assert [next(found).text for _ in range(2 * len(entries))] == entries * 2


def test_a_long_clean_list_ends_at_an_annex():
    entries = references(600)
    assert texts("\n".join(["Referencias", *entries, "Anexo 1", *prose(2)])) == entries


class SureOf:
    """A segmenter that reads only the given texts."""

    def __init__(self, *known):
        self.known = known

    def segment(self, texts):
        spans = tuple(Span(label, 0, 1) for label in (Label.AUTHOR, Label.TITLE, Label.YEAR))
        return [
            Reference(text, spans, 1.0) if text in self.known else Reference(text) for text in texts
        ]


class Undecided:
    """A finder that cannot tell whether the second of two lines starts an entry."""

    def roles(self, lines):
        return np.array([[0, 1, 0, 0], [0, 0.5, 0.5, 0]], np.float32)

    def cuts(self, texts):
        return [[] for _ in texts]


def test_the_segmenter_settles_a_doubtful_join(monkeypatch):
    monkeypatch.setattr("refmine.documents.lists.load_finder", Undecided)
    first, second = (
        "Mora, P. (2001). Los ríos del sur y las lagunas de la",
        "Colonia: Informe anual",
    )
    text = f"{first}\n{second}"
    assert texts(text, segmenter=SureOf(first, second)) == [first, second]
    assert texts(text, segmenter=SureOf(f"{first} {second}")) == [f"{first} {second}"]
