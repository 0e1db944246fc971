from typing import Any

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse, JsonResponse
from django.shortcuts import render
from django.views.decorators.http import require_POST

from annotation.base.doubts import worded
from annotation.base.downloads import FORMATS
from annotation.base.forms import refusals, submitted
from annotation.features.parsing import reshaping, signed_results
from annotation.features.parsing.forms import PasteOrFileForm
from annotation.features.parsing.services import Pasted, parse_file, parse_pasted
from frontend.causes import translated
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
            file = form.cleaned_data["file"]
            context |= _results(pasted, file.name if file else "")
    template = "parsing/results.html" if "HX-Request" in request.headers else "parsing/paste.html"
    return render(request, template, context)


@require_POST
def reshape(request: HttpRequest) -> HttpResponse:
    """Join a result with the next, or split it where its `text` has line breaks."""
    sent = request.POST
    pasted = signed_results.unpack_with_remarks(sent.get("results", ""), sent.get("remarks", ""))
    is_split = "text" in sent
    positions = map(str, range(1, len(pasted.references) + is_split))
    if sent.get("position", "") not in positions:
        raise BadRequest
    position = int(sent["position"])
    try:
        if is_split:
            pasted = reshaping.split(pasted, position, sent.get("text", ""))
        else:
            pasted = reshaping.join(pasted, position)
    except RefmineError as error:
        return JsonResponse({"detail": translated(str(error))}, status=400)
    context = _results(pasted, sent.get("name", "")) | {"formats": FORMATS, "changed": position}
    return render(request, "parsing/results.html", context)


def _results(pasted: Pasted, file_name: str) -> dict[str, Any]:
    return {
        "pasted": pasted,
        "file_name": file_name,
        "warnings": [worded(doubt) for doubt in pasted.doubts],
        "packed": signed_results.pack(pasted.references),
        "remarks": signed_results.pack_remarks(pasted),
    }


def _parse(text: str, split: Split, file: Any, column: str | None) -> Pasted:
    return parse_file(file, file.name, split, column) if file else parse_pasted(text, split)
