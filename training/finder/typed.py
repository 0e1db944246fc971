"""Typing a document as plain text, or as it comes out when it is copied from a page."""

from random import Random

from refmine.documents import pasted
from training.finder.blocks import IN_LIST, SEAM, Block, Kind, Labelled, Truth
from training.finder.wrapping import printed_width, typed_width, wrap


def type_out(blocks: list[Block], footer: list[Block], rng: Random) -> Labelled:
    has_printed_lines = any(block.kind is Kind.UNMARKED for block in blocks)
    is_wrapped = has_printed_lines or rng.random() < 0.5
    width = rng.uniform(20, 52) if is_wrapped else 1e9
    measure, hyphenates = rng.choice((printed_width, typed_width)), rng.random() < 0.3
    indent = rng.choice(("  ", "   ", "    ", "\t"))
    first, rest = rng.choices((("", ""), ("", indent), (indent, "")), (65, 30, 5))[0]
    between, around = rng.random() < 0.35, rng.random() < 0.6
    within, is_double = between and rng.random() < 0.3, is_wrapped and rng.random() < 0.05
    texts, truths, before, page_size = list[str](), [], None, rng.randint(15, 50)
    for block in blocks:
        if block.kind is Kind.FURNITURE and (not is_wrapped or rng.random() < 0.5):
            continue
        is_under = block.kind in (Kind.PART, Kind.COMMENT, Kind.LINKS)
        if is_under or block.kind is Kind.UNMARKED:
            is_parted = within and is_under
        elif block.kind is Kind.ENTRY and before in (*IN_LIST, Kind.SUBHEADING):
            is_parted = between != (rng.random() < 0.02)
        else:
            is_parted = around or between
        rows = wrap(block.text, (width, width), measure, hyphenates=hyphenates)
        for index, (row, _) in enumerate(
            rows if block.kind is not Kind.UNMARKED else [(block.text, 0)]
        ):
            for line in footer * (is_wrapped and len(texts) % page_size == page_size - 1):
                texts.append(line.text)
                truths.append(Truth.UNLISTED)
            if is_double or (is_parted and not index):
                texts.append("")
                truths.append(block.truth(row, is_first=False))
            is_indented = block.kind in IN_LIST and block.kind is not Kind.UNMARKED
            texts.append(
                (rest if index or is_under else first) * is_indented + row.replace(SEAM, "")
            )
            truths.append(block.truth(row, is_first=not index))
        before = block.kind
    return [(line, truths[line.place]) for line in pasted.typed_lines(enumerate(texts))]
