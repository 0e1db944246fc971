from urllib.parse import urlencode

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from annotation.base.forms import refusals
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.features.works.downloads import download
from annotation.features.works.reports import report_of
from annotation.features.works.serializers import FILE_NAMES
from annotation.features.works.views.frame import render_section
from frontend import report as wording
from refmine.works.reporting.tables import Row

_SHOWN_ROWS = 10
_NETWORKS = {
    "citation": _("Citation: from each document to the works that it cites"),
    "co-citation": _("Co-citation: works that are cited together"),
    "coupling": _("Coupling: documents that cite the same works"),
}


class _Addresses:
    def __init__(self, access: Access) -> None:
        self._base = reverse("works:report", args=[access.project.pk])

    def figure(self, table: str, row: Row, name: str) -> str:
        if table == "works" and row.key.isdecimal():
            return f"{self._base}/{row.key}"
        return f"{self._base}/figure?{urlencode({'table': table, 'row': row.key, 'figure': name})}"

    def csv(self, table: str) -> str:
        return f"{self._base}/export?file={table}.csv"


@project_page(Role.ANNOTATOR)
@require_safe
def report(request: HttpRequest, access: Access) -> HttpResponse:
    (corpus, tables), addresses = report_of(access.project), _Addresses(access)
    context = wording.sections(corpus, tables, addresses.figure, addresses.csv, _SHOWN_ROWS)
    context |= {
        "is_empty": not corpus.citations,
        "networks": _NETWORKS,
        "tables_url": reverse("works:table", args=[access.project.pk]),
    }
    return render_section(request, access, "report", "report", context)


@project_page(Role.ANNOTATOR)
@require_safe
def table(request: HttpRequest, access: Access) -> HttpResponse:
    name, addresses = _table_name(request), _Addresses(access)
    page = page_of(request, report_of(access.project).tables[name])
    shown = wording.presented(
        name, list(page), addresses.figure, addresses.csv(name), page.paginator.count
    )
    return render_section(request, access, "report", "whole_table", {"table": shown, "page": page})


@project_page(Role.ANNOTATOR)
@require_safe
def figure(request: HttpRequest, access: Access) -> HttpResponse:
    """The references behind one figure. A row that has gone meanwhile has none."""
    (corpus, tables), name = report_of(access.project), _table_name(request)
    key, column = request.GET.get("row", ""), request.GET.get("figure", "references")
    row = next((each for each in tables[name] if each.key == key and column in each.figures), None)
    page = page_of(request, row.figures[column].citations if row else [])
    context = {
        "page": page,
        "cited": [(each, corpus.documents[each.document].name) for each in page],
        "heading": wording.HEADINGS[name].title,
        "label": wording.label_of(name, row) if row else "",
        "column": wording.FIGURES.get(column, ""),
    }
    return render_section(request, access, "report", "behind", context)


@project_page(Role.ANNOTATOR)
@require_safe
def export(request: HttpRequest, access: Access) -> HttpResponseBase:
    if (name := request.GET.get("file", "works.csv")) not in FILE_NAMES:
        raise BadRequest
    with refusals(request):
        return download(access.project, name)
    return redirect("works:report", access.project.pk)


def _table_name(request: HttpRequest) -> str:
    if (name := request.GET.get("table", "works")) not in wording.HEADINGS:
        raise BadRequest
    return name
