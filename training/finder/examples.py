"""The sequences that the two networks learn from. Imports no torch."""

import re
from collections.abc import Iterator
from itertools import accumulate, pairwise
from random import Random
from typing import NamedTuple

import numpy as np

from refmine.documents.lists.finder import features
from refmine.documents.lists.finder.tokens import Numbers, tokenise
from training.finder import documents, files
from training.finder.blocks import SEAM, Block, Kind, Labelled, Truth
from training.finder.lists import LABELS, in_parts, translation
from training.finder.pages import scanned, set_pages
from training.finder.recipe import Settings
from training.finder.typed import type_out
from training.finder.wrapping import misread
from training.finder.writer import Library, Writer

# Labelled corpora keep some such pairs as one reference.
_SEVERAL = re.compile(r"\b(?:19|20)\d\d\b.{0,20}; [A-Z].*\b(?:19|20)\d\d\b")


class Example(NamedTuple):
    hashes: Numbers
    measures: Numbers
    #: For each row, a bit for each answer that counts as right.
    truths: Numbers


def line_examples(library: Library, settings: Settings) -> Iterator[Example]:
    rng = Random(f"{settings.seed} lines")
    yield from _examples(library.material.theses)
    for blocks in library.material.articles:
        writer = Writer(library, rng)
        yield from _examples([_printed(blocks, writer)])
        other = documents.with_another_list(writer, _shortened(blocks))
        yield from _examples([_laid_out(other, writer)])
    for _ in range(settings.documents):
        writer = Writer(library, rng)
        yield from _examples([_laid_out(documents.document(writer), writer)])
    for _ in range(settings.pasted):
        writer = Writer(library, rng)
        blocks = documents.pasted(writer)
        yield from _examples([(_laid_out if writer.chance(0.2) else _typed)(blocks, writer)])


def held_out_lines(library: Library) -> Iterator[Example]:
    rng = Random(0)
    return _examples([_printed(each, Writer(library, rng)) for each in library.material.held_out])


def _shortened(blocks: list[Block]) -> list[Block]:
    places = [n for n, block in enumerate(blocks) if block.kind in (Kind.ENTRY, Kind.UNMARKED)]
    return blocks[max(places[0] - 12, 0) : places[-1] + 25] if places else blocks[:30]


def _printed(blocks: list[Block], writer: Writer) -> Labelled:
    return (set_pages if writer.chance(0.8) else type_out)(blocks, [], writer.rng)


def _typed(blocks: list[Block], writer: Writer) -> Labelled:
    return type_out(blocks, _footer(writer), writer.rng)


def _footer(writer: Writer) -> list[Block]:
    return writer.blocks(Kind.FURNITURE, "footer", writer.chance(0.2))


def _laid_out(blocks: list[Block], writer: Writer) -> Labelled:
    rng = writer.rng
    forms = ("pages", "scan", "pdf", "text", "word", "html")
    form = rng.choices(forms, (42, 9, 5, 10, 17, 17))[0]
    if form == "text":
        return _typed(blocks, writer)
    if form in ("word", "html"):
        return (files.through_word if form == "word" else files.through_html)(blocks, writer)
    lines = set_pages(blocks, _footer(writer), rng)
    if form == "pdf":
        return files.through_pdf(lines, writer)
    return scanned(lines, rng) if form == "scan" else lines


def _examples(labelled: list[Labelled]) -> Iterator[Example]:
    for document in filter(None, labelled):
        lines, truths = zip(*document, strict=True)
        hashes, measures = features.of_lines(lines)
        yield Example(hashes, measures.astype(np.float16), np.array(truths, np.uint8))


def token_examples(library: Library, count: int, seed: int) -> list[Example]:
    """Paragraphs of one reference or several. The first token of each further one is a start."""
    rng = Random(f"{seed} tokens")
    marked: list[str] = []
    while len(marked) < count:
        writer = Writer(library, rng)
        marked += (_paragraph(writer) for _ in range(10))
    tokens = tokenise([text.replace(SEAM, "") for text in marked])
    hashes, measures = features.of_tokens(tokens)
    examples = []
    for text, (first, end) in zip(marked, pairwise(tokens.bounds), strict=True):
        seams = list(accumulate(map(len, text.split(SEAM)[:-1])))
        truths = np.where(np.isin(tokens.offsets[first:end], seams), Truth.STARTS, Truth.OUTSIDE)
        if end > first:
            examples.append(
                Example(hashes[first:end], measures[first:end], truths.astype(np.uint8))
            )
    return examples


def _paragraph(writer: Writer) -> str:
    rng = writer.rng
    count = rng.choices((1, 2, 3, 5), (55, 28, 13, 4))[0]
    works = [work for work in writer.works(count + 1) if not _SEVERAL.search(work.text)]
    if writer.chance(0.12):
        # The citations of physics and chemistry have no titles.
        works = sorted(writer.works(40), key=lambda work: len(work.text))[1:]
    works = works[:count] or [writer.work()]
    texts = [work.text[:600] for work in works]
    label = rng.choices(list(LABELS), list(LABELS.values()))[0] * writer.chance(0.35)
    label, number = "• " if writer.chance(0.02) else label, rng.choice((1, rng.randint(1, 120)))
    if len(texts) == 1:
        rule = rng.choices(("", "back_reference", "LINKS", "comment"), (88, 3, 3, 6))[0]
        text = f"{texts[0]} {writer.say(rule)}" if rule else texts[0]
        text = " ".join(translation(writer, works[0])) if writer.chance(0.04) else text
        text = label.format(number) + text
    elif writer.chance(0.5 if len(texts[0]) < 80 else 0.2):
        text = label.format(number) + in_parts(writer, texts)
    else:
        if writer.chance(0.15):
            texts = [f"{text} https://doi.org/{writer.say('doi')}" for text in texts]
        space = rng.choices((" ", "", " – "), (80, 17, 3))[0]
        text = f"{space}{SEAM}".join(label.format(number + n) + t for n, t in enumerate(texts))
    return misread(text, 0.01, rng) if writer.chance(0.05) else text
