"""Real documents whose lines people labelled: GROBID's training files and AnyStyle's theses."""

import re
import tarfile
from collections.abc import Iterator
from itertools import groupby, islice, pairwise
from pathlib import Path

from refmine.documents import pasted
from refmine.documents.lines import typed_line
from refmine.documents.lists import headings, wording
from refmine.documents.lists.joining import Joiner
from refmine.documents.lists.numbering import number_of
from refmine.errors import InputError, Report
from refmine.inputs.xml import Element, local_name, parse_xml
from training.finder.blocks import Block, Kind, Labelled, Truth

_THESIS_TRUTHS = {"ref": Truth.LISTED, "text": Truth.OUTSIDE}
_LETTERS = re.compile(r"[^\W\d]")
_JOINER = Joiner([])


def members(path: Path) -> Iterator[tuple[str, bytes]]:
    try:
        with tarfile.open(path) as archive:
            for member in archive:
                if file := archive.extractfile(member):
                    yield member.name, file.read()
    except (OSError, tarfile.TarError) as error:
        raise InputError(str(path), None, f"cannot be read as a tar archive: {error}") from None


def thesis(data: bytes) -> Labelled:
    """AnyStyle's form: a label, which holds until the next, a bar, and the line as it was typed."""
    truths, texts, label = [], [], "text"
    for row in data.decode(errors="replace").split("\n"):
        name, _, text = row.partition("| ")
        label = name.strip() or label
        truths.append(_THESIS_TRUTHS.get(label, Truth.UNLISTED))
        texts.append(text)
    return [(line, truths[line.place]) for line in pasted.typed_lines(enumerate(texts))]


def article(data: bytes, name: str, report: Report) -> list[Block]:
    """GROBID's TEI, with either the zones of a whole document or the entries of its list."""
    try:
        text = parse_xml(data, name).find("{*}text")
    except InputError as error:
        report(error.problem)
        return []
    zones = [] if text is None else list(_zones(text))
    listed = [line for zone in zones if local_name(zone) == "listBibl" for line in _lines(zone)]
    blocks: list[Block] = []
    for zone in zones:
        if entries := zone.findall("{*}bibl"):
            blocks += [Block(Kind.ENTRY, _joined(x)) for x in map(_lines, entries) if x]
        elif local_name(zone) == "listBibl":
            blocks += [Block(_kind_in_list(line), line) for line in _lines(zone)]
        elif local_name(zone) in ("note", "page"):
            is_note = zone.get("place") == "footnote" and len(_lines(zone)) > 1
            kind = Kind.FOOTNOTE if is_note else Kind.FURNITURE
            blocks += [Block(kind, text) for text in _paragraphs(_lines(zone))]
        else:
            blocks += map(_outside, _paragraphs(_lines(zone)))
    blocks = _without_long_tables(blocks)
    return _with_entries(blocks) if _is_numbered(listed) else blocks


def _zones(parent: Element) -> Iterator[Element]:
    for child in parent.iterchildren("*"):
        yield from _zones(child) if child.find(".//{*}listBibl") is not None else [child]


def _without_long_tables(blocks: list[Block]) -> list[Block]:
    """A third of all lines are the cells of tables, and a few teach as much as hundreds."""
    runs = groupby(blocks, lambda block: block.kind is Kind.ROW)
    return [block for is_row, run in runs for block in islice(run, 10 if is_row else None)]


def _lines(zone: Element) -> list[str]:
    for line_break in zone.iter("{*}lb"):
        line_break.text = "\ue001"
    lines = "".join(map(str, zone.itertext())).split("\ue001")
    return [text for line in lines if (text := " ".join(line.split()))]


def _joined(lines: list[str]) -> str:
    return _JOINER.join(typed_line(line, 1, 0) for line in lines)


def _kind_in_list(line: str) -> Kind:
    return Kind.HEADING if headings.opens_list(line) else Kind.UNMARKED


def _paragraphs(lines: list[str]) -> Iterator[str]:
    """A paragraph ends at a line that is short for its zone."""
    width = max(sorted(map(len, lines))[len(lines) * 3 // 4], 40) if lines else 0
    start = 0
    for end, line in enumerate(lines, 1):
        if len(line) < 0.8 * width or end == len(lines) or end - start > 12:
            yield _joined(lines[start:end])
            start = end


def _outside(text: str) -> Block:
    if len(text) > 70:
        return Block(Kind.ITEM if number_of(text) else Kind.TEXT, text)
    is_worded = len(_LETTERS.findall(text)) > 0.75 * len(text) > 4
    is_heading = is_worded and not text[0].islower() and text[-1].isalpha() and "," not in text
    return Block(Kind.HEADING if is_heading else Kind.TEXT if is_worded else Kind.ROW, text)


def _starts(lines: list[str]) -> list[int]:
    """The lines whose numbers count from 1 without a break."""
    starts: list[int] = []
    style = None
    for index, number in enumerate(map(number_of, lines)):
        if number and number.value == len(starts) + 1 and style in (None, number.style):
            starts.append(index)
            style = number.style
    return starts


def _is_numbered(lines: list[str]) -> bool:
    starts = _starts(lines)
    sizes = [end - start for start, end in pairwise([*starts, len(lines)])]
    undated = sum(not wording.YEAR.search(" ".join(lines[a:b])) for a, b in pairwise(starts))
    return len(starts) > 2 and starts[0] < 2 and max(sizes) < 14 and undated < len(starts) / 3


def _with_entries(blocks: list[Block]) -> list[Block]:
    """In a numbered list the numbers mark the entries. What interrupted one now follows it."""
    places = [index for index, block in enumerate(blocks) if block.kind is Kind.UNMARKED]
    starts = _starts([blocks[index].text for index in places])
    entries = {
        places[start]: Block(Kind.ENTRY, _joined([blocks[i].text for i in places[start:end]]))
        for start, end in pairwise([*starts, len(places)])
    }
    kept = (entries.get(index, block) for index, block in enumerate(blocks))
    return [block for block in kept if block.kind is not Kind.UNMARKED]


def stretches(blocks: list[Block]) -> Iterator[list[Block]]:
    """The runs of blocks before, between and after the parts of a list."""
    kept = (block for block in blocks if block.kind is not Kind.FURNITURE)
    for is_listed, run in groupby(kept, lambda block: block.kind in (Kind.ENTRY, Kind.UNMARKED)):
        if not is_listed:
            yield [block for block in run if not headings.opens_list(block.text)]
