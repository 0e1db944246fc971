"""The report of cited works in the reader's language: on a page, as CSV, and as a file."""

from base64 import b64encode
from collections.abc import Callable, Iterator
from pathlib import Path
from typing import Any, NamedTuple

from django.template import Context, Engine
from django.utils.formats import number_format
from django.utils.translation import get_language, get_language_info, gettext, pgettext_lazy
from django.utils.translation import gettext_lazy as _

from frontend.records import TYPE_NAMES
from refmine.formats.sheets.delimited import write_rows
from refmine.works.profiles import year_of
from refmine.works.reporting.corpus import Corpus
from refmine.works.reporting.tables import Figure, Row, Tables

FOLDER = Path(__file__).parent
_CHART_YEARS = 50
_SHARES = ("share", "price", "doi", "indexed")


class Heading(NamedTuple):
    title: Any
    #: Of the column of labels, and of that of details.
    label: Any
    detail: Any = ""
    #: The figures that say nothing in this table, and are only in its CSV.
    hidden: tuple[str, ...] = ()


HEADINGS = {
    "summary": Heading(_("Summary"), ""),
    "works": Heading(_("Most cited works"), pgettext_lazy("cited", "Work"), "DOI"),
    "authors": Heading(_("Most cited authors"), _("Author")),
    "journals": Heading(_("Most cited journals"), _("Journal"), _("Other spellings")),
    "types": Heading(_("Types of work"), _("Type")),
    "languages": Heading(_("Languages"), _("Language")),
    "ages": Heading(_("Age of the references"), _("Age in years")),
    "years": Heading(
        _("By year of the cited work"), _("Year"), "", ("documents", "median-age", "price")
    ),
    "citing-years": Heading(_("By year of the citing document"), _("Year")),
    "documents": Heading(_("By document"), _("Document"), _("Year"), ("documents",)),
}
FIGURES = {
    "documents": _("Documents"),
    "references": _("References"),
    "works": _("Works"),
    "median-age": _("Median age"),
    "price": _("Price’s index"),
    "doi": _("With a DOI"),
    "indexed": _("Articles indexed"),
    "share": pgettext_lazy("of references", "Share"),
}

#: From a table's name, a row and a figure's name, the address of its references.
Linker = Callable[[str, Row, str], str]


def label_of(table: str, row: Row) -> str:
    if table == "summary":
        return gettext("All")
    if table == "types":
        return str(TYPE_NAMES.get(row.label, row.label))
    if table == "languages" and row.label:
        try:
            return gettext(get_language_info(row.label)["name"]).capitalize()
        except KeyError:
            return row.label
    return row.label or gettext("Not known")


def as_csv(table: str, rows: list[Row]) -> Iterator[bytes]:
    heading, names = HEADINGS[table], list(rows[0].figures) if rows else []
    details = [str(heading.detail)] if heading.detail else []
    titles = (f"{FIGURES[name]}{' (%)' if name in _SHARES else ''}" for name in names)
    cells: Any = (
        [
            label_of(table, row),
            *(row.detail for _ in details),
            *(each.value for each in row.figures.values()),
        ]
        for row in rows
    )
    return write_rows([[str(heading.label), *details, *titles], *cells])


def presented(table: str, rows: list[Row], link: Linker, csv: str, total: int) -> dict[str, Any]:
    """For works/table.html. `rows` are those that are shown, of `total`."""
    heading = HEADINGS[table]
    names = [name for row in rows[:1] for name in row.figures if name not in heading.hidden]
    top = max((row.figures[names[0]].value or 0 for row in rows), default=0)
    return {
        "name": table,
        "heading": heading,
        "columns": [FIGURES[name] for name in names],
        "csv": csv,
        "total": total,
        "rows": [
            {
                "label": label_of(table, row),
                "detail": row.detail,
                "bar": _percent(row.figures[names[0]].value or 0, top),
                "figures": [
                    _shown(name, row.figures[name], link(table, row, name)) for name in names
                ],
            }
            for row in rows
        ],
    }


