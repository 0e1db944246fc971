"""The weight of evidence that two records are of one work, as the logarithm of its odds.

Each field adds what its agreement or disagreement is worth, and one that either record lacks adds
nothing, as in Fellegi and Sunter's record linkage. The weights were set by judgement.
"""

from rapidfuzz import fuzz

from refmine.works import titles, venues
from refmine.works.profiles import Form, Profile, letters_of

CERTAIN = 20.0
_PRIOR = -7.0
#: Title and authors say no more than this together, since every version of a work shares them.
_SAME_TEXT = 4.5
_PUBLISHED = {Form.ARTICLE, Form.PAPER, Form.CHAPTER}


def evidence(one: Profile, other: Profile) -> float:
    if one.doi and one.doi == other.doi:
        return CERTAIN
    if not (one.title or one.page) and one.text == other.text and len(one.text) >= 15:
        return _SAME_TEXT
    text = min(_PRIOR + _title(one, other) + _authors(one, other), _SAME_TEXT)
    return text + _place(one, other) + _year(one, other) + _version(one, other)


def _title(one: Profile, other: Profile) -> float:
    if not (one.title and other.title):
        titled, bare = (one, other) if one.title else (other, one)
        letters = letters_of(titled.title)
        return 8 if len(letters) >= 20 and letters in bare.text else -0.5
    if titles.is_generic(one.title) and titles.is_generic(other.title):
        are_apart = any(
            first and second and first != second
            for first, second in ((one.issue, other.issue), (one.page, other.page))
        )
        return 1.5 if fuzz.ratio(one.title, other.title) > 85 and not are_apart else -9
    found = titles.likeness(one, other)
    worth = 5.5 + min(found.length, 65) / 10
    if not found.is_whole:
        worth -= 8 if titles.is_generic(min(one.title, other.title, key=len)) else 3
    loss = (100 - found.ratio) * 0.12 + 2.5 * found.more + 2 * found.fewer
    # A title may be misquoted or translated, which volume and pages can still outweigh.
    weight = max(worth - loss, -1.5 if found.ratio >= 65 else -4)
    return -12 if found.ratio >= 65 and titles.are_other_parts(one.title, other.title) else weight


def _authors(one: Profile, other: Profile) -> float:
    if not (one.authors and other.authors):
        return 0
    if one.authors == other.authors:
        return 4 if one.authors[1:] else 3.5
    few, many = sorted((one, other), key=lambda each: len(each.authors))
    share = sum(_is_named(name, many) for name in few.authors) / len(few.authors)
    if is_same_name(one.authors[0], other.authors[0]):
        return 1.5 + 2 * share if share > 0.5 else 1
    if _is_named(many.authors[0], few):
        return 1 + 2 * share
    return 3 * share - 1.5 if share else -7


def _is_named(name: str, profile: Profile) -> bool:
    if any(is_same_name(name, each) for each in profile.authors):
        return True
    return (
        len(name) > 3
        and letters_of(name)
        in profile.text[:150].partition(letters_of(profile.title)[:12] or " ")[0]
    )


def is_same_name(one: str, other: str) -> bool:
    """Of two surnames, styles keep either or both."""
    if one == other or fuzz.ratio(one, other) >= 80:
        return True
    shared = set(one.split()).intersection(other.split()) - titles.STOP_WORDS
    return any(len(word) > 1 for word in shared) or any(
        short == "".join(word[0] for word in name.split() if word not in titles.STOP_WORDS)
        for short, name in ((one, other), (other, one))
        if len(short) > 2
    )


def _year(one: Profile, other: Profile) -> float:
    if not (one.year and other.year):
        return 0
    gap = abs(one.year - other.year)
    if gap and Form.BOOK in (one.form, other.form) and not (one.venue or other.venue):
        return -2 if one.edition and one.edition == other.edition else -6
    return 1 if gap == 0 else -2 if gap == 1 else -4.5


def _place(one: Profile, other: Profile) -> float:
    """Where they came out: the journal or meeting, the volume and the pages."""
    weight = 0.0
    if one.venue and other.venue:
        alike = venues.likeness(one.venue, other.venue)
        weight += 1.5 if alike > 0.7 else 0 if alike >= 0.5 else -1.5
    if one.volume and other.volume:
        are_articles = one.form is other.form is Form.ARTICLE
        weight += 1.5 if one.volume == other.volume else -3 if are_articles else -1
        if one.issue and other.issue and one.issue != other.issue:
            weight -= 1
    if one.page and other.page:
        weight += _pages(one, other)
    return weight


def _pages(one: Profile, other: Profile) -> float:
    # Papers that are paged apart all start at 1.
    is_telling = "1" not in (one.page, other.page)
    has_ends = one.last_page and other.last_page
    if one.page == other.page:
        if not is_telling:
            return 1 if has_ends and one.last_page == other.last_page else 0
        return 4.5 if has_ends and one.last_page == other.last_page else 3
    if has_ends and one.last_page == other.last_page:
        return 1
    for whole, part in ((one, other), (other, one)):
        is_inside = int(whole.page) <= int(part.page) <= int(whole.last_page or 0)
        if (is_inside and not part.last_page) or whole.page + whole.last_page == part.page:
            return 0.5
    return -1 if not is_telling else -4 if has_ends else -2


def _version(one: Profile, other: Profile) -> float:
    """What parts two editions, or a paper and the article that it became."""
    weight = 0.0
    if one.doi and other.doi and not (one.doi in other.doi or other.doi in one.doi):
        weight -= 12
    if one.edition != other.edition:
        weight -= 14 if one.edition and other.edition else 1
    if one.number and other.number and not (one.venue or other.venue):
        is_same = one.number in other.number or other.number in one.number
        weight += 3 if is_same else -7
    forms = {one.form, other.form}
    if forms == {Form.BOOK} and one.volume and other.volume and one.volume != other.volume:
        weight -= 8
    if len(forms) == 1 or Form.UNKNOWN in forms:
        return weight
    if forms <= _PUBLISHED:
        is_elsewhere = one.venue and other.venue and venues.likeness(one.venue, other.venue) <= 0.7
        return weight - (0 if Form.ARTICLE not in forms else 6 if is_elsewhere else 1.5)
    if Form.THESIS in forms:
        return weight - (6 if forms & _PUBLISHED else 2)
    # A paper that names only its publisher is taken for a book.
    return weight - (0 if not forms & _PUBLISHED else 1.5 if Form.BOOK in forms else 3)
