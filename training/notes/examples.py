"""Notes whose citations are marked, and the real text that they are made from."""

import gzip
import re
import tarfile
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from refmine.errors import InputError
from refmine.formats.markup import text_of
from refmine.inputs.xml import parse_xml
from training.corpus.files import files_under, opened

_LABEL = re.compile(r"(?:\( )?\d{1,3}(?: [).]+)? (?=[^\W\d]|«)")
_CITES = re.compile(
    r"\b(?:pp?|pagg?|cc?|voi|vol|nn?|b|reg) ?\. ?\d|\bcit\b|(?i:\bibid|\bivi\b)|, 1\d{3}"
)
_SENTENCE_END = re.compile(r"(?<=[a-zà-ÿ)]{3}\.) (?=[A-ZÀ-Þ])")
_CITES_IN_TEXT = re.compile(r"\d{4}[a-z]? ?[):;]|\( ?\d{4}|\[\d|et al|http|www|\bpp?\. ?\d|[@=≈¶¬]")
_BODY = re.compile(r"<body>(.*?)</body>", re.DOTALL)


class Example(NamedTuple):
    text: str
    citations: tuple[tuple[int, int], ...]


def linked_books(path: Path) -> Iterator[Example]:
    """The notes of the Linked Books corpus, less those where a citation was left unmarked."""
    note: list[list[str]] = []
    for line in _token_lines(path):
        label = _LABEL.match(" ".join(row[0] for row in line))
        if label and line[0][-1] == "o":
            if note and (example := _example(note)) and _is_whole(example):
                yield example
            note, line = [], line[label[0].count(" ") :]
        note += line


def _token_lines(path: Path) -> Iterator[list[list[str]]]:
    try:
        with gzip.open(path, "rt", encoding="utf-8") as stream:
            blocks = stream.read().split("\n\n")
    except (OSError, EOFError, UnicodeError) as error:
        raise InputError(str(path), None, f"cannot be read: {error}") from None
    for block in blocks[1:]:
        if rows := [row.split() for row in block.split("\n") if row.strip()]:
            yield rows


def _example(rows: list[list[str]]) -> Example | None:
    """The corpus has lost its spaces, so they are put back as print has them."""
    text, citations, start = "", [], None
    for index, (word, *_, extent) in enumerate(rows):
        is_broken = word == "-" and index + 1 < len(rows) and rows[index + 1][0].islower()
        is_glued = word[0] in ".,;:)]»’'-" or text.endswith(("(", "[", "«", "’", "'", "-", "\xad"))
        text += "" if is_glued or not text else " "
        text = text.removesuffix("\xad")
        if (extent == "b-r") != (start is None) and extent != "o":
            return None
        start = len(text) if extent == "b-r" else start
        text += "\xad" if is_broken else word
        if extent == "e-r" and start is not None:
            citations.append((start, len(text.rstrip(";:,\xad"))))
            start = None
    return Example(text, tuple(citations)) if start is None else None


def _is_whole(example: Example) -> bool:
    edges = [0, *(edge for citation in example.citations for edge in citation), len(example.text)]
    gaps = [example.text[start:end] for start, end in zip(edges[::2], edges[1::2], strict=True)]
    starts_late = any(
        re.search(r"\b[A-Z]\w*[.,] ?$", gap) and "fr." not in gap[-6:] for gap in gaps[:-1]
    )
    return (
        bool(example.citations)
        and len(example.text) < 900
        and not starts_late
        and not any(map(_CITES.search, gaps))
    )


def sentences(path: Path) -> Iterator[str]:
    """Sentences that cite nothing, from JATS articles or an archive of GROBID's zones."""
    for paragraph in _zones(path) if path.name.endswith(".tar.xz") else _articles(path):
        for sentence in _SENTENCE_END.split(paragraph):
            is_sentence = sentence[:1].isupper() and sentence.endswith(".")
            if is_sentence and 30 < len(sentence) < 240 and not _CITES_IN_TEXT.search(sentence):
                yield sentence


def _articles(path: Path) -> Iterator[str]:
    for stream, name in opened(files_under(path, (".xml",))):
        for body in parse_xml(stream.read(), name).iter("{*}body"):
            for block in body.iter("{*}p"):
                if next(block.iterancestors("{*}fn", "{*}table-wrap"), None) is None:
                    yield text_of(block)


def _zones(path: Path) -> Iterator[str]:
    with tarfile.open(path) as archive:
        for member in archive:
            if stream := archive.extractfile(member):
                for body in _BODY.findall(stream.read().decode(errors="replace"))[:6]:
                    text = " ".join(body.replace("-<lb/>", "").replace("<lb/>", " ").split())
                    yield text.replace("&apos;", "’").replace("&quot;", '"').replace("&amp;", "&")
