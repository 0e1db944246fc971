"""The paste page's results as a file, or as a styled list on the page."""

from pathlib import PurePath
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.http.response import HttpResponseBase
from django.shortcuts import render
from django.utils.safestring import mark_safe
from django.views.decorators.http import require_POST

from annotation.base.downloads import FORMATS, download
from annotation.base.export_options import options_of_page
from annotation.features.parsing import signed_results
from frontend.causes import translated
from refmine.errors import RefmineError
from refmine.formats.origins import works
from refmine.formats.styled.html import markup
from refmine.formats.styled.lists import restyle


@require_POST
def export(request: HttpRequest) -> HttpResponseBase:
    if (format_name := request.POST.get("format", "")) not in FORMATS:
        raise BadRequest
    references = signed_results.unpack(request.POST.get("results", ""))
    name = PurePath(request.POST.get("name", "")).stem
    try:
        options = options_of_page(request.POST, request.user, format_name)
        return download(references, format_name, name, options, may_be_long=False)
    except RefmineError as error:
        if "HX-Request" in request.headers:
            return JsonResponse({"detail": translated(str(error))}, status=400)
        return render(request, "exports/refused.html", {"refusal": str(error)}, status=400)


@require_POST
def preview(request: HttpRequest) -> HttpResponse:
    references = signed_results.unpack(request.POST.get("results", ""))
    context: dict[str, Any]
    try:
        styled = restyle(works(references), options_of_page(request.POST, request.user, "html"))
    except RefmineError as error:
        context = {"refusal": str(error)}
    else:
        entries = [(mark_safe(markup(entry)), entry.is_restyled) for entry in styled.entries]
        left = sum(not is_restyled for _markup, is_restyled in entries)
        context = {"styled": styled, "entries": entries, "left": left}
    return render(request, "exports/preview.html", context)
