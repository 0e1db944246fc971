"""The words that announce a field without being part of it, as regular expressions."""

import re

from refmine.reference import Label

IN = r"in|en|em|dans|ln"
VOLUME = r"volume[ns]?|vols?|v|tomo|tome|t|band|bd|jahrgang|jahrg|jg|año|ano|année|том|т|вып"
ISSUE = (
    r"issue|iss|numbers?|n[uú]meros?|numéro|n[uú]ms?|nros?|nos?|nr|n\.?\s?[º°o]|n|heft|h"
    r"|fasc(?:icule|[ií]culo)?|№|\#"
)
PAGE = r"pages?|p[aá]ginas?|p[aá]gs?|pgs?|pp|p|seiten?|ss?(?=[.\s])|стр|с|str"
PAGE_COUNT = r"pages|p[aá]ginas|p[aá]gs?|pp?|seiten|s|folhas|fls?|f|h|с"
EDITOR = (
    r"edited\s+by|ed(?:s|itors?|itore?s|itoras?|it)?\.?(?:\s+by|\s+por)?|éd(?:s|iteurs?)?\.?(?:\s+par)?"
    r"|hrsg\.?(?:\s+von|\s+v\b)?|hgg?\.?(?:\s+von|\s+v\b)?|herausgegeben\s+von|orgs?|organizador(?:es|as?)?"
    r"|coords?|coordinador(?:es|as?)?|comps?|compilador(?:es|as?)?|dirs?|reds?"
    r"|sous\s+la\s+dir(?:ection|\.)\s+de|a\s+cura\s+di|édité\s+par|editado\s+por"
)
TRANSLATOR = (
    r"(?:translated|translation|transl?\.?|tr\.?)(?:\s+by)?|translators?"
    r"|(?:tradu[cç][aã]o|traducci[oó]n|traduction|traduit|traducido|trads?\.?)(?:\s+(?:de|por|par))?"
    r"|(?:übersetzt|übers\.?)(?:\s+von)?"
)
AVAILABLE = (
    r"(?:available|retrieved|accessed|online|disponible|dispon[ií]vel|recuperado|obtenido|en\s+ligne"
    r"|verfügbar|abrufbar)(?:\s+online)?(?:\s+(?:from|at|on|en|em|de|sur|unter))?|url|from|at"
)
ACCESSED = (
    r"(?:last\s+|zuletzt\s+|[uú]ltim[oa]\s+|fecha\s+de\s+|date\s+)?"
    r"(?:accessed|access|retrieved|cited|viewed|visited|acess(?:o|ado)|acceso|consultado|consulta|citado"
    r"|recuperado|consulté|cité|abgerufen|zugriff)(?:\s+(?:on|in|em|el|en|le|am))?"
)


def _leading(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?:{words})(?![^\W\d_])", re.IGNORECASE)


def _trailing(words: str) -> re.Pattern[str]:
    return re.compile(rf"(?<![^\W_])(?:{words})$", re.IGNORECASE)


# A name such as "Ed Smith" or "Miller ED" is told from a role by case and punctuation.
_NAMED_ROLE = rf"(?:(?-i:(?=[a-zé]))|(?=\w+[.:)]|\w+\s+(?:by|von|de|por|par)\b))(?:{EDITOR})"
_ROLE_AFTER_NAMES = rf"(?:(?<=[(\[])|(?-i:(?![A-Z]{{2,3}}$)))(?:{EDITOR})"

LEADING: dict[Label, re.Pattern[str]] = {
    Label.CONTAINER_TITLE: _leading(rf"(?:{IN})(?=\s*:)|in(?!\s+vi[tv])|(?-i:en|em|dans)"),
    Label.EDITOR: _leading(rf"{IN}|{_NAMED_ROLE}"),
    Label.TRANSLATOR: _leading(TRANSLATOR),
    Label.VOLUME: _leading(rf"(?:{VOLUME})(?=\W*[\dIVXLC])(?!-)"),
    Label.ISSUE: _leading(ISSUE),
    Label.PAGE: _leading(PAGE),
    Label.DOI: _leading(rf"doi(?!\.org)|{AVAILABLE}"),
    Label.URL: _leading(rf"(?:{AVAILABLE})(?=[\s:])"),
    Label.ISBN: _leading(r"e?-?isbn(?:-1[03])?"),
    Label.ISSN: _leading(r"[ep]?-?issn"),
    Label.ACCESSED: _leading(ACCESSED),
    Label.SERIES: _leading(r"(?-i:of|in|ser\.)|coll\."),
    Label.IDENTIFIER: _leading(rf"(?:{ISSUE})(?=[.\s])"),
}
TRAILING: dict[Label, re.Pattern[str]] = {
    Label.AUTHOR: _trailing(_ROLE_AFTER_NAMES),
    Label.EDITOR: _trailing(_ROLE_AFTER_NAMES),
    Label.TRANSLATOR: _trailing(TRANSLATOR),
    Label.VOLUME: _trailing(r"jahrgang|jg|bd"),
    Label.ISBN: _trailing("isbn"),
    Label.ACCESSED: _trailing("from|de|at"),
}

ROLE_AFTER_NAMES = re.compile(rf"[.,\s]*[(\[]\s*(?:{EDITOR})\.?\s*[)\]]", re.IGNORECASE)
ANY_MARKER = re.compile(
    "|".join(
        rf"(?<![^\W\d_])(?:{words})(?![^\W\d_])"
        for words in (
            AVAILABLE,
            ACCESSED,
            EDITOR,
            TRANSLATOR,
            IN,
            VOLUME,
            ISSUE,
            PAGE,
            "doi|is[bs]n",
        )
    ),
    re.IGNORECASE,
)


def only_markers(text: str) -> bool:
    """True where the text says nothing of its own: punctuation and markers alone."""
    return not any(character.isalnum() for character in ANY_MARKER.sub("", text))
