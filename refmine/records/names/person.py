"""One person's CSL name, from words that are known to be the family and the given names."""

from collections.abc import Sequence

from refmine.records.names.initials import spaced_initials
from refmine.records.names.lexicon import IBERIAN_PARTICLES, PARTICLES, SUFFIXES
from refmine.records.names.words import Word, is_spanish_surname, recase

CslName = dict[str, str]


def person(family: Sequence[Word], given: Sequence[Word] = ()) -> CslName:
    if len(family) == len(given) == 1 and family[0].kind == "W" and given[0].kind in "ICW":
        return {"family": family[0].text.rstrip("."), "given": _given_text(given)}
    family, given = list(family), list(given)
    suffix = None
    if len(family) > 1 and _is_suffix(family[-1]):
        suffix = family.pop()
    elif len(given) > 1 and (given[-1].kind == "S" or given[-1].text in ("II", "JR.")):
        suffix = given.pop()
    leading = []
    while len(family) > 1 and family[0].kind == "p":
        leading.append(family.pop(0).text)
    trailing: list[str] = []
    if any(word.kind == "p" and word.text not in IBERIAN_PARTICLES for word in given[1:]):
        while len(given) > 1 and given[-1].kind == "p":
            trailing.insert(0, given.pop().text)
    name = {
        "family": _family_text(family),
        "given": _given_text(given),
        "non-dropping-particle": " ".join(leading),
        "dropping-particle": " ".join(trailing),
        "suffix": suffix_text(suffix.text) if suffix else "",
    }
    return {part: value for part, value in name.items() if value}


def suffix_text(text: str) -> str:
    bare = text.rstrip(".")
    suffix = SUFFIXES.get(bare.lower(), bare)
    return suffix + "." if text != bare and suffix in ("Jr", "Sr") else suffix


def in_natural_order(words: Sequence[Word]) -> CslName:
    """`Ana María Ruiz de Azúa`: find where the given names end."""
    last = len(words) - 1
    if last > 1 and _is_suffix(words[last]):
        last -= 1
    start = last
    while start > 1 and _is_particle(words[start - 1]):
        start -= 1
    if start > 1 and _has_two_surnames(words[start - 1], words[last], words[start]):
        start -= 1
        while start > 1 and _is_particle(words[start - 1]):
            start -= 1
    return person(words[start:], words[:start])


def _has_two_surnames(first: Word, last: Word, link: Word) -> bool:
    if first.kind == "I" or first.given == 2:
        return False
    if link.text in ("y", "i") or is_spanish_surname(first):
        return True
    return not first.given and is_spanish_surname(last)


def _is_particle(word: Word) -> bool:
    return word.kind == "p" or (
        word.text.lower() in PARTICLES and word.given != 2 and word.kind != "I"
    )


def _is_suffix(word: Word) -> bool:
    return word.text.rstrip(".").lower() in SUFFIXES


def _family_text(words: Sequence[Word]) -> str:
    text = " ".join(
        [
            recase(word.text, is_first=not index) if _is_in_capitals(word) else word.text
            for index, word in enumerate(words)
        ]
    )
    return text if words[-1].kind == "I" else text.rstrip(".")


def _given_text(words: Sequence[Word]) -> str:
    """Capitals that spell a name are recased; those that may be initials are kept."""
    if len(words) == 1 and words[0].kind in "IW":
        return spaced_initials(words[0].text)
    is_spelt = any(word.kind == "U" or (word.given and len(word.text) > 3) for word in words)
    text = " ".join(
        [
            recase(word.text, is_first=not index) if is_spelt and _spells_name(word) else word.text
            for index, word in enumerate(words)
        ]
    )
    return spaced_initials(text.rstrip(".") if words and words[-1].kind in "Up" else text)


def _is_in_capitals(word: Word) -> bool:
    return word.kind in "UC" or (word.kind == "S" and word.text.isupper())


def _spells_name(word: Word) -> bool:
    return word.kind == "U" or (word.kind == "C" and (word.given > 0 or _is_particle(word)))
