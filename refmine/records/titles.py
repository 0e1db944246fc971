"""The fields that hold words: titles, publisher, place, series and genre."""

import re

from refmine.records.cleaning import trim, with_opening
from refmine.records.fields import Fields
from refmine.reference import CslItem

_VARIABLES = {
    "title": "title",
    "container-title": "container-title",
    "publisher": "publisher",
    "location": "publisher-place",
    "series": "collection-title",
    "genre": "genre",
}
_MEDIUM = re.compile(
    r"[ .]?[\[［](?:[A-Z]{1,2}(?:/[A-Z]{2})?|(?i:(?:\w+ ){0,3}internet|on-?line|en l[ií]nea"
    r"|en ligne|em linha|recurso el\w+|электронный ресурс|текст))[\]］]?$"
)
_LEADING_IN = re.compile(r"^(?:(?:[IiEe]n|IN|[Ee]m|[Dd]ans) ?: ?|[Ii]n (?=Proc))")
_UNKNOWN = re.compile(r"\[?s\. ?[lned]\.?(?: ?[:,] ?s\. ?[ne]\.?)?\]?", re.IGNORECASE)
_SERIES_WORDS = ("Coll. ", "coll. ", "Colección ", "Coleção ", "Serie ", "Série ")
_SERIES_NUMBER = re.compile(r"(.*?\w)[,;:.]? (?:(?:n[or]?|v|vol|bd|band)\.? ?|n[º°] ?)?(\d+)", re.I)
_INITIALISM = re.compile(
    r"(?:\b[A-Z]\. ?[A-Z]|\b(?:Inc|Ltda?|Co|Cia|Corp|Jr|Univ|Ed|etc|al|spp?))$"
)
# Whole words, and the letters of a journal's sections, that end abbreviated titles.
_WHOLE_WORD = re.compile(r"(?:[aeosy]|ing|tion|ment|th|[Cc]ancer|Brain|Cell|Food|\b[A-FI]+|\W|\d)$")
_ABBREVIATED_TOO = re.compile(r"\b(?:Res|Phys|Syst|Bras|Trans|Anal|Math|Geophys|Astrophys|Dis)$")
_THESIS_KIND = (
    r"((?:Tes(?:is|e) d|Disserta\w+ de|(?:Doctoral|Master['’]s|PhD) (?:thes|diss))[^,\])]{0,40})"
)
_THESIS_AFTER_TITLE = re.compile(rf" [\[(]{_THESIS_KIND}(?:, ([^\])]{{1,200}}))?[\])]$")
_THESIS_ALONE = re.compile(rf"{_THESIS_KIND}, (.+)")
_AGENCIES = re.compile(
    r"(?:(?:Minist[eé]rio|Secretar[ií]a|Presid[eê]ncia|Congress?o Nacional|Senado|Casa Civil"
    r"|Conse(?:lho|jo) Nacional|Departamento|Coordenação|Ag[eê]ncia Nacional)\b[^.:]{0,100}\. )+"
    r"(?=.)"
)
_JOURNAL_CITIES = re.split(
    r",\s+",
    """Belém, Belo Horizonte, Brasília, Campinas, Curitiba, Florianópolis, Fortaleza, Goiânia,
    João Pessoa, Lavras, Londrina, Manaus, Marília, Maringá, Natal, Niterói, Pelotas, Piracicaba,
    Porto Alegre, Recife, Ribeirão Preto, Rio de Janeiro, Salvador, Santa Maria, São Carlos,
    São Paulo, Uberlândia, Viçosa, Vitória, Lisboa, Coimbra""",
)


def add_titles(item: CslItem, fields: Fields) -> None:
    for label, stretches in fields.stretches.items():
        if variable := _VARIABLES.get(label):
            start, end = stretches[0]
            value = fields.first(label)
            if start and fields.text[start - 1] != " ":
                value = with_opening(value, fields.text[start - 1])
            value = trim(value)
            if "[" in value or "［" in value:
                value = _MEDIUM.sub("", value)
            value = _with_own_stop(value, label, fields.text[end : end + 2])
            if value and not (value[0] in "[sS" and _UNKNOWN.fullmatch(value)):
                item[variable] = value
    if "genre" not in item and "container-title" not in item:
        _split_thesis_statement(item)
    if item.get("publisher", "").startswith(_SERIES_WORDS) and "collection-title" not in item:
        item["collection-title"] = item.pop("publisher")
    if ":" in item.get("publisher", "") and "publisher-place" not in item:
        _split_place(item)
    if container := item.get("container-title"):
        item["container-title"] = _LEADING_IN.sub("", container) or container
        if "," in container and "volume" in fields.stretches and "publisher-place" not in item:
            _split_journal_city(item)
    if "author" in item and "literal" in item["author"][-1] and "title" in item:
        _move_agencies_to_author(item)
    if "collection-title" in item and (match := _SERIES_NUMBER.fullmatch(item["collection-title"])):
        item["collection-title"], item["collection-number"] = match.groups()


def _with_own_stop(value: str, label: str, following: str) -> str:
    """End with a full stop only where it is an abbreviation's, be it in the span or after it."""
    if value.endswith(".") and not value.endswith(".."):
        value, following = value[:-1], "." + following
    if not following.startswith("."):
        return value
    if _INITIALISM.search(value[-6:]):
        return value + "."
    if label == "container-title" and "." in value:
        ending = value[-12:]
        is_short = _ABBREVIATED_TOO.search(ending) or not _WHOLE_WORD.search(ending)
        if following[1:2] == "," or (is_short and value.count(".") * 3 >= value.count(" ")):
            return value + "."
    return value


def _split_thesis_statement(item: CslItem) -> None:
    """APA's `[Tesis de grado, Universidad del Sur]`, swallowed by the title or the publisher."""
    if match := _THESIS_AFTER_TITLE.search(item.get("title", "")):
        item["title"] = match.string[: match.start()]
    elif not (match := _THESIS_ALONE.match(item.get("publisher", ""))):
        return
    item["genre"] = match[1]
    if match[2]:
        item["publisher"] = match[2]


def _split_journal_city(item: CslItem) -> None:
    """ABNT puts a journal's city between its name and its volume."""
    name, _, city = item["container-title"].rpartition(", ")
    if name and city in _JOURNAL_CITIES:
        item["container-title"], item["publisher-place"] = name, city


def _move_agencies_to_author(item: CslItem) -> None:
    """In `BRASIL. Ministério da Saúde. Title` the ministry is part of the author."""
    if match := _AGENCIES.match(item["title"]):
        item["author"][-1] = {"literal": f"{item['author'][-1]['literal']}. {match[0][:-2]}"}
        item["title"] = item["title"][match.end() :]


def _split_place(item: CslItem) -> None:
    place, _, publisher = (part.strip() for part in item["publisher"].partition(":"))
    if place and publisher and place.count(" ") < 3 and not place.isupper():
        item["publisher-place"], item["publisher"] = place, publisher