def sections(
    corpus: Corpus, tables: Tables, link: Linker, csv: Callable[[str], str], most: int
) -> dict[str, Any]:
    """For works/sections.html. Only the first `most` rows of a long table are shown."""
    shown = {
        name.replace("-", "_"): presented(
            name, rows if name in ("ages", "years") else rows[:most], link, csv(name), len(rows)
        )
        for name, rows in tables.items()
    }
    dated = {int(row.key): row for row in tables["years"] if row.key}
    last = min(max(dated, default=0), max(corpus.years.values(), default=0) + 1)
    years = range(max(min(dated, default=1), last - _CHART_YEARS), last + 1)
    nothing = {"references": Figure(0, ())}
    by_year = [dated.get(year) or Row(str(year), str(year), nothing) for year in years]
    shown["years"]["chart"] = _chart("years", by_year, link)
    shown["ages"]["chart"] = _chart("ages", tables["ages"], link)
    undated = sum(not year_of(document.item) for document in corpus.documents.values())
    return {"tables": shown, "catalogue": corpus.catalogue, "undated": undated}


def as_file(corpus: Corpus, tables: Tables, title: str, most: int = 100) -> bytes:
    """One HTML file that needs no other, and no server."""
    behind: list[list[int]] = []
    numbers: dict[int, int] = {}

    def link(_table: str, row: Row, name: str) -> str:
        citations = row.figures[name].citations
        if citations and numbers.setdefault(id(citations), len(behind)) == len(behind):
            behind.append([each.id for each in citations])
        return f"#figure-{numbers.get(id(citations))}"

    def csv(table: str) -> str:
        return f"data:text/csv;base64,{b64encode(b''.join(as_csv(table, tables[table]))).decode()}"

    context = sections(corpus, tables, link, csv, most) | {
        "title": title,
        "language": get_language(),
        "css": "\n".join(
            _static(f"css/{name}.css") for name in ("tokens", "report-file", "report")
        ),
        "script": _static("js/report-file.js"),
        "data": {
            "figures": behind,
            "references": {each.id: [each.text, each.document] for each in corpus.citations},
            "documents": {key: document.name for key, document in corpus.documents.items()},
        },
    }
    engine = Engine([str(FOLDER / "templates")], builtins=["django.templatetags.i18n"])
    return engine.get_template("works/file.html").render(Context(context)).encode(errors="replace")


def _static(name: str) -> str:
    return (FOLDER / "static" / name).read_text("utf-8")


def _shown(name: str, figure: Figure, url: str) -> dict[str, Any]:
    value, text = figure.value, "–"
    if value is not None:
        text = number_format(value, 1 if value % 1 else 0, force_grouping=True)
        text += "%" * (name in _SHARES)
    return {"title": FIGURES[name], "text": text, "url": url if figure.citations else ""}


def _percent(value: float, top: float) -> str:
    """As text, which no locale gives a decimal comma."""
    return f"{100 * value / top:.2f}%" if top else "0%"


def _chart(table: str, rows: list[Row], link: Linker) -> dict[str, Any] | None:
    top = max((row.figures["references"].value or 0 for row in rows), default=0)
    step, slots = 1 + len(rows) // 9, max(len(rows), 8)
    bars = [
        {
            "label": row.label,
            "is_named": (len(rows) - 1 - at) % step == 0,
            "x": _percent(at + 0.1, slots),
            "middle": _percent(at + 0.5, slots),
            "y": _percent(top - (figure.value or 0), top),
            "height": _percent(figure.value or 0, top),
            **_shown("references", figure, link(table, row, "references")),
        }
        for at, row in enumerate(rows)
        for figure in [row.figures["references"]]
    ]
    return {"bars": bars, "width": _percent(0.8, slots), "top": int(top)} if top else None
