"""Authors, editors and translators, and the dash that repeats the last entry's authors."""

import re

from refmine.records.fields import Fields, Stretch
from refmine.records.names import EDITOR_ROLES, ends_in_others, general_names, split_names
from refmine.records.names.person import CslName, person
from refmine.records.names.words import WORD, Word, read_word
from refmine.records.pointers import pointer_in
from refmine.reference import CslItem, Reference

# Each `——— and X` adds a name, so a long run of them would otherwise grow without bound.
_MAX_REPEATED = 1000
_DITTO_WORDS = r"(?i:[ií]dem|ibid(?:em)?)\b\.?|(?:Id|ID|[Dd]ers|[Dd]ies|Ead)(?:\.|$)"
# One dash before a name is a bullet; before punctuation or a year it is a ditto.
_DITTO = rf"(?:[-_‐-―−─⸺⸻] ?){{2,}}+|[⸺⸻]|[-_‐-―−](?= ?(?:[.,;:(&]|\d{{4}}|$))|{_DITTO_WORDS}"
_DITTO_VALUE = re.compile(_DITTO)
_DITTO_OPENING = re.compile(rf"\s*+(?:\[\d+\]|\d++[.)]?)?\s*+(?:{_DITTO})")
_LONGEST_ET_AL = 12
_ACRONYM = re.compile(r"[A-Z]{2,5}")
_ENDS_IN_INITIAL = re.compile(r"\b[^\W\d]$")
_EDITOR_MARK = re.compile(rf"\.?[ ,]*[(\[](?:{EDITOR_ROLES})\b|\.?,? (?:{EDITOR_ROLES})\.", re.I)
_ENDS_AS_EDITORS = re.compile(rf"[(\[](?:{EDITOR_ROLES})\b[.)\]]*$", re.IGNORECASE)


def may_repeat_authors(text: str) -> bool:
    """True where a reference's record may depend on the entry before it."""
    return bool(_DITTO_OPENING.match(text))


def add_people(item: CslItem, fields: Fields, previous: Reference | None) -> None:
    is_ditto = may_repeat_authors(fields.text)
    for role in ("author", "editor", "translator"):
        for stretch in fields.stretches.get(role, ()):
            value = fields.cleaned(fields.text[stretch[0] : stretch[1]]).strip()
            variable = "editor" if role == "author" and _are_editors(fields, stretch) else role
            names = []
            if is_ditto and (ditto := _DITTO_VALUE.match(value)):
                names, value, is_ditto = _last_authors(previous), f",{value[ditto.end() :]}", False
                if names and previous and (previous.csl or {}).get("custom", {}).get("et-al"):
                    _mark_as_cut_short(item, variable)
            stop_follows = fields.text.startswith(".", stretch[1])
            names += _marked_names(fields, stretch) or split_names(value, stop_follows=stop_follows)
            if names and " " not in value and "literal" in names[0] and _is_short_form(fields):
                names = general_names(value, is_partial=True)
            if names:
                item.setdefault(variable, []).extend(names)
                if ends_in_others(value + fields.after(stretch)[:_LONGEST_ET_AL]):
                    _mark_as_cut_short(item, variable)
    if is_ditto and (names := _last_authors(previous)):
        item["author"] = names + item.get("author", [])


def _is_short_form(fields: Fields) -> bool:
    """Before `op. cit.` a lone word is a surname, where elsewhere it names an organisation."""
    return bool(pointer_in(Reference(fields.text))) and not _ACRONYM.fullmatch(
        fields.first("author")
    )


def _mark_as_cut_short(item: CslItem, role: str) -> None:
    """CSL has no word for `et al.`, and a name in its place would count as a person."""
    roles = item.setdefault("custom", {}).setdefault("et-al", [])
    roles += [role] if role not in roles else []


def _marked_names(fields: Fields, stretch: Stretch) -> list[CslName]:
    """The names in this stretch as the segmenter parted them, if it did."""
    names = []
    for family, given in fields.names:
        if family[0] < stretch[1] and family[1] > stretch[0]:
            if not (surnames := _words(fields, family)):
                return []
            names.append(person(surnames, _words(fields, given) if given else ()))
    return names


def _words(fields: Fields, stretch: Stretch) -> list[Word]:
    value = fields.cleaned(fields.text[stretch[0] : stretch[1]]).strip(" ,;:&()")
    # The delimiter may have taken the stop of a last initial.
    if fields.text.startswith(".", stretch[1]) and _ENDS_IN_INITIAL.search(fields.text, *stretch):
        value += "." if "." in value or fields.text.endswith(", ", 0, stretch[0]) else ""
    return [read_word(word) for word in WORD.findall(value) if any(map(str.isalpha, word))]


def _are_editors(fields: Fields, stretch: Stretch) -> bool:
    if "editor" in fields.stretches:
        return False
    start, end = stretch
    return bool(
        _EDITOR_MARK.match(fields.after(stretch))
        or _ENDS_AS_EDITORS.search(fields.text, max(start, end - 20), end)
    )


def _last_authors(previous: Reference | None) -> list[dict[str, str]]:
    item = (previous.csl if previous else None) or {}
    names = item.get("author") or item.get("editor")
    if not isinstance(names, list):
        return []
    return [dict(name) for name in names[:_MAX_REPEATED] if isinstance(name, dict)]
