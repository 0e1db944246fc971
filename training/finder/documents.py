"""Whole documents and pasted texts around lists of references."""

from collections.abc import Callable

from training.finder.blocks import IN_LIST, Block, Kind
from training.finder.lists import LABELS, reference_list
from training.finder.writer import Writer

Part = Callable[[Writer], list[Block]]


def document(writer: Writer) -> list[Block]:
    """An article, a thesis or a book. Only a little of its body is written."""
    has_neighbour = writer.chance(0.06)
    blocks = _article_before(writer) * has_neighbour + _front(writer) * writer.chance(0.4)
    has_footnotes = writer.chance(0.35)
    for _ in range(writer.rng.choices((0, 1, 2, 3), (8, 82, 8, 2))[0]):
        blocks += _body(writer, has_footnotes=has_footnotes)
        blocks += _some(writer, {_back_matter: 0.25, _endnotes: 0.1, _table: 0.05})
        blocks += _headed_list(writer, is_plain=has_neighbour)
    if not any(block.kind in IN_LIST for block in blocks):
        blocks = _body(writer, has_footnotes=True) + _body(writer, has_footnotes=True)
    after: dict[Part, float] = {
        _back_matter: 0.55,
        _annex: 0.3,
        _endnotes: 0.07,
        _real_ending: 0.15,
        _table: 0.06,
    }
    return blocks + _some(writer, after) + _some(writer, {_advertised: 0.12})


def pasted(writer: Writer) -> list[Block]:
    size = writer.rng.choice((1, 2, 3, 3, 4, 4, 5, 5, 6, 7, 8, 10, 14, 20, 30))
    blocks = [_list_heading(writer, odd_share=0.25)] if writer.chance(0.3) else []
    is_framed = writer.chance(0.15)
    blocks = writer.blocks(Kind.TEXT, "preface", is_framed and writer.chance(0.85)) + blocks
    blocks += reference_list(writer, size, is_pasted=True)
    blocks += writer.blocks(Kind.TEXT, "farewell", is_framed and writer.chance(0.8))
    return blocks + _some(writer, {_back_matter: 0.05, _annex: 0.03})


def with_another_list(writer: Writer, blocks: list[Block]) -> list[Block]:
    """A real article around an invented list."""
    places = [index for index, block in enumerate(blocks) if block.kind in IN_LIST]
    if not places:
        return blocks
    listed = reference_list(writer, writer.rng.randint(5, 40))
    return blocks[: places[0]] + listed + blocks[places[-1] + 1 :]


def _some(writer: Writer, parts: dict[Part, float]) -> list[Block]:
    chosen = [part for part, share in parts.items() if writer.chance(share)]
    writer.rng.shuffle(chosen)
    return [block for part in chosen for block in part(writer)]


def _front(writer: Writer) -> list[Block]:
    blocks = writer.blocks(Kind.HEADING, "title") + writer.blocks(Kind.ROW, "name", 2)
    for rule in ("cite_as", "address", "notice", "history", "running_head"):
        blocks += writer.blocks(Kind.TEXT, rule, writer.chance(0.4))
    if writer.chance(0.25):
        blocks += writer.blocks(Kind.ITEM, "contents", writer.rng.randint(3, 10))
        blocks += writer.blocks(Kind.ITEM, "list_heading") + writer.blocks(Kind.ITEM, "annex")
    return blocks


def _body(writer: Writer, *, has_footnotes: bool) -> list[Block]:
    rng = writer.rng
    if writer.library.bodies and writer.chance(0.6 if writer.language == "en" else 0.1):
        real = rng.choice(writer.library.bodies)
        end = len(real) if writer.chance(0.6) else rng.randint(5, len(real))
        return real[max(end - rng.randint(3, 14), 0) : end]
    blocks, number = [], rng.randint(1, 60)
    for _ in range(rng.randint(1, 6)):
        blocks += _some(writer, {_table: 0.05, _items: 0.07})
        blocks += writer.blocks(Kind.HEADING, "section", writer.chance(0.25))
        blocks.append(Block(Kind.TEXT, writer.prose()))
        for _ in range(rng.choice((0, 1, 1, 2, 4)) * has_footnotes):
            blocks.append(
                Block(Kind.FOOTNOTE, f"{(number := number + 1)} {writer.say('footnote')}")
            )
    return blocks


def _list_heading(writer: Writer, odd_share: float) -> Block:
    text = writer.say("odd_heading" if writer.chance(odd_share) else "list_heading")
    number = writer.rng.choice([""] * 12 + ["5. ", "7 ", "VI. ", "4.3 "])
    return Block(Kind.HEADING, number + text + ":" * writer.chance(0.08))


