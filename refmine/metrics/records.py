"""Whether a CSL record needs correction: its fields, its people and its type."""

from collections.abc import Iterable

from refmine.metrics.values import FIELDS, Gold, essence, joins_names, plain_words, wrong_fields
from refmine.reference import CslItem, Reference

#: From this confidence up, the site treats a reference as needing no correction.
SURE = 0.9

_SURNAME_PARTS = ("dropping-particle", "non-dropping-particle", "family", "literal")
_SUFFIXES = frozenset({"jr", "sr", "junior", "filho", "neto", "netto", "sobrinho"})
_DITTO_WORDS = frozenset({"id", "idem", "ibid", "ibidem", "ders", "dies"})


def wrong_parts(gold: Gold, item: CslItem) -> list[str]:
    """Any of the fields but `author`, then `people` and `type`."""
    wrong = [name for name in wrong_fields(gold, record_values(item)) if name != "author"]
    wrong += [] if _has_the_people(gold, item) else ["people"]
    wrong += ["type"] if gold.types and item.get("type") not in gold.types else []
    return [part for part in wrong if part not in gold.doubtful | gold.unjudged]


def record_scores(pairs: Iterable[tuple[Gold, Reference]]) -> dict[str, float | None]:
    """The share of records that are right, the share that are sure, and the first among those."""
    outcomes = [
        ((found.confidence or 0.0) >= SURE, not wrong_parts(gold, found.csl or {}))
        for gold, found in pairs
    ]
    return {
        "records_right": _share([is_right for _, is_right in outcomes]),
        "records_sure": _share([is_sure for is_sure, _ in outcomes]),
        "records_right_if_sure": _share([is_right for is_sure, is_right in outcomes if is_sure]),
    }


def record_values(item: CslItem) -> dict[str, str]:
    values = {name: str(item[name]) for name in FIELDS[1:] if name in item}
    if dates := item.get("issued", {}).get("date-parts"):
        values["year"] = str(dates[0][0])
    return values | {"author": " ".join(str(v) for name in _people(item) for v in name.values())}


def surnames_in(item: CslItem) -> tuple[str, ...]:
    return tuple(" ".join(name.get(part, "") for part in _SURNAME_PARTS) for name in _people(item))


def _people(item: CslItem) -> list[dict[str, str]]:
    return item.get("author") or item.get("editor") or []


def _has_the_people(gold: Gold, item: CslItem) -> bool:
    if gold.surnames:
        return list(map(_surname, gold.surnames)) == list(map(_surname, surnames_in(item)))
    if gold.people is not None:
        return gold.people == len(item.get("author", ()))
    names = gold.fields.get("author", "")
    if "author" in gold.unjudged or _is_ditto(names, gold.reference.text):
        return True
    return _letters(names) == _letters(record_values(item)["author"])


def _is_ditto(names: str, text: str) -> bool:
    if letters := essence("author", names):
        return letters in _DITTO_WORDS
    return not text.lstrip("0123456789.()[] ")[:1].isalpha()


def _surname(name: str) -> str:
    return "".join(word for word in plain_words(name) if word not in _SUFFIXES)


def _letters(names: str) -> list[str]:
    """In no order, since a record turns names round, and without what may be initials."""
    return sorted("".join(w for w in plain_words(names) if len(w) > 3 and not joins_names(w)))


def _share(flags: list[bool]) -> float | None:
    return sum(flags) / len(flags) if flags else None
