"""Putting a page's fragments in reading order, column by column."""

from collections import Counter
from collections.abc import Iterable, Iterator
from itertools import accumulate, chain, groupby

from refmine.documents.lists.headings import opens_list
from refmine.documents.pdf.words import Fragment

Row = list[Fragment]

# In ems. Labels, years and table cells beside a text are narrower than a column of it.
_NARROWEST_COLUMN = 9
_MAX_DEPTH = 4
_GUTTERS_TRIED = 8


def rows_of(fragments: Iterable[Fragment]) -> list[Row]:
    """Runs that share a baseline, from top to bottom and left to right."""
    rows: list[Row] = []
    anchor = None
    for fragment in sorted(fragments, key=lambda fragment: fragment.baseline):
        if anchor and fragment.baseline - anchor.baseline < 0.5 * max(fragment.size, anchor.size):
            rows[-1].append(fragment)
            anchor = max(anchor, fragment, key=lambda fragment: len(fragment.text))
        else:
            rows.append([anchor := fragment])
    return [sorted(row, key=lambda fragment: fragment.left) for row in rows]


def columns_of(fragments: list[Fragment], depth: int = 0) -> Iterator[list[Row]]:
    """The rows of each column. Text that crosses a gutter parts the columns above and below it."""
    rows = rows_of(fragments)
    gutter = _gutter(rows) if depth < _MAX_DEPTH else None
    if gutter is None:
        yield rows
        return
    bands = _bands(rows, gutter)
    for is_parted, group in groupby(bands, lambda band: _strength(band, gutter) > 0):
        if not is_parted:
            yield from columns_of(
                [fragment for band in group for row in band for fragment in row], depth + 1
            )
            continue
        for storey in chain.from_iterable(_storeys(band, gutter) for band in group):
            for side in _sides(storey, gutter):
                if side:
                    yield from columns_of(side, depth + 1)


def _gutter(rows: list[Row]) -> float | None:
    """The left edge of the best supported second column."""
    fragments = list(chain.from_iterable(rows))
    margin = min((fragment.left for fragment in fragments), default=0)
    edges = Counter(
        int(fragment.left) - 2
        for fragment in fragments
        if fragment.left - margin > _NARROWEST_COLUMN * min(fragment.size, 10)
    )
    scored = [
        (sum(_strength(band, edge) for band in _bands(rows, edge)), -edge)
        for edge, _ in edges.most_common(_GUTTERS_TRIED)
    ]
    strength, edge = max(scored, default=(0, 0))
    return -edge if strength else None


def _bands(rows: list[Row], gutter: float) -> list[list[Row]]:
    return [list(band) for _, band in groupby(rows, lambda row: _crosses(row, gutter))]


def _crosses(row: Row, gutter: float) -> bool:
    return any(fragment.left < gutter < fragment.right - 1 for fragment in row)


def _strength(band: list[Row], gutter: float) -> int:
    """How many lines of text stand on both sides of the gutter; 0 if it is not one."""
    if len(band) < 2 or _crosses(band[0], gutter):
        return 0
    left, right = _sides(band, gutter)
    wide_left, wide_right = (sum(map(_is_wide, side)) for side in (left, right))
    if min(wide_left, wide_right) > 2:
        return wide_left + wide_right
    # A last column may hold one short line. Unlike a line's far end, it is drawn after the first.
    is_later = (
        left
        and right
        and min(fragment.order for fragment in right) > max(fragment.order for fragment in left)
    )
    starts_level = band[0][-1].left >= gutter or (wide_right and band[1][-1].left >= gutter)
    return wide_left + wide_right if is_later and wide_left > 1 and starts_level else 0


def _sides(rows: list[Row], gutter: float) -> tuple[list[Fragment], list[Fragment]]:
    fragments = list(chain.from_iterable(rows))
    return [fragment for fragment in fragments if fragment.left < gutter], [
        fragment for fragment in fragments if fragment.left >= gutter
    ]


def _is_wide(fragment: Fragment) -> bool:
    return fragment.right - fragment.left > _NARROWEST_COLUMN * fragment.size


def _storeys(band: list[Row], gutter: float) -> Iterator[list[Row]]:
    """Cut where both columns end and start again lower down, as before a list's heading."""
    rights = ([fragment.order for fragment in row if fragment.left >= gutter] for row in band)
    last_right = list(accumulate((max(orders, default=-1) for orders in rights), max))
    left, right = _sides(band, gutter)
    on_left = {fragment.order for fragment in left}
    is_drawn_across = sum(fragment.order - 1 in on_left for fragment in right) > len(right) / 2
    start = 0
    for index in range(1, len(band)):
        above, row = band[index - 1][0], band[index]
        if row[0].baseline - above.baseline < 2 * above.size or row[0].left >= gutter:
            continue
        is_drawn_later = not is_drawn_across and 0 <= last_right[index - 1] < row[0].order
        is_lone_heading = len(row) == 1 and opens_list(row[0].text)
        goes_on = right[-1].baseline > row[0].baseline
        if is_drawn_later or (is_lone_heading and goes_on and _is_clear(band, index, gutter)):
            yield band[start:index]
            start = index
    yield band[start:]


def _is_clear(band: list[Row], index: int, gutter: float) -> bool:
    """Whether the right column is blank for some lines beside this row."""
    heading = band[index][0]
    near = _sides(band[max(index - 3, 0) : index + 3], gutter)[1]
    return all(
        not -2.5 < (fragment.baseline - heading.baseline) / heading.size < 1 for fragment in near
    )
