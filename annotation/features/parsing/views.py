from pathlib import PurePath
from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, StreamingHttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from annotation.base.downloads import FORMATS, download
from annotation.base.forms import refusals, submitted
from annotation.features.parsing import signed_results
from annotation.features.parsing.forms import PasteOrFileForm
from annotation.features.parsing.services import Pasted, parse_file, parse_pasted
from refmine.errors import RefmineError
from refmine.reading import Split

# Invented works.
EXAMPLE = """\
Salas, P., & Vega, J. (2019). Lectura y escuela rural en los Andes. Perfiles de Aula, 41(2), 153-170.
MOURA FILHO, Ana Lúcia. Bibliotecas e memória urbana. 2. ed. São Paulo: Editora Ponte, 2012. 312 p.
Hale RT, Okoro M, Lind S, et al. Sleep and recall in night nurses. J Ward Res. 2021;14(3):88-97.
"""  # noqa: E501


def paste(request: HttpRequest) -> HttpResponse:
    form = PasteOrFileForm(submitted(request), request.FILES or None)
    context: dict[str, Any] = {"form": form, "example": EXAMPLE, "formats": FORMATS}
    if form.is_valid():
        with refusals(request, form):
            pasted = _parse(**form.cleaned_data)
            context |= {"pasted": pasted, "packed": signed_results.pack(pasted.references)}
    template = "parsing/results.html" if "HX-Request" in request.headers else "parsing/paste.html"
    return render(request, template, context)


@require_POST
def export(request: HttpRequest) -> StreamingHttpResponse:
    if (format_name := request.POST.get("format", "")) not in FORMATS:
        raise BadRequest
    references = signed_results.unpack(request.POST.get("results", ""))
    try:
        return download(references, format_name, PurePath(request.POST.get("name", "")).stem)
    except RefmineError as error:
        raise BadRequest from error


def _parse(text: str, split: Split, file: Any, column: str | None) -> Pasted:
    return parse_file(file, file.name, split, column) if file else parse_pasted(text, split)
