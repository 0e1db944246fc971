"""Setting a document on pages, in a design chosen at random."""

from dataclasses import dataclass, replace
from random import Random

from refmine.documents.lines import Box, Line
from training.finder.blocks import IN_LIST, SEAM, Block, Kind, Labelled, Truth
from training.finder.wrapping import misread, printed_width, wrap

MARGIN, GUTTER, TOP = 60.0, 18.0, 70.0


@dataclass(frozen=True)
class _Style:
    """Sizes are in points, and the rest in ems."""

    size: float
    leading: float
    gap: float = 0.0
    first: float = 0.0
    rest: float = 0.0
    is_bold: bool = False
    is_centred: bool = False


def set_pages(blocks: list[Block], footer: list[Block], rng: Random) -> Labelled:
    """`footer` stands between pages, as it does where a reader fails to tell it from the text."""
    return _Pages(footer, rng).set(blocks)


def scanned(lines: Labelled, rng: Random) -> Labelled:
    """As OCR gives them: askew, unsure of sizes, blind to bold type, and with wrong letters."""
    skew, rate = rng.gauss(0, 0.008), rng.choice((0, 0.005, 0.02))
    wobble = rng.choice((0.02, 0.06))
    for line, _ in lines:
        shift = skew * (line.box.top if line.box else 0) + rng.gauss(0, 0.6)
        line.left, line.right, line.is_bold = line.left + shift, line.right + shift, False
        error = 1 + rng.gauss(0, wobble)
        line.size, line.text = line.size * error, misread(line.text, rate, rng)
        line.drop = line.drop and line.drop / error + rng.gauss(0, wobble)
    return lines


