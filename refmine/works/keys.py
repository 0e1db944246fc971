"""What records of one work are likely to share exactly, so that only they are compared.

A site stores the keys of its catalogues: to change one, have those files imported again.
"""

from zlib import crc32

from refmine.works.profiles import Profile, letters_of, words_of

#: The kinds of key that `keys_of` gives.
KINDS = 8
_STRETCH = 18
_MOST_WORDS = 60


def keys_of(profile: Profile) -> list[int]:
    """One of each kind, and 0 where the record lacks what it is made of."""
    title, year = letters_of(profile.title), profile.year
    surname = profile.authors[0].rpartition(" ")[2][:6] if profile.authors else ""
    longest = max(profile.title.split(), key=len, default="")[:8]
    texts = (
        profile.doi,
        title or profile.text,
        title[:_STRETCH],
        len(title) > _STRETCH and title[-_STRETCH:],
        surname and title and f"{surname} {title[:5]}",
        surname and longest and f"{surname} {longest}",
        surname and year and f"{surname} {year}",
        profile.page and (profile.volume or year) and f"{profile.volume or year} {profile.page}",
    )
    return [_key(kind, text) if text else 0 for kind, text in enumerate(texts)]


def probes_of(profile: Profile, text: str) -> set[int]:
    """Its keys, and those of a title that would start at any word of the reference."""
    found, start = set(keys_of(profile)), 0
    for word in words_of(text).split()[:_MOST_WORDS]:
        found.add(_key(2, profile.text[start : start + _STRETCH]))
        start += len(word)
    if profile.head:
        found.add(_key(1, letters_of(profile.head)))
    return found - {0}


def _key(kind: int, text: str) -> int:
    return crc32(text.encode(errors="replace"), kind + 1) >> 1
