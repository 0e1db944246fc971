from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.http.response import HttpResponseBase
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_safe

from annotation.base.downloads import FORMATS
from annotation.base.export_options import options_of_page
from annotation.base.forms import refusals
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.filters import ListForm
from annotation.features.exports.services import export_project, only_document
from refmine.restyling.catalogue import search_styles


@project_page(Role.ANNOTATOR)
@require_safe
def export(request: HttpRequest, access: Access) -> HttpResponseBase:
    """Takes the list's own query string, `format`, and the options of the page below."""
    format_name = request.GET.get("format", "jsonl")
    if format_name not in FORMATS:
        raise BadRequest
    with refusals(request):
        chosen = options_of_page(request.GET, request.user, format_name)
        return export_project(access.project, ListForm(request.GET).filters(), format_name, chosen)
    return redirect(reverse("exports:options", args=[access.project.pk], query=request.GET))


@project_page(Role.ANNOTATOR)
@require_safe
def options(request: HttpRequest, access: Access) -> HttpResponse:
    form = ListForm(request.GET)
    context = {
        "formats": FORMATS,
        "document": only_document(access.project, form.filters()),
        "filters": {name: value for name, value in form.cleaned_data.items() if value},
        "sent": request.GET,
    }
    return render_page(request, access, "exports/options.html", context)


@require_safe
def styles(request: HttpRequest) -> HttpResponse:
    found = search_styles(request.GET.get("other_style", "")[:200])
    return render(request, "exports/found_styles.html", {"styles": found})
