"""The headings that open a list of references, and the lines that end one."""

import re
import unicodedata
from functools import lru_cache

_LONGEST_HEADING = 70
# A heading is one or more of these names, with any of the other words. Accents are left out.
_NAMES = (
    "references?|referencias?|referenzen|riferimenti|bibliogra(?:fias?|fie|phy|phies?|phien)"
    "|literatur[ae]?|litterature|letteratura|(?:web|sito|ciber|hemero)gra(?:fia|phie|phy)"
    "|(?:literatur|quellen|schrifttums?)(?:verzeichnis|angaben|hinweise|liste|nachweise?)"
    "|(?:primar|sekundar)literatur|(?:internet)?quellen|schrifttum|sources|fuentes|fontes|fonti"
    "|(?:works|obras|trabajos|trabalhos|textos|ouvrages|travaux|opere|testi|documentos)"
    "(?:cit|consult)(?:ed|ad[ao]s|es|at[ei])|citedworks|furtherreadings?|литература|литературы"
    "|参考文献|參考文獻|引用文献"
)
_OTHER_WORDS = (
    "bibliogra(?:fic[ao]s?|fici|fiche|phiques?|phic(?:al)?)|(?:cit|consult)(?:ed|ad[ao]s?|ees?|at[ae])"
    "|list[ae]?|elenco|of|del?|des|dei|der|and|und|et|[ye]|notes|notas|note|anmerkungen|verzeichnis"
    "|select(?:ed|a|ive)?|general[e]?|geral|basica|complementar(?:ia)?|recomendada|essenziale"
    "|additional|main|primary|secondary|(?:prim|secund)arias|documenta(?:les|is)|ele[ct]+ronicas"
    "|(?:verwendete|zitierte|weiterfuhrende|benutzte|ausgewahlte)n?|utilizadas?|informacion"
    "|consulta|documentos|список"
)
_OPENING = re.compile(f"(?:{_OTHER_WORDS}){{0,3}}(?:{_NAMES})(?:{_NAMES}|{_OTHER_WORDS}){{0,4}}")
_SECTION_NUMBER = re.compile(
    r"(?:(?:cap[ií]tulo|chapter|chapitre|kapitel|capitolo) )?"
    r"(?:\d{1,2}(?:\.\d{1,2}){0,3}[ .):–-]*|(?:[ivx]{1,5}|[a-h])[.):–-]+ *|[ivx]{1,5} +)",
    re.IGNORECASE,
)
_CHAPTER = re.compile(
    r" (?:\w{2,4} )?(?:cap[ií]tulo|chapter|chapitre|kapitel|capitolo) \w{1,4}$", re.I
)
# A new part of the document: alone, or before a number, a letter, a colon or a dash.
_NEW_PART = re.compile(
    r"(?:anexos?|annexe?s?|annexure|ap[ep]+ndi(?:ces?|x|xes|ci)|anhange?|anlagen?|allegat[oi]"
    r"|capitulo|chapter|chapitre|kapitel|capitolo)"
    r"(?: *$| *[:–—]| +-| +(?:\d{1,2}|[ivx]{1,4}|[a-z])\b(?:$|[ .:–—-]))"
    r"|(?:(?:end|foot)?notes|notas|note|anmerkungen|endnoten|glos+a(?:rio|ry|ire|r)|index|indice"
    r"|vita|curriculum vitae|lebenslauf|supplementa\w+ \w+|supporting information):?$"
)
# What journals print after the list, or in a box that interrupts it.
_BACK_MATTER = re.compile(
    r"(?:a[ck]+nowledge?ments?|agradecimi?entos?|remerciements|danksagung|ringraziamenti|funding"
    r"|financiamento|financiacion|abstract|resum(?:en|o|e)|summary|zusammenfassung|riassunto"
    r"|key ?words|palabras clave|palavras.chave|mots.cles|schlusselworter|parole chiave"
    r"|(?:about|notes? on|sobre|acerca del?|a propos des?|datos del?|dados d[oa]s?|uber|zu[mr]?"
    r"|angaben zu[mr]?|notas? (?:sobre|del?)) (?:the |l[oa]s? |el |[oa]s? |d[ei][ner] |l.)?"
    r"(?:aut(?:h?or|eur)\w*|contributors?|person)|aut(?:h?or|eur)(?:es|as?|s|in|en|innen)?(?=$)"
    r"|(?:authors?.{0,2} )?(?:biogra[fp]\w+(?: notes?| sketch\w*)?|contributions?)"
    r"|notas? biografic\w+|author (?:information|details)|contribui?c\w+ d\w+ (?:los )?autor\w+"
    r"|conflicts? of interests?|competing interests|conflic?tos? de interes+es?|colaboradores"
    r"|figure (?:legends|captions)|(?:address for )?correspond[ea]n(?:ce|cia|ing author)"
    r"|(?:direccion|endereco) \w+ correspondencia|korrespondenz\w*|anschrift \w+ \w+|kontakt"
    r"|(?:como citar|how to cite|para citar)[a-z ]{0,20})(?: *$| *[:–—]| +-)"
)
_MARKS = re.compile("[\u0300-\u036f]")
_ANNEX = re.compile(r"anex|annex|ap[ep]+ndi|anhang|anlage|allegat")
_HISTORY = re.compile(
    r"\W?(?:(?:manuscript|article|art[ií]culo|artigo|manuskript|texto|paper|date) )?"
    r"(?:received|accepted|submitted|recibido|aceptado|recebido|aceito|aprovado|aprobado|submetido"
    r"|reçu|accepté|eingereicht|eingegangen|angenommen|ricevuto|accettato"
    r"|fecha de (?:recep|acept)\w+"
    r"|data de (?:receb|submiss|aprova)\w+)\b\D{0,25}\d",
    re.IGNORECASE,
)


