"""Which CSL type a reference is."""

import re

from refmine.records.fields import Fields
from refmine.reference import CslItem

# GB/T 7714 states the type in brackets after the title.
_CODE = re.compile(r"[\[［]([JMCDRNPS]|EB|DB|DS|CP)(?:/[A-Z]{2})?[\]］](?=[.．。/]|$)")
_CODES = {
    "J": "article-journal",
    "M": "book",
    "C": "paper-conference",
    "D": "thesis",
    "R": "report",
    "N": "article-newspaper",
    "P": "patent",
    "S": "standard",
    "EB": "webpage",
    "DB": "dataset",
    "DS": "dataset",
    "CP": "software",
}
_THESIS = (
    r"thes[ie]s|tesis|tesina|tese|thèse|tesi|dissert\w+|diss|disertaci\w+|ph\.? ?d|mestrado"
    r"|doutorado|maestría|doctora[dlt]\w*|monografia|mémoire|habilitation\w*|дис\w*|автореф\w*"
    r"|trabajo (?:final |(?:de )?fin )?de (?:grado|titulación|graduación|m[aá]ster)"
    r"|trabalho de conclusão|(?:diplom|magister|master|bachelor|doktor)arbeit"
)
_GENRES = re.compile(
    rf"\b(?:(?P<thesis>{_THESIS})"
    r"|(?P<patent>patente?|brevet|патент)"
    r"|(?P<report>report|tech\.? rep|informe|reporte|relatório|rapport|\w*bericht|memo(?:randum)?"
    r"|(?:working|discussion) papers?|documentos? de (?:trabajo|trabalho)|texto para discussão"
    r"|(?:boletim|circular|comunicado|nota) técnic[ao]|arbeitspapier)"
    r"|(?P<dataset>data ?set|conjunto de da[td]os|base de da[td]os)"
    r"|(?P<software>software|computer program|r package|programa de computador)"
    r"|(?P<motion_picture>v[ií]deo|motion picture|film|filme|película)"
    r"|(?P<post>blog)"
    r"|(?P<speech>ponencia|(?:paper|poster) presented|vortrag|trabalho apresentado)"
    r"|(?P<manuscript>manuscri\w+|unpublished|mimeo|inédito)"
    r"|(?P<article>preprint))\b"
)
_GENRE_TYPES = {"post": "post-weblog", "speech": "paper-conference"}
_THESIS_STATEMENT = re.compile(rf"(?:[(\[]|[a-zà-ÿ\d][.,] )(?:{_THESIS})\b")
_LAW = re.compile(
    r"(?:ley|lei|loi|legge|decreto|décret|resolu[cç](?:ión|ão)|portaria|acuerdo|ordenanza|reglamento"
    r"|real decreto|medida provisória|instrução normativa|public law|regulation|directiv[ea])\b"
    r"[^\d]{0,32}\d|constitu(?:ción|ição) (?:pol|d[ae] (?:la )?(?:rep|nac)|federal|nacional|\()"
    r"|ley (?:general|orgánica|federal)|código (?:civil|penal)"
)
_RULING = re.compile(
    r"(?:sentencia|acórdão|súmula|amparo|habeas corpus|apelação"
    r"|ação direta de inconstitucionalidade"
    r"|recurso (?:especial|extraordinário|de casación))\b[^\d]{0,16}\d|caso .{1,80} vs\. "
)
_GAZETTE = re.compile(r"di[aá]rio oficial|(?:boletín|gaceta|registro) oficial|journal officiel")
_MEETING = re.compile(
    r"\b(?:proc\b|proceedings|conf\b|confer[eê]n[cz]|congr[eè]s|s[iy]mp(?:[oó]s|\b)|workshop|anais"
    r"|act[ae]s\b|memorias|encontro|encuentro|jornadas|semin[aá]rio|col+[oó]qu|meeting|reuni[aãó]"
    r"|tagung|atti\b|конференц)"
)
_LEARNED_SOCIETY = re.compile(r"acad|\bsoc|ieee$|instit|assoc|clin")
_NEWSPAPER = re.compile(
    r"(?:the |el |la |le |o |die )?(?:new york times|guardian|washington post|país|tiempo|mundo"
    r"|espectador|nación|jornada|universal|mercurio|comercio|clarín|monde|figaro|globo|zeit"
    r"|folha de s.*|estado de s.*|diario .*|.*zeitung)"
)
_JOURNAL = re.compile(
    r"\b(?:journal|revista|revue|rivista|review|zeitschrift|cuadernos|cadernos)\b"
)
_IN = re.compile(r"\b(?:[IiEe]n|IN|[Ee]m|[Dd]ans)\b(?! l[ií])")


