"""What documents are made from: references, prose, names, and real documents."""

import csv
import re
import zlib
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from random import Random
from typing import NamedTuple

from refmine.errors import RefmineError, Report
from refmine.formats.markup import text_of
from refmine.inputs.decoding import decode
from refmine.inputs.xml import parse_xml
from refmine.records.language import detect_language
from refmine.reference import Label, Reference
from training.corpus.compose.composer import Composer
from training.corpus.compose.pools import Pools
from training.corpus.files import files_under, load_labelled, opened
from training.corpus.records import load_records
from training.finder import archives
from training.finder.blocks import Block, Kind, Labelled
from training.finder.recipe import Recipe

LANGUAGES = {"es": 26, "pt": 21, "en": 27, "de": 16, "fr": 8, "it": 2}
_VALUES = ("title", "book", "family", "given", "place", "journal", "publisher", "url", "doi")
_DRAWN = 2_500
_RUNS = [(re.compile(a), b) for a, b in ((r"\d+", "0"), (r"[a-zà-ÿ]+", "a"), (r"[A-ZÀ-Þ]+", "A"))]


class Work(NamedTuple):
    """A reference without its number."""

    text: str
    #: Where its opening names end; 0 if it opens otherwise.
    names_end: int = 0


@dataclass
class Material:
    #: By language, with references in a like style side by side.
    composed: dict[str, list[Work]] = field(default_factory=dict)
    #: In the order of their lists.
    labelled: list[Work] = field(default_factory=list)
    prose: dict[str, list[str]] = field(default_factory=lambda: defaultdict(list))
    values: dict[tuple[str, str], list[str]] = field(default_factory=dict)
    articles: list[list[Block]] = field(default_factory=list)
    theses: list[Labelled] = field(default_factory=list)
    #: A tenth of the real articles, which nothing is trained on.
    held_out: list[list[Block]] = field(default_factory=list)


def gather(recipe: Recipe, folder: Path, report: Report) -> Material:
    material, pools = Material(), Pools()
    for source in recipe.sources:
        path = folder / source.path
        if source.holds == "labelled":
            references = list(load_labelled([path], report))
            material.labelled += map(_work, references)
            pools.add_references(references)
        elif source.holds == "records":
            pools.add_records(load_records([path], report))
        elif source.holds == "journals":
            for stream, name in opened(files_under(path, (".csv",))):
                pools.add_journals(csv.reader(decode(stream.read(), name).splitlines()))
        elif source.holds == "prose":
            for paragraph in _paragraphs(path):
                material.prose[detect_language(paragraph[:300]) or "en"].append(paragraph)
        else:
            _add_layouts(material, path, report)
    if not material.labelled:
        raise RefmineError("a finder's recipe needs a source of labelled references")
    _add_composed(material, pools, recipe.settings.composed, Random(recipe.settings.seed))
    return material


def _add_layouts(material: Material, path: Path, report: Report) -> None:
    for name, data in archives.members(path):
        if name.endswith(".ttx"):
            material.theses.append(archives.thesis(data))
        elif blocks := archives.article(data, name, report):
            # The zones and the entries of one article are two files whose names start alike.
            is_held_out = zlib.crc32(name.partition(".training")[0].encode()) % 10 == 0
            (material.held_out if is_held_out else material.articles).append(blocks)
            if not is_held_out:
                texts = (block.text for block in blocks if block.kind is Kind.TEXT)
                material.prose["en"] += [text for text in texts if len(text) > 200][:10]


def _add_composed(material: Material, pools: Pools, count: int, rng: Random) -> None:
    composer = Composer(pools)
    for language, share in (LANGUAGES | {"ru": 1, "zh": 1}).items():
        references = [composer.compose(rng, language) for _ in range(count * share // 100 + 1)]
        material.composed[language] = list(map(_work, sorted(references, key=_style)))
        for kind in _VALUES:
            drawn = (pools.draw(kind, language, rng) for _ in range(_DRAWN))
            material.values[kind, language] = list(dict.fromkeys(drawn))


def _work(reference: Reference) -> Work:
    spans = [span for span in reference.spans if span.label != Label.NUMBER]
    if not spans:
        return Work(reference.text)
    first, text = spans[0], reference.text
    start = first.start - (text[first.start - 1 : first.start] in ('"', "“", "«", "„"))
    is_named = first.label in (Label.AUTHOR, Label.EDITOR)
    return Work(" ".join(text[start:].split()), first.end - start if is_named else 0)


def _style(reference: Reference) -> tuple[bool, str, str]:
    """Whether the year comes early, how the first name is written, and what follows the names."""
    work = _work(reference)
    name, after = work.text[: work.names_end], work.text[work.names_end :][:4]
    is_year_first = any(letter.isdecimal() for letter in after)
    for pattern, sign in _RUNS:
        name, after = pattern.sub(sign, name), pattern.sub(sign, after)
    return is_year_first, name[:6], after


def _paragraphs(path: Path) -> Iterator[str]:
    """Those of JATS articles' bodies."""
    for stream, name in opened(files_under(path, (".xml",))):
        for body in parse_xml(stream.read(), name).iter("{*}body"):
            yield from (text for text in map(text_of, body.iter("{*}p")) if 80 < len(text) < 2500)