class _Pages:
    def __init__(self, footer: list[Block], rng: Random) -> None:
        self._footer, self._rng = footer, rng
        self._columns = rng.choices((1, 2, 3), (65, 33, 2))[0]
        self._width = (rng.uniform(310, 480), rng.uniform(205, 245), 150)[self._columns - 1]
        self._height = rng.uniform(450, 700)
        self._is_justified, self._hyphenates = rng.random() < 0.55, rng.random() < 0.5
        self._keeps_furniture = rng.choice((0, 0, 0.1, 0.6))
        self._is_loud = rng.random() < 0.3
        self._styles = self._design()
        self._lines: Labelled = []
        self._notes: list[Block] = []
        self._column, self._depth, self._extra_gap = 0, 0.0, 0.0

    def _design(self) -> dict[Kind, _Style]:
        rng = self._rng
        size = rng.choice((10, 11, 12, 12)) if self._columns == 1 else rng.choice((8.5, 9, 10))
        leading = rng.choices((rng.uniform(1.1, 1.35), rng.uniform(1.4, 2.3)), (7, 3))[0]
        text = _Style(size, leading, rng.choice((0, 0, 0.5, 1)), rng.choice((0, 1, 1.5, 3)))
        hang = rng.choices((rng.uniform(0.8, 3.6), 0, -rng.uniform(0.8, 3)), (58, 35, 7))[0]
        gap = rng.uniform(0.2, 1.4) if rng.random() < (0.45 if hang else 0.8) else 0
        inset = rng.choice((0, 0, 0, 0, 1.5))
        entry = _Style(
            size * rng.choice((1, 1, 1, 0.9, 0.8)),
            rng.choice((leading, rng.uniform(1.1, 1.3))),
            gap,
            inset + max(-hang, 0),
            inset + max(hang, 0),
        )
        heading = _Style(size * rng.choice((1, 1, 1.1, 1.2, 1.5)), leading, rng.uniform(0.5, 2.5))
        heading = replace(heading, is_bold=rng.random() < 0.7, is_centred=rng.random() < 0.2)
        under = replace(entry, first=entry.rest, gap=rng.choice((0, 0, gap)))
        small = _Style(size * rng.choice((0.7, 0.8, 0.85, 0.9)), 1.2, rng.choice((0, 0.3)))
        return dict.fromkeys((Kind.PART, Kind.COMMENT, Kind.LINKS), under) | {
            Kind.TEXT: text,
            Kind.HEADING: heading,
            Kind.SUBHEADING: replace(heading, size=entry.size, gap=gap + rng.uniform(0, 1.2)),
            Kind.ENTRY: entry,
            Kind.OTHER_WORK: rng.choice((entry, entry, replace(text, gap=1, first=0, rest=3))),
            Kind.UNMARKED: replace(entry, gap=0, first=0, rest=0),
            Kind.ITEM: rng.choice((entry, replace(text, first=1, rest=2.5))),
            Kind.ROW: replace(small, leading=rng.uniform(1.2, 2)),
            Kind.FOOTNOTE: replace(small, rest=rng.choice((0, 1.2))),
            Kind.FURNITURE: replace(small, gap=2),
        }

    def set(self, blocks: list[Block]) -> Labelled:
        rng, before = self._rng, Kind.TEXT
        for block in blocks:
            style = self._styles[block.kind]
            if block.kind is Kind.FOOTNOTE:
                self._notes.append(block)
                continue
            if block.kind is Kind.FURNITURE and rng.random() >= self._keeps_furniture:
                continue
            if before in IN_LIST and block.kind is Kind.TEXT:
                style = self._after_list()
            elif before in (Kind.HEADING, Kind.SUBHEADING):
                style = replace(style, gap=style.gap + rng.choice((0, 0.5, 1)))
            elif block.kind is Kind.ROW:
                style = replace(style, first=rng.choice((0, 0, 2, 8)))
            elif block.kind is Kind.ENTRY and rng.random() < 0.01:
                # People forget a gap or an indent now and then.
                style = rng.choice((replace(style, gap=0), replace(style, first=0, rest=0)))
            if block.kind is Kind.HEADING and rng.random() < 0.15:
                self._next_column()
            self._add(block, style, may_break=True)
            before = block.kind
        self._next_column()
        return self._lines

    def _after_list(self) -> _Style:
        """What follows a list is often set as the list is."""
        entry, rng = self._styles[Kind.ENTRY], self._rng
        plain = replace(entry, first=0, rest=0)
        style = self._styles[Kind.TEXT] = rng.choice((self._styles[Kind.TEXT], plain, plain, entry))
        return replace(style, gap=style.gap + rng.choice((0, 0.6, 1.2, 2, 4)))

    def _add(self, block: Block, style: _Style, *, may_break: bool) -> None:
        ems = self._width / style.size
        text = block.text.upper() if self._is_loud and block.kind is Kind.HEADING else block.text
        if block.kind is Kind.UNMARKED:
            rows = [(text, printed_width(text))]
        else:
            widths = ems - style.first, ems - style.rest
            rows = wrap(text, widths, printed_width, hyphenates=self._hyphenates)
        for index, (row, width) in enumerate(rows):
            if may_break and self._depth + 22 * len(self._notes) > self._height:
                self._next_column()
            indent = (ems - width) / 2 if style.is_centred else style.rest if index else style.first
            is_full = self._is_justified and index < len(rows) - 1
            drop = style.leading + max(0 if index else style.gap, self._extra_gap)
            self._extra_gap = 0.0
            truth = block.truth(row, is_first=not index)
            self._place(row, style, indent, ems if is_full else indent + width, drop, truth)

    def _place(
        self, text: str, style: _Style, left: float, right: float, drop: float, truth: Truth
    ) -> None:
        if not (text := text.replace(SEAM, "").strip()):
            return
        page, across = divmod(self._column, self._columns)
        margin, size = MARGIN + across * (self._width + GUTTER), style.size
        line = Line(text, page + 1, margin + left * size, margin + right * size, size=size)
        line.drop = drop if self._depth else None
        self._depth += drop * size
        line.is_bold, line.column = style.is_bold, self._column
        line.box = Box(line.left, TOP + self._depth - size, line.right, TOP + self._depth)
        self._lines.append((line, truth))

    def _next_column(self) -> None:
        notes, self._notes = self._notes, []
        style = self._styles[Kind.FOOTNOTE]
        for index, note in enumerate(notes):
            gap = style.gap if index else self._rng.uniform(0.8, 4)
            self._add(note, replace(style, gap=gap), may_break=False)
        is_turned = bool(self._depth) and (self._column + 1) % self._columns == 0
        at_foot = self._rng.random() < 0.5
        for block in self._footer * (is_turned and at_foot):
            self._add(block, self._styles[Kind.FURNITURE], may_break=False)
        self._column, self._depth = self._column + bool(self._depth), 0.0
        for block in self._footer * (is_turned and not at_foot):
            self._add(block, self._styles[Kind.FURNITURE], may_break=False)
            self._extra_gap = self._rng.uniform(1, 3)
