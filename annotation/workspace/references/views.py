"""The list of a project's references, and what can be done from it."""

from typing import Any

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST, require_safe

from annotation.base.downloads import FORMATS
from annotation.base.forms import refusals
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.projects.people import members_of, name_of
from annotation.core.references import bulk, choices, spans
from annotation.core.references.filters import BANDS, ListForm
from annotation.core.references.models import Entry, State, Status
from annotation.core.references.open_entry import OpenEntry
from annotation.core.references.selectors import Filters, find_page, values_in_use
from annotation.core.references.totals import totals_of
from annotation.workspace.references.forms import SelectionForm, ThresholdForm

#: How many of the latest documents the filter offers. The documents' page links to them all.
_DOCUMENTS_OFFERED = 100


@project_page(Role.ANNOTATOR)
@require_safe
def reference_list(request: HttpRequest, access: Access) -> HttpResponse:
    form = ListForm(request.GET)
    filters = form.filters()
    cursor: dict[str, Any] = {name: form.cleaned_data.get(name) for name in ("after", "before")}
    page = find_page(access.project, filters, **cursor)
    if not page.entries and any(cursor.values()):
        # This page's references no longer match the filter, so go back to the first page.
        page = find_page(access.project, filters)
    members = {user.pk: name_of(user) for user in members_of(access.project)}
    context = {
        "page": page,
        "rows": _rows(access, page.entries, members),
        "filters": filters,
        "band": form.cleaned_data.get("confidence"),
        "is_filtered": filters != Filters(),
        "members": list(members.items()),
        "totals": totals_of(access.project),
        "threshold_form": ThresholdForm(),
        "formats": FORMATS,
        **_options(access, filters),
    }
    return render_page(request, access, "references/list.html", context)


@project_page(Role.ANNOTATOR)
@require_POST
def act_on_selection(request: HttpRequest, access: Access) -> HttpResponse:
    form = SelectionForm(request.POST)
    if _is_valid(request, form):
        with refusals(request):
            messages.success(request, _act(access, **form.cleaned_data))
    return _back_to_list(request, access)


@project_page(Role.MANAGER)
@require_POST
def accept_confident(request: HttpRequest, access: Access) -> HttpResponse:
    form = ThresholdForm(request.POST)
    if not _is_valid(request, form):
        return _back_to_list(request, access)
    job = bulk.accept_confident(access, form.cleaned_data["percent"] / 100)
    return redirect("jobs:job", job.pk)


@project_page(Role.MANAGER)
@require_POST
def segment_again(request: HttpRequest, access: Access) -> HttpResponse:
    return redirect("jobs:job", bulk.segment_again(access).pk)


def _rows(access: Access, entries: list[Entry], members: dict[int, str]) -> list[dict[str, Any]]:
    documents = access.project.documents.filter(pk__in={entry.document_id for entry in entries})
    names = dict(documents.values_list("pk", "name"))
    languages = dict(choices.named(values_in_use(access.project, "language")))
    statuses = {status: str(name) for status, name in Status.choices}
    return [
        {
            "entry": entry,
            "spans": spans.loaded(opened.labelling.spans),
            "status": statuses[entry.status],
            "language": languages.get(entry.language, ""),
            "document": names.get(entry.document_id),
            "assignee": members.get(entry.assignee_id or 0),
            "awaits_other": opened.is_blind and opened.own and opened.own.state == State.DONE,
        }
        for opened in OpenEntry.of(access, entries)
        for entry in [opened.entry]
    ]


def _options(access: Access, filters: Filters) -> dict[str, Any]:
    project = access.project
    documents = project.documents.filter(is_deleted=False).values_list("pk", "name")
    offered = dict(documents[:_DOCUMENTS_OFFERED])
    if filters.document and filters.document not in offered:
        offered |= dict(documents.filter(pk=filters.document))
    return {
        "statuses": Status.choices,
        "languages": choices.named(values_in_use(project, "language")),
        "styles": [(style, style) for style in values_in_use(project, "style")],
        "bands": [(band, name) for band, (name, _lowest, _highest) in BANDS.items()],
        "documents": list(offered.items()),
    }


def _act(access: Access, action: str, ids: list[int], user: int | None) -> str:
    if action == "accept":
        count = bulk.accept(access, ids)
        done = ngettext("%(count)s reference accepted.", "%(count)s references accepted.", count)
    elif action == "assign":
        count = bulk.assign(access, ids, user)
        done = ngettext("%(count)s reference assigned.", "%(count)s references assigned.", count)
    else:
        count = bulk.delete(access, ids)
        done = ngettext("%(count)s reference deleted.", "%(count)s references deleted.", count)
    left = len(set(ids)) - count
    rest = ngettext(
        "%(count)s was left alone: it is finished, in other hands or needs a closer look.",
        "%(count)s were left alone: they are finished, in other hands or need a closer look.",
        left,
    )
    return done % {"count": count} + (" " + rest % {"count": left} if left else "")


def _is_valid(request: HttpRequest, form: Form) -> bool:
    for errors in form.errors.values():
        messages.error(request, str(errors[0]))
    return form.is_valid()


def _back_to_list(request: HttpRequest, access: Access) -> HttpResponse:
    url = reverse("references:list", args=[access.project.pk])
    return redirect(f"{url}?{request.GET.urlencode()}" if request.GET else url)
