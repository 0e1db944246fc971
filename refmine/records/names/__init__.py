"""A list of names, in any common form, to CSL names."""

import re

from refmine.records.names.joining import Entry, join_pieces
from refmine.records.names.order import in_one_manner
from refmine.records.names.person import CslName
from refmine.records.names.pieces import organisation, read_piece, split_run
from refmine.records.names.regular import regular_names

EDITOR_ROLES = (
    r"[eé]ds?|edit(?:ors?|ora?e?s|ora)|orgs?|organizador\w*|coords?|coordi?e?nador\w*|comps?"
    r"|compilador\w*|dirs?|hrsg|hgg?|hgs|a cura di|ред"
)
_ROLE = re.compile(
    rf"[(\[](?i:{EDITOR_ROLES}|trads?|trans|übers)\b\.?(?:[)\]]|$)"
    rf"|(?<=[ ,])(?:{EDITOR_ROLES}|Eds?\.|Hrsg|Orgs?\.)\.?$"
    r"|^(?i:in:|en:|(?:edited |translated )?by |trad(?:\.|ução|ucción)(?: de)? |под ред\.)"
)
_OTHERS = re.compile(
    r"(?<![^\W\d])(?:(?:et|ET|Et)\.? ?(?:al|AL|Al)(?:ii|li|\.|\b)|& al\b|(?:e|y|et|&) col+s?\b"
    r"|and others|y otr[oa]s|e outros|u\. ?a\b|и др\b)\.?|等$|\.\.\.|…|\. \. \."
)
_MAY_HAVE_OTHERS = re.compile(r"[ .t][aA][lL]| col| o[tu]|u\. ?a|[…等и]|\. ?\.")
_SEPARATOR = re.compile(
    r"((?:[,;，；、/&]| (?:and|AND|y|e|et|und|u\.|и|with)(?= )|(?<=\.) [YE](?= \w\w[^,]{0,40}, \w)"
    r"|(?<=[.,]) [-–] (?=\w\w[^,]{0,40}, \w)|\.(?<=[a-zà-ÿ]{3}\.) (?=[A-Z]{3}[^,]{0,40}, \w)) ?)"
)
#: Redalyc writes a "y" after a lone author, and lists are cut short.
_DANGLING = (" y", " and", " und")
#: Taking the tags out of XML leaves `inL. Paz` and `Paz, L.andSoto, R.`.
_GLUED = re.compile(r"^[IiEe]n(?=[A-Z]\.)|^in(?=[A-Z])|(?<=[.,])(?:and|y|e|et|und)(?=[A-ZÀ-Þ]\w)")
_MAY_BE_GLUED = re.compile(r"[ndyet][A-ZÀ-Þ]")
_HONORIFIC = re.compile(
    r"^(?:(?:The )?Hon\. (?:Justice )?|(?:Prof|Dra?|Mrs?|Lic|Ing)\. |Sir )+(?=\w\S* )"
)
_DOTTED_INITIAL = re.compile(r"\b\w\.")


def split_names(text: str, *, stop_follows: bool = False) -> list[CslName]:
    """The people and organisations that a list names, without `et al.` and role words.

    With `stop_follows`, the text was cut before a full stop, which a last initial takes back.
    """
    if text.endswith(_DANGLING):
        text, stop_follows = text.rpartition(" ")[0], False
    if stop_follows and _wants_stop(text):
        text += "."
    is_partial = False
    if _MAY_HAVE_OTHERS.search(text):
        text, count = _OTHERS.subn(",", text)
        is_partial = count > 0
    return regular_names(text.rstrip(", ")) or general_names(text, is_partial=is_partial)


def ends_in_others(text: str) -> bool:
    """True where a list says that it leaves people out, as `et al.` does."""
    return bool(_MAY_HAVE_OTHERS.search(text) and _OTHERS.search(text))


def general_names(text: str, *, is_partial: bool = False) -> list[CslName]:
    """With `is_partial`, `et al.` followed, so a lone word is a surname and no organisation."""
    if honorific := _HONORIFIC.match(text):
        text = text[honorific.end() :]
    if _MAY_BE_GLUED.search(text):
        text = _GLUED.sub(_unglued, text)
    entries = _entries(_ROLE.sub(",", text))
    if len(entries) == 1 and len(entries[0][1].words) == 1 and not is_partial:
        return [organisation(entries[0][1].text)]
    return join_pieces(in_one_manner(entries))


def _unglued(word: re.Match[str]) -> str:
    return f" {word[0]} " if word.start() else ""


def _wants_stop(text: str) -> bool:
    """After `Salas, P` the stop is the initial's; after `Lund JW` it ends the list."""
    if text.endswith(("Inc", "Ltd", "Ltda")):
        return True
    if text.endswith("Jr"):
        return "." in text
    if not text[-1:].isupper() or text[-2:-1].isalpha():
        return text[-3:] in (" Th", " Ph", " Ch")
    is_inverted = text.count(",") == 1 and len(text.partition(",")[0].rpartition(" ")[2]) > 1
    is_inverted = is_inverted and not text.partition(",")[0].rpartition(" ")[2].isupper()
    return text[-3:-1] == ", " or is_inverted or bool(_DOTTED_INITIAL.search(text))


def _entries(text: str) -> list[Entry]:
    parts = _SEPARATOR.split(text)
    entries: list[Entry] = []
    separator = ""
    for index in range(0, len(parts), 2):
        separator += parts[index - 1] if index else ""
        part = parts[index].lstrip(" .:-–—•*_)]").rstrip(" :(-–[")
        if part.startswith(("and ", "y ", "e ", "et ", "und ")) and index:
            word, _, part = part.partition(" ")
            separator += word + " "
        if part.lower() != part.upper() or any(map(str.isalpha, part)):
            piece = read_piece(part)
            if len(piece.words) > 3:
                piece, *others = split_run(piece)
                entries += [(separator, piece), *(("; ", other) for other in others)]
            else:
                entries.append((separator, piece))
            separator = ""
    return entries
