"""Large words stamped level across a page. Slanted ones never become fragments."""

from collections import Counter

from refmine.documents.pdf.words import Fragment

_TIMES_LARGER = 2.2


def without_watermarks(pages: list[list[Fragment]]) -> list[list[Fragment]]:
    """A title is large too, but it is printed once, and over no other text."""
    large = [_large(page) for page in pages]
    repeats = Counter(_stamp(fragment) for page in large for fragment in page)
    kept = []
    for page, candidates in zip(pages, large, strict=True):
        marks = {
            fragment.order
            for fragment in candidates
            if repeats[_stamp(fragment)] > len(pages) / 2 > 0.5 or _covers(fragment, page)
        }
        kept.append([each for each in page if each.order not in marks] if marks else page)
    return kept


def _large(page: list[Fragment]) -> list[Fragment]:
    least = _TIMES_LARGER * sorted(each.size for each in page)[(len(page) - 1) // 2] if page else 0
    return [each for each in page if each.size > max(least, 20) and len(each.text) > 3][:20]


def _stamp(fragment: Fragment) -> tuple[str, int, int]:
    return fragment.text, round(fragment.left), round(fragment.baseline)


def _covers(mark: Fragment, page: list[Fragment]) -> bool:
    return any(
        other.size < mark.size / 2
        and -0.6 * mark.size < other.baseline - mark.baseline < 0.6 * other.size
        and min(mark.right, other.right) - max(mark.left, other.left) > mark.size
        for other in page
    )
