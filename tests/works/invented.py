"""Invented records."""

from refmine.reference import Reference

TITLE = "Redes de riego y poder local en la sierra norte"


def item(title=TITLE, authors="Paz, Carmen; Ríos, Luis", year=2016, kind="article-journal", **more):
    names = [
        dict(zip(("family", "given"), name.split(", "), strict=False))
        for name in authors.split("; ")
    ]
    place = {"container-title": "Cuadernos de Hidrología Andina", "volume": "12", "page": "45-67"}
    record = {
        "type": kind,
        "title": title,
        "author": authors and names,
        "issued": year and {"date-parts": [[year]]},
        **(place if kind == "article-journal" else {}),
        **{name.replace("_", "-"): value for name, value in more.items()},
    }
    return {name: value for name, value in record.items() if value}


def cited(*arguments, **more):
    record = item(*arguments, **more)
    return Reference(
        ". ".join(each for each in record.values() if isinstance(each, str)), csl=record
    )
