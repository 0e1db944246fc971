from typing import Any

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render

from annotation.base.downloads import FORMATS
from annotation.base.forms import refusals, submitted
from annotation.features.parsing import signed_results
from annotation.features.parsing.forms import PasteOrFileForm
from annotation.features.parsing.services import Pasted, parse_file, parse_pasted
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


def _parse(text: str, split: Split, file: Any, column: str | None) -> Pasted:
    return parse_file(file, file.name, split, column) if file else parse_pasted(text, split)
