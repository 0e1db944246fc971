from django.core.exceptions import BadRequest
from django.http import HttpRequest
from django.http.response import HttpResponseBase
from django.shortcuts import redirect
from django.views.decorators.http import require_safe

from annotation.base.downloads import FORMATS
from annotation.base.forms import refusals
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.references.filters import ListForm
from annotation.features.exports.services import export_project


@project_page(Role.ANNOTATOR)
@require_safe
def export(request: HttpRequest, access: Access) -> HttpResponseBase:
    """Takes the list's own query string, and `format`."""
    format_name = request.GET.get("format", "jsonl")
    if format_name not in FORMATS:
        raise BadRequest
    with refusals(request):
        return export_project(access.project, ListForm(request.GET).filters(), format_name)
    return redirect("references:list", access.project.pk)