def opens_list(text: str) -> bool:
    """Whether a line is a heading such as `7. Referencias bibliográficas`."""
    if len(text) > _LONGEST_HEADING or text.endswith((",", ";")):
        return False
    titles = {text, text[number.end() :] if (number := _SECTION_NUMBER.match(text)) else text}
    return any(_is_title(_CHAPTER.sub("", title)) for title in titles)


def closes_list(text: str) -> bool:
    """Whether a line starts another part of the document: an annex, the notes, a chapter."""
    opening = _opening(text)
    return bool(_NEW_PART.match(opening) or (_ANNEX.match(opening) and text.isupper()))


def starts_back_matter(text: str) -> bool:
    """Whether a line starts an article's history, its thanks, a biography or the like."""
    return bool(_HISTORY.match(text) or _BACK_MATTER.match(_opening(text)))


# The finder asks two questions of each line in turn.
@lru_cache(maxsize=1)
def _opening(text: str) -> str:
    """The folded start of a line that could be a heading."""
    if number := _SECTION_NUMBER.match(text):
        is_chapter = number[0][:1].isalpha() and len(number[0]) > 8
        text = text if is_chapter else text[number.end() :] if len(text) < 30 else ""
    if not text[:1].isupper():
        return ""
    opening = _folded(text[:80])
    return opening.replace(" ", "") if max(map(len, opening.split())) == 1 else opening


def _is_title(title: str) -> bool:
    # The last word of a sentence, alone on its line, is no heading.
    if title.endswith(".") and title[:1].islower():
        return False
    # A footnote's mark may touch the title; a number set apart is a page in a table of contents.
    letters = re.sub(r"[\W_]+", "", re.sub(r"(?<=[^\W\d])\d{1,2}$", "", _folded(title)))
    return "..." not in title and bool(_OPENING.fullmatch(letters))


def _folded(text: str) -> str:
    if text.isascii():
        return text.lower()
    return _MARKS.sub("", unicodedata.normalize("NFKD", text.lower()))
