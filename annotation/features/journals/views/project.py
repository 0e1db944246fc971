from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.models import Entry
from annotation.core.references.selectors import values_in_use
from annotation.features.journals import results, selectors, services
from annotation.features.journals.forms import FiltersForm
from annotation.features.journals.models import Catalogue, Journal, WebSettings
from annotation.features.journals.report import report_of
from annotation.features.journals.selectors import Filters
from annotation.features.journals.wording import OUTCOMES
from refmine.journals.writing import FORMATS


def render_section(
    request: HttpRequest, access: Access, section: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Render a template that extends journals/base.html."""
    frame = {
        "section": section,
        "linking": selectors.linking_of(access.project),
        "doubts": selectors.questions_of(access.project).count(),
        "catalogues": Catalogue.objects.filter(size__gt=0),
        "formats": FORMATS,
    }
    return render_page(request, access, f"journals/{template}.html", frame | context)


def _filtering(request: HttpRequest, access: Access) -> dict[str, Any]:
    filters = FiltersForm(request.GET).filters()
    years = selectors.links_of(access.project).exclude(year=None).values_list("year", flat=True)
    return {
        "filters": filters,
        "is_filtered": filters != Filters(),
        "years": years.distinct().order_by("-year"),
        "languages": values_in_use(access.project, "language"),
    }


@project_page(Role.ANNOTATOR)
@require_safe
def report(request: HttpRequest, access: Access) -> HttpResponse:
    context = _filtering(request, access)
    references = Entry.objects.filter(project=access.project, not_a_reference=False)
    context |= {
        "report": report_of(access.project, context["filters"]),
        "unlinked": references.count() - selectors.links_of(access.project).count(),
        "web": WebSettings.current(),
    }
    return render_section(request, access, "report", "report", context)


@project_page(Role.ANNOTATOR)
@require_safe
def link_list(request: HttpRequest, access: Access) -> HttpResponse:
    context = _filtering(request, access)
    found = selectors.listed(access.project, context["filters"])
    page = page_of(request, found)
    chosen: Journal | None = page[0].journal if context["filters"].journal and page else None
    context |= {"page": page, "outcomes": OUTCOMES, "chosen": chosen}
    return render_section(request, access, "links", "links", context)


@project_page(Role.MANAGER)
@require_POST
def start(request: HttpRequest, access: Access) -> HttpResponse:
    chosen = request.POST.get("catalogue", "")
    with refusals(request):
        services.start_linking(access, int(chosen[:19]) if chosen.isdecimal() else 0)
    return redirect("journals:report", access.project.pk)


@project_page(Role.ANNOTATOR)
@require_safe
def export(request: HttpRequest, access: Access) -> HttpResponseBase:
    format_name = request.GET.get("format", "csv")
    if format_name not in FORMATS:
        raise BadRequest
    with refusals(request):
        return results.export(access.project, FiltersForm(request.GET).filters(), format_name)
    return redirect("journals:report", access.project.pk)