def item_type(item: CslItem, fields: Fields, notes: list[str]) -> str:
    text = fields.text
    if ("[" in text or "［" in text) and (code := _CODE.search(text)):
        is_part = code[1] == "M" and "container-title" in item
        return "chapter" if is_part else _CODES[code[1]]
    container = item.get("container-title", "").lower()
    is_numbered = "volume" in item or "issue" in item
    if not _is_by_people(item) and _RULING.match(item.get("title", "").lower()):
        return "legal_case"
    if _is_law(item, container, is_numbered):
        return "legislation"
    if "archive" in item and (not container or "arxiv" in container or container == "corr"):
        return "article"
    if not (container and is_numbered) and (stated := _stated_type(item, fields, notes)):
        return stated
    if container:
        return _type_of_part(item, fields, container, is_numbered)
    if "publisher" in item or "ISBN" in item or "edition" in item:
        is_site = "URL" in item and not item.keys() & {"publisher-place", "ISBN", "edition"}
        return "webpage" if is_site and "accessed" in item else "book"
    if "volume" in item and "page" in item:
        return "article-journal"
    if item.keys() & {"publisher-place", "number-of-pages", "editor", "collection-title"}:
        return "book"
    return "webpage" if "URL" in item else "document"


def _is_by_people(item: CslItem) -> bool:
    return any("literal" not in name for name in item.get("author", ())[:1])


def _is_law(item: CslItem, container: str, is_numbered: bool) -> bool:
    if "ficial" in container and _GAZETTE.search(container):
        return True
    if _is_by_people(item):
        return False
    names = [item.get("title", ""), *(name["literal"] for name in item.get("author", ())[:1])]
    return not (container and is_numbered) and any(_LAW.match(name.lower()) for name in names)


def _stated_type(item: CslItem, fields: Fields, notes: list[str]) -> str | None:
    """The kind of work, where the reference names it."""
    said = [item.get("genre", ""), *notes, item.get("number", ""), item.get("collection-title", "")]
    match = _GENRES.search(" ".join([*said, fields.rest]).lower())
    if match and match.lastgroup:
        return _GENRE_TYPES.get(match.lastgroup, match.lastgroup)
    return "thesis" if _THESIS_STATEMENT.search(fields.text.lower()) else None


def _type_of_part(item: CslItem, fields: Fields, container: str, is_numbered: bool) -> str:
    if _MEETING.search(container):
        is_serial = "issue" in item or (is_numbered and _LEARNED_SOCIETY.search(container))
        return "article-journal" if is_serial else "paper-conference"
    if "issue" in item and "editor" not in item:
        return "article-journal"
    if "editor" in item or "ISBN" in item:
        return "article-journal" if _JOURNAL.search(container) else "chapter"
    if "publisher" in item and (not is_numbered or _IN.search(fields.rest)):
        is_site = "URL" in item and "page" not in item and "publisher-place" not in item
        return (
            "article-journal" if _JOURNAL.search(container) else "webpage" if is_site else "chapter"
        )
    if is_numbered or "ISSN" in item or _JOURNAL.search(container):
        return "article-journal"
    is_daily = len(item.get("issued", {}).get("date-parts", [()])[0]) == 3
    if _NEWSPAPER.fullmatch(container) or (is_daily and not item.keys() & {"URL", "DOI"}):
        return "article-newspaper"
    if _IN.search(fields.before(fields.stretches["container-title"][0])):
        return "chapter"
    return "webpage" if "URL" in item and not item.keys() & {"page", "DOI"} else "article-journal"