def _headed_list(writer: Writer, *, is_plain: bool) -> list[Block]:
    size = writer.rng.choice((1, 2, 4, 6, 8, 10, 12, 15, 18, 22, 28, 35, 60))
    is_headed = is_plain or size < 3 or writer.chance(0.85)
    blocks = [_list_heading(writer, 0 if is_plain else 0.06)] * is_headed
    blocks += writer.blocks(Kind.TEXT, "preface", bool(blocks) and writer.chance(0.05))
    listed = reference_list(writer, size)
    if writer.chance(0.08):
        # A table, a box or a footnote falls inside the list.
        starts = [index for index, block in enumerate(listed) if block.kind is Kind.ENTRY]
        at = writer.rng.choice(starts or [0])
        listed[at:at] = writer.rng.choice((_table, _back_matter))(writer) if at else []
    return blocks + listed


def _article_before(writer: Writer) -> list[Block]:
    """An offprint's first page may hold the end of another article's list."""
    works = sorted(writer.works(writer.rng.randint(2, 16)))
    blocks = [Block(Kind.OTHER_WORK, work.text) for work in works]
    return blocks + _some(writer, {_back_matter: 0.3}) + _front(writer)


def _advertised(writer: Writer) -> list[Block]:
    """The other titles of a series or a publisher."""
    count, is_catalogue = writer.rng.choice((2, 3, 5, 8, 14, 30)), writer.chance(0.5)
    texts = [writer.say("CATALOGUED") if is_catalogue else w.text for w in writer.works(count)]
    label = writer.rng.choice(("", "", "", "{}. ", "{:02}. ", "No. {} ", "Nr. {} ", "{}/2009 "))
    first, step = writer.rng.choice(((1, 1), (1, 1), (40, -1), (112, 1)))
    works = (label.format(first + step * n) + text for n, text in enumerate(texts))
    heading = writer.blocks(writer.rng.choice((Kind.HEADING, Kind.HEADING, Kind.TEXT)), "series")
    return heading + [Block(Kind.OTHER_WORK, text) for text in works]


def _table(writer: Writer) -> list[Block]:
    rows = writer.blocks(Kind.ROW, "ROW", writer.rng.randint(2, 12))
    return writer.blocks(Kind.TEXT, "caption") + rows + writer.blocks(Kind.TEXT, "caption")


def _items(writer: Writer) -> list[Block]:
    label = writer.rng.choice(("{}. ", "{}. ", "{}) ", "• ", "", "", "({}) "))
    texts = (writer.say("ITEM") for _ in range(writer.rng.randint(2, 9)))
    return [Block(Kind.ITEM, label.format(n) + text) for n, text in enumerate(texts, 1)]


def _endnotes(writer: Writer) -> list[Block]:
    label = writer.rng.choices(list(LABELS), list(LABELS.values()))[0]
    texts = (writer.say("footnote") for _ in range(writer.rng.randint(2, 12)))
    notes = [Block(Kind.ITEM, label.format(n) + text) for n, text in enumerate(texts, 1)]
    return writer.blocks(Kind.HEADING, "notes_heading") + notes


def _back_matter(writer: Writer) -> list[Block]:
    blocks = []
    for _ in range(writer.rng.randint(1, 3)):
        rules = ("biography", "history", "notice", "address", "cite_as", "prose")
        rule = writer.rng.choices(rules, (5, 4, 3, 3, 2, 2))[0]
        blocks += writer.blocks(Kind.HEADING, "back_heading", writer.chance(0.35))
        if rule == "prose":
            blocks.append(Block(Kind.TEXT, writer.prose()))
        else:
            count = writer.rng.randint(1, 3) if rule in ("biography", "address") else 1
            blocks += writer.blocks(Kind.TEXT, rule, count)
    return blocks


def _annex(writer: Writer) -> list[Block]:
    blocks = writer.blocks(Kind.HEADING, "annex")
    blocks += [Block(Kind.TEXT, writer.say("sentence"))] * writer.chance(0.5)
    blocks += _some(writer, {_table: 0.35, _items: 0.6})
    if writer.chance(0.2):
        rule = writer.rng.choice(("subheading", "list_heading", "odd_heading"))
        blocks += writer.blocks(Kind.HEADING, rule, writer.chance(0.6))
        return blocks + reference_list(writer, writer.rng.randint(3, 12))
    return blocks + _body(writer, has_footnotes=False) * writer.chance(0.4)


def _real_ending(writer: Writer) -> list[Block]:
    endings = writer.library.endings
    return writer.rng.choice(endings)[: writer.rng.randint(3, 20)] if endings else []
