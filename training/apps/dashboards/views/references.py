"""The references behind a cell, and sending them to review."""

from collections.abc import Iterator
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.safestring import SafeString, mark_safe
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.charts.axes import number
from annotation.base.forms import refusals
from annotation.base.paging import page_of
from annotation.core.projects.access import get_access, not_found
from annotation.core.references.bulk import MAX_SELECTED
from frontend.templatetags.ui import reference_spans
from refmine.reference import Reference
from training.apps.base.access import managed_projects
from training.apps.dashboards.cell_references import Behind, Filters, Judged
from training.apps.dashboards.diagnoses import bin_name
from training.apps.dashboards.names import class_name, group_name
from training.apps.dashboards.review import send_to_review
from training.apps.dashboards.serializers import CellSerializer
from training.apps.dashboards.views.frame import numbers, user_of
from training.apps.evaluations.access import get_evaluation
from training.apps.evaluations.scoring import family_of

_PAGE_SIZE = 25


@require_safe
def references(request: HttpRequest, evaluation_id: int) -> HttpResponse:
    user = user_of(request)
    evaluation, filters = get_evaluation(user, evaluation_id), _filters(request)
    behind: Any = Behind(evaluation, filters)
    page = page_of(request, behind, _PAGE_SIZE)
    cell = list(_described(filters))
    origin = reverse(
        f"dashboards:{cell[0][0] if cell else 'overview'}", args=[evaluation.dataset_id]
    )
    context = {
        "evaluation": evaluation,
        "model": evaluation.version.label,
        "filters": filters,
        "cell": [words for _tab, words in cell],
        "back": f"{origin}?focus={evaluation.version_id}",
        "behind": behind,
        "page": page,
        "rows": [_row(judged) for judged in page],
        "projects": managed_projects(user),
        "all_count": min(behind.wrong_count, MAX_SELECTED),
    }
    return render(request, "dashboards/references.html", context)


@require_POST
def review(request: HttpRequest, evaluation_id: int) -> HttpResponse:
    user = user_of(request)
    evaluation = get_evaluation(user, evaluation_id)
    access = get_access(user, next(iter(numbers(request.POST.getlist("project"))), 0))
    positions = numbers(request.POST.getlist("position"))
    if "all" in request.POST:
        behind = Behind(evaluation, _filters(request))
        positions = [each.pair.position for each in behind[: min(behind.wrong_count, MAX_SELECTED)]]
    with refusals(request):
        sent = send_to_review(access, evaluation, positions)
        told = _("Sent to review in %(project)s: %(sent)s. Already in hand there: %(waiting)s.")
        counts = {"sent": sent.added + sent.reopened, "waiting": sent.waiting}
        messages.success(request, told % {"project": access.project.name, **counts})
    url = reverse("dashboards:references", args=[evaluation.pk])
    return redirect(f"{url}?{request.GET.urlencode()}" if request.GET else url)


def _filters(request: HttpRequest) -> Filters:
    cell = CellSerializer(data=request.GET)
    if not cell.is_valid():
        raise not_found()
    return Filters(**cell.validated_data)


def _row(judged: Judged) -> dict[str, Any]:
    (position, gold, predicted), wrong = judged
    stated = {"style": family_of(gold.style), "language": gold.language}
    return {
        "position": position,
        "facts": [group_name(facet, code) for facet, code in stated.items() if code],
        "gold": _marked(gold, predicted, wrong),
        "predicted": _marked(predicted, gold, wrong),
        "confidence": predicted.confidence,
        "wrong": wrong,
        "unknown": [gold.text[start:end] for start, end in gold.unknown],
    }


def _marked(reference: Reference, other: Reference, wrong: list[str]) -> SafeString:
    """With a mark on each field that is at fault."""
    shared = {span[:3] for span in other.spans}
    # The reference's own text is escaped, so only its fields can match.
    html, *fields = reference_spans(reference.text, reference.spans).split("<mark ")
    for span, field in zip(reference.spans, fields, strict=True):
        differs = span.label in wrong and span[:3] not in shared
        html += f"<mark {'data-differs ' if differs else ''}{field}"
    return mark_safe(html)


def _described(filters: Filters) -> Iterator[tuple[str, str]]:
    """For each filter, the tab that it comes from and its meaning in words."""
    for facet in ("style", "language", "field"):
        if code := getattr(filters, facet):
            yield f"{facet}s", group_name(facet, code)
    if filters.gold:
        names = {"gold": class_name(filters.gold), "predicted": class_name(filters.predicted)}
        yield "confusion", _("%(gold)s read as %(predicted)s") % names
    if filters.confidence is not None:
        yield "calibration", _("Confidence %(range)s") % {"range": bin_name(filters.confidence)}
    if filters.noise is not None:
        yield "noise", _("Noise level %(level)s") % {"level": number(filters.noise / 100, 2)}
