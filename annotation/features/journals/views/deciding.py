"""The queue of doubtful links, and the same page for any one link."""

from typing import Any
from urllib.parse import urlencode

from django.core.exceptions import BadRequest
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals
from annotation.core.projects.access import Access, not_found, project_page
from annotation.core.projects.models import Role
from annotation.core.references import spans
from annotation.features.journals import catalogues, selectors, services
from annotation.features.journals.forms import DecisionForm
from annotation.features.journals.models import Link
from annotation.features.journals.results import as_results
from annotation.features.journals.selectors import Filters
from annotation.features.journals.views.project import render_section

_MOST_FOUND = 8


@project_page(Role.REVIEWER)
@require_safe
def queue(request: HttpRequest, access: Access) -> HttpResponse:
    """`skip` counts the doubts passed over, and `last` is the reference just decided."""
    questions = selectors.questions_of(access.project)
    skipped = _number(request, "skip")
    context: dict[str, Any] = {
        "skipped": skipped,
        "last": selectors.listed(access.project).filter(entry__pk=_number(request, "last")).first(),
    }
    for question in questions[skipped : skipped + 1]:
        context |= _about(access, selectors.get_link(access.project, question["first"]))
    return render_section(request, access, "queue", "queue", context)


@project_page(Role.ANNOTATOR)
@require_safe
def link_page(request: HttpRequest, access: Access, reference_id: int) -> HttpResponse:
    context = _about(access, selectors.get_link(access.project, reference_id))
    return render_section(request, access, "links", "link", context)


@project_page(Role.REVIEWER)
@require_POST
def decide(request: HttpRequest, access: Access, reference_id: int) -> HttpResponse:
    """With `skip` in its address, it leads back to the queue."""
    link, form = selectors.get_link(access.project, reference_id), DecisionForm(request.POST)
    if not form.is_valid():
        raise BadRequest
    given = form.cleaned_data
    with refusals(request):
        if given["undo"]:
            services.undo(link, same_name=given["same_name"])
        else:
            services.decide(access, link, given["journal"] or None, same_name=given["same_name"])
    if "skip" not in request.GET:
        return redirect("journals:link", access.project.pk, reference_id)
    query = urlencode({"skip": _number(request, "skip"), "last": reference_id})
    return redirect(f"{reverse('journals:queue', args=[access.project.pk])}?{query}")


@project_page(Role.REVIEWER)
@require_safe
def search(request: HttpRequest, access: Access) -> HttpResponse:
    """Journals to pick from, where none of the candidates is right."""
    linking = selectors.linking_of(access.project)
    if linking is None:
        raise not_found()
    text = request.GET.get("search", "").strip()
    found = catalogues.search(linking.catalogue, text)[:_MOST_FOUND] if text else []
    return render(request, "journals/found.html", {"search": text, "found": found})


def _about(access: Access, link: Link) -> dict[str, Any]:
    doubts = selectors.links_of(access.project, Filters(doubtful=True))
    return {
        "link": link,
        "result": as_results([link])[0],
        "spans": spans.loaded(link.entry.spans),
        "others": doubts.filter(question=link.question).exclude(pk=link.pk).count(),
    }


def _number(request: HttpRequest, name: str) -> int:
    text = request.GET.get(name, "")
    return int(text) if text.isdecimal() and len(text) < 18 else 0
