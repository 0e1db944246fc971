"""From BibTeX text to CSL records, with macros and cross-references resolved."""

import logging
import re
from collections.abc import Iterable, Iterator
from functools import partial
from itertools import islice
from typing import Any, BinaryIO

import bibtexparser
from bibtexparser import model

from refmine.errors import InputError, Problem, Report, worded
from refmine.formats.bibtex.items import FIELDS, to_item
from refmine.formats.bibtex.macros import Macros
from refmine.formats.bibtex.slips import mended
from refmine.inputs.decoding import open_text
from refmine.inputs.streams import CHUNK_SIZE
from refmine.reference import CslItem

MAX_DATABASE_LENGTH = 200_000_000

_BLOCK_START = re.compile(r"^[ \t]*@[A-Za-z]+[ \t]*[{(]", re.MULTILINE)
_NOT_INHERITED = ("title", "subtitle", "pages", "doi", "url", "note", "crossref")

# Its warnings repeat what is reported here.
logging.getLogger("bibtexparser").addHandler(logging.NullHandler())


def looks_like(head: str) -> bool:
    return bool(_BLOCK_START.search(head))


def read_items(stream: BinaryIO, source: str, report: Report) -> Iterator[CslItem]:
    return read_databases([(source, read_text(stream, source))], report)


def read_text(stream: BinaryIO, source: str) -> str:
    # In pieces, since one read would set aside room for the whole limit.
    pieces = iter(partial(open_text(stream, source).read, CHUNK_SIZE), "")
    text = "".join(islice(pieces, MAX_DATABASE_LENGTH // CHUNK_SIZE + 1))
    if len(text) > MAX_DATABASE_LENGTH:
        raise InputError(
            source,
            None,
            worded("it has over %(limit)s characters; split it", limit=MAX_DATABASE_LENGTH),
        )
    if text.strip() and not looks_like(text):
        raise InputError(
            source, None, worded("expected BibTeX, but no line starts an entry with @")
        )
    return text


def read_databases(databases: Iterable[tuple[str, str]], report: Report) -> Iterator[CslItem]:
    """The records of (source, text) pairs that share macros and `crossref` targets, in any order.

    A file's own definitions win over those of the others.
    """
    files = [(source, list(_blocks(text))) for source, text in databases]
    macros = Macros()
    all_entries: dict[str, model.Entry] = {}
    for block in (block for _, blocks in files for block in blocks):
        if isinstance(block, model.String):
            macros.define(block.key, block.value)
        elif isinstance(block, model.Entry):
            all_entries[block.key.lower()] = block
    for source, blocks in files:
        all_entries |= {b.key.lower(): b for b in blocks if isinstance(b, model.Entry)}
        for block in blocks:
            try:
                if isinstance(block, model.String):
                    macros.define(block.key, block.value)
                elif isinstance(block, model.Entry):
                    fields = _fields_with_inherited(block, all_entries, macros)
                    yield to_item(block.entry_type.lower(), block.key, fields)
                elif isinstance(block, model.ParsingFailedBlock):
                    raise ValueError(_fault(block))
            except ValueError as error:
                report(Problem(source, f"line {block.start_line + 1}", str(error), block.raw or ""))


def raw_entries(text: str, source: str, report: Report) -> Iterator[tuple[int, dict[str, str]]]:
    """Each entry's line and all its fields, with their values as written."""
    for block in _blocks(text):
        line = (block.start_line or 0) + 1
        if isinstance(block, model.Entry):
            yield line, {each.key.lower(): each.value for each in block.fields}
        elif isinstance(block, model.ParsingFailedBlock):
            report(Problem(source, f"line {line}", _fault(block), block.raw or ""))


def _fault(block: model.ParsingFailedBlock) -> str:
    cause = " ".join(str(getattr(block.error, "abort_reason", block.error)).split())
    return worded("the entry is broken: %(cause)s", cause=cause)


def _blocks(text: str) -> Iterator[Any]:
    """A repeated key or field is no reason to lose an entry."""
    for block in bibtexparser.parse_string(mended(text), parse_stack=[]).blocks:
        while isinstance(block, model.ParsingFailedBlock) and block.ignore_error_block is not None:
            block = block.ignore_error_block
        yield block


def _fields_with_inherited(
    entry: model.Entry, entries: dict[str, model.Entry], macros: Macros
) -> dict[str, str]:
    fields = _fields(entry, macros)
    if (parent := entries.get(fields.get("crossref", "").strip().lower())) is None:
        return fields
    whole = _fields(parent, macros)
    inherited = {name: value for name, value in whole.items() if name not in _NOT_INHERITED}
    if "title" in whole:
        inherited.setdefault("booktitle" if "title" in fields else "title", whole["title"])
    return inherited | fields


def _fields(entry: model.Entry, macros: Macros) -> dict[str, str]:
    fields: dict[str, str] = {}
    for field in entry.fields:
        name, value = field.key.lower(), field.value
        if name in FIELDS and name not in fields:
            # `month = July` is common, though no style defines it.
            fields[name] = value if name == "month" and value.isalpha() else macros.expand(value)
    return fields
