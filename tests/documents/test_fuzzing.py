"""Damaged files give references or an InputError, and never any other error."""

import io
import random
import zipfile
from contextlib import suppress

import pytest

from refmine.errors import InputError
from refmine.reading import Split, read_references
from refmine.reference import Label, Span, check_spans
from tests.documents.exports import EXPORTS
from tests.documents.test_databases import RECORDS
from tests.documents.test_file_kinds import BIBER, MARKDOWN, MEMBERS, converted, zipped

ROUNDS = 150
PIECES = [
    *(bytes([sign]) for sign in b'{}[]\\%#$;,|"\n\t\0\xff*=@<>'),
    *(rb"\u-1", rb"\bin9", rb"\'", rb"\cell", rb"\row", rb"\footnote", rb"\ansicpg0", rb"\uc-1"),
    *(rb"\bibitem", rb"\def", rb"\newcommand", rb"\begin", rb"\c", b"#9", b"\nER\n", b"\nPT J\n"),
    *(b"<td colspan=9999 rowspan=9>", b"<table>", b"\nREFERENCES: ", b", DOI ", b"\xc2\xb2"),
]
TEXTS = {
    **{name: data for name, (data, _) in EXPORTS.items() if isinstance(data, str)},
    "a.nbib": RECORDS["PubMed"],
    "a.bbl": BIBER,
    "a.tex": r"\newcommand{\a}[1]{(#1)}\section{R}\bibitem[x]{y} P\'{a}z \a{2001}\footnote{\url{z}}",
    "a.rtf": r"{\rtf1{\fonttbl{\f0\fcharset0 A;}}\f0 R\'edos\u241?{\footnote a}\par\intbl 1\cell b\cell\row}",
    "a.xls": "<table><tr><th>id<th>reference<tr><td rowspan=2>1<td>Paz, L. (2001).<br>Ríos.</table>",
}


def damaged(data, chance):
    for _ in range(chance.randint(1, 5)):
        start = chance.randrange(len(data) + 1)
        end = start + chance.choice([0, 0, 1, 5, 40])
        put = chance.choice([b"", chance.choice(PIECES), data[start:end] * 3])
        data = data[:start] + put + data[end:]
    return data


def read_all(data, name):
    count = 0
    with suppress(InputError):
        for each in read_references(io.BytesIO(data), name, split=Split.LINES, report=str):
            assert each.text.encode().strip() and "\0" not in each.text
            check_spans(each.text, (Span(Label(label), *ends) for label, *ends in each.known))
            count += 1
    return count


@pytest.mark.parametrize("name", TEXTS)
def test_a_damaged_text(name):
    chance = random.Random(name)
    counts = [read_all(damaged(TEXTS[name].encode(), chance), name) for _ in range(ROUNDS)]
    assert any(counts) or name == "a.nbib"


@pytest.mark.parametrize("kind", ["odt", "epub", "zip"])
def test_a_damaged_package(kind):
    chance = random.Random(kind)
    data = zipped(MEMBERS) if kind == "zip" else converted(MARKDOWN, kind)
    archive = zipfile.ZipFile(io.BytesIO(data))
    parts = {name: archive.read(name) for name in archive.namelist() if "styles" not in name}
    count = 0
    for name in chance.choices(list(parts), k=ROUNDS // 2):
        count += read_all(zipped(parts | {name: damaged(parts[name], chance)}), "f")
        count += read_all(damaged(data, chance), "f")
    assert count
