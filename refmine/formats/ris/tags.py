"""What RIS calls each CSL type and variable. The first name is the one that is written.

A tag's meaning depends on the type, as Zotero's translator has it.
"""

from functools import cache

Tags = dict[str, tuple[str, ...]]

TYPES = {
    "article-journal": ("JOUR", "EJOUR", "JFULL", "INPR", "ABST"),
    "article-magazine": ("MGZN",),
    "article-newspaper": ("NEWS",),
    "book": ("BOOK", "EBOOK", "EDBOOK", "CLSWK", "SER"),
    "chapter": ("CHAP", "ECHAP"),
    "entry-dictionary": ("DICT",),
    "entry-encyclopedia": ("ENCYC",),
    "paper-conference": ("CPAPER", "CONF"),
    "speech": ("SLIDE",),
    "thesis": ("THES",),
    "report": ("RPRT", "GOVDOC"),
    "webpage": ("ELEC", "WEB"),
    "post-weblog": ("BLOG",),
    "legislation": ("STAT",),
    "bill": ("BILL",),
    "hearing": ("HEAR",),
    "legal_case": ("CASE", "LEGAL"),
    "patent": ("PAT",),
    "standard": ("STAND",),
    "dataset": ("DATA", "DBASE", "AGGR"),
    "software": ("COMP",),
    "map": ("MAP",),
    "graphic": ("ART", "FIGURE", "CHART"),
    "motion_picture": ("VIDEO", "MPCT", "ADVS", "MULTI"),
    "song": ("SOUND",),
    "musical_score": ("MUSIC",),
    "personal_communication": ("PCOMM", "ICOMM"),
    "pamphlet": ("PAMP",),
    "manuscript": ("MANSCPT", "UNPB", "UNPD"),
    "document": ("GEN",),
}
#: Types that RIS lacks are written as the nearest one, with a note that names them.
NEAREST = {
    **dict.fromkeys(("regulation", "treaty"), "legislation"),
    **dict.fromkeys(("review", "review-book", "periodical"), "article-journal"),
    "broadcast": "song",
    "classic": "book",
    "collection": "manuscript",
    "entry": "entry-encyclopedia",
    "figure": "graphic",
    "interview": "personal_communication",
    "post": "webpage",
}
#: In these, SP is the number of pages.
WHOLE_WORKS = ("book", "thesis", "manuscript")

_NAMES: Tags = {"author": ("AU", "A1"), "editor": ("ED",), "translator": ("A4",)}
_PART_OF_A_BOOK: Tags = {"editor": ("A2", "ED"), "collection-editor": ("A3",)}

_NAMES_BY_TYPE: dict[str, Tags] = {
    **{key: {"editor": ("A2", "ED")} for key in ("article-journal", "document")},
    **dict.fromkeys(("entry-dictionary", "entry-encyclopedia"), _PART_OF_A_BOOK),
    "book": {"editor": ("A3", "ED"), "collection-editor": ("A2",)},
    "chapter": _PART_OF_A_BOOK | {"container-author": ("C2",)},
    "paper-conference": _PART_OF_A_BOOK | {"translator": (), "contributor": ("A4",)},
    "report": {"collection-editor": ("A2",)},
    "thesis": {"contributor": ("A3",)},
    "map": {"collection-editor": ("A3",)},
    "legal_case": {"translator": ()},
    "motion_picture": {"producer": ("A3",), "translator": ()},
    "song": {"performer": ("A2",)},
    "personal_communication": {"recipient": ("A2",)},
}
#: Who stands in AU where there is no author.
MAKERS = {"motion_picture": "director", "song": "composer"}

_CONTAINER = ("JF", "JO", "BT", "JA", "J2", "J1")
_TEXTS: Tags = {
    "title": ("TI", "T1", "CT"),
    "title-short": ("ST",),
    "container-title": ("T2", *_CONTAINER),
    "collection-title": ("T3",),
    "volume": ("VL",),
    "issue": ("IS",),
    "number-of-volumes": ("NV",),
    "edition": ("ET",),
    "section": ("SE",),
    "publisher": ("PB",),
    "publisher-place": ("CY", "PP"),
    "genre": ("M3",),
    "number": ("M1",),
    "archive": ("DB",),
    "archive_location": ("AN",),
    "call-number": ("CN",),
    "DOI": ("DO", "DI"),
    "URL": ("UR", "LK"),
    "language": ("LA",),
}
#: Where the first tag is missing or empty, the variable is written in a note.
_IN_A_SERIES: Tags = {"collection-title": ("T2", "T3"), "container-title": ("", *_CONTAINER)}
_NUMBERED = _IN_A_SERIES | {"number": ("SN", "M1")}
_TEXTS_BY_TYPE: dict[str, Tags] = {
    "article-journal": {"number": ("C7",), "issue": ("IS", "M1")},
    "book": _IN_A_SERIES | {"collection-number": ("M1", "SV"), "number": ()},
    "chapter": {"collection-number": ("SV",), "issue": (), "number": ()},
    "paper-conference": {
        "container-title": ("C3", *_CONTAINER),
        "event-title": ("T2",),
        "publisher-place": ("C1", "CY", "PP"),
    },
    **dict.fromkeys(("report", "standard"), _NUMBERED),
    "map": _IN_A_SERIES | {"scale": ("C1",)},
    "software": _IN_A_SERIES | {"version": ("ET",), "edition": (), "language": (), "number": ()},
    "dataset": {"version": ("ET",), "edition": ()},
    "bill": {"authority": ("T3",), "collection-title": ()},
    "legal_case": {
        "container-title": ("A2", "T2"),
        "authority": ("PB",),
        "publisher": (),
        "number": ("SV", "M1"),
        "section": (),
    },
    "patent": {"number": ("SN", "M1"), "authority": ("A2",), "jurisdiction": ("C3",), "volume": ()},
    "webpage": {"volume": (), "number": ()},
    **{key: {"medium": ("C5",)} for key in ("motion_picture", "song")},
    "speech": {"event-title": ("T2",), "container-title": ()},
}


@cache
def name_tags(kind: str) -> Tags:
    return _NAMES | _NAMES_BY_TYPE.get(kind, {})


@cache
def text_tags(kind: str) -> Tags:
    return _TEXTS | _TEXTS_BY_TYPE.get(kind, {})
