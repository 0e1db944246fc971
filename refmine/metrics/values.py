"""The measure of field values, which needs no offsets and forgives markers and punctuation."""

import re
import unicodedata
from collections import Counter
from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from refmine.reference import Label, Reference

#: The fields by which a work is identified.
FIELDS = tuple(label.value for label in tuple(Label)[:8])

_WORD = re.compile(r"[^\W\d_]+|\d+")
_NUMBER = re.compile(r"\d+")
_BETWEEN_NAMES = re.compile(
    r"and|y|e|et|und|u|al|alii|alli|cols?|eds?|editor|editors|editores|orgs?"
    r"|organizador(?:es|as?)?|coords?|comps?|dir|hrsg|hg"
)
_MARKERS = {
    "container-title": re.compile(r"in|en|em|dans"),
    "volume": re.compile(r"v|vol|volumen?|t|tom[eo]|bd|band|jg"),
    "issue": re.compile(r"n|no|nro?|num|numero|number|issue|heft|h"),
    "page": re.compile(r"pp?|pg|pags?|pages?|s"),
}
#: How many numbers a value may hold for each in the gold's, before it has run into the next field.
_NUMBERS_ALLOWED = {"volume": 1, "page": 2}


@dataclass(frozen=True, kw_only=True)
class Gold:
    """What a reference should give. docs/reference/training.md describes the file."""

    #: Its text, with the spans that are known.
    reference: Reference
    fields: Mapping[str, str]
    #: Fields on which the gold is silent, and parts of the record on which it may be wrong.
    unjudged: frozenset[str] = frozenset()
    doubtful: frozenset[str] = frozenset()
    surnames: tuple[str, ...] = ()
    #: How many authors there are, where their names are not given.
    people: int | None = None
    #: The CSL types that count as right. With none, any does.
    types: tuple[str, ...] = ()


def gold_of(reference: Reference) -> Gold:
    """A labelled reference's values. A field may be missing only where no word is unknown."""
    fields = values_of(reference)
    silent = {name for name in FIELDS if name not in fields} if reference.unknown else ()
    return Gold(reference=reference, fields=fields, unjudged=frozenset(silent))


def values_of(reference: Reference) -> dict[str, str]:
    """The first value of each field. Editors stand for the authors of a work that has none."""
    values = {name: value for name in FIELDS if (value := reference.value(Label(name)))}
    if "author" not in values and (editors := reference.value(Label.EDITOR)):
        values["author"] = editors
    return values


def wrong_fields(gold: Gold, found: Mapping[str, str]) -> list[str]:
    return [
        name
        for name in FIELDS
        if name not in gold.unjudged
        and not _agree(name, gold.fields.get(name, ""), found.get(name, ""))
    ]


def value_scores(pairs: Iterable[tuple[Gold, Reference]]) -> dict[str, float | None]:
    """The micro-averaged F1, and the share of references with no wrong field."""
    counts: Counter[str] = Counter()
    for gold, predicted in pairs:
        found = values_of(predicted)
        wrong = wrong_fields(gold, found)
        counts.update(references=1, whole=int(not wrong))
        for name in set(FIELDS) - gold.unjudged:
            stated = sum(bool(essence(name, side.get(name, ""))) for side in (gold.fields, found))
            counts.update(stated=stated, matched=0 if name in wrong else stated)
    return {
        "value_f1": counts["matched"] / counts["stated"] if counts["stated"] else None,
        "value_whole": counts["whole"] / counts["references"] if counts["references"] else None,
    }


def essence(field: str, value: str) -> str:
    """What must be equal: letters and digits, a date's year, or a number's first number."""
    words = plain_words(value)
    if field == "author":
        return "".join(word for word in words if not joins_names(word))
    if field == "year":
        return next((word for word in words if len(word) == 4 and word.isdigit()), "")
    while field in _MARKERS and len(words) > 1 and _MARKERS[field].fullmatch(words[0]):
        del words[0]
    if field not in ("volume", "issue", "page"):
        return "".join(words)
    number = next((word for word in words if word.isdigit()), None)
    return "".join(words[:1]) if number is None else number.lstrip("0") or "0"


def plain_words(value: str) -> list[str]:
    letters = unicodedata.normalize("NFKD", value.replace("\xad", "")).casefold()
    return _WORD.findall("".join(c for c in letters if not unicodedata.combining(c)))


def joins_names(word: str) -> bool:
    return bool(_BETWEEN_NAMES.fullmatch(word))


def _agree(field: str, wanted: str, found: str) -> bool:
    allowed = _NUMBERS_ALLOWED.get(field, 0) * max(len(_NUMBER.findall(wanted)), 1)
    if allowed and len(_NUMBER.findall(found)) > allowed:
        return False
    return essence(field, wanted) == essence(field, found)
