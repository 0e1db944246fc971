"""What can be done from the list. Each route takes the list's own query string."""

from uuid import UUID

from django.contrib import messages
from django.forms import Form
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_POST

from annotation.base.forms import refusals
from annotation.base.jobs.models import Job
from annotation.core.projects.access import Access, not_found, project_page
from annotation.core.projects.job_access import project_jobs
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references import bulk, bulk_jobs, spans, tasks
from annotation.core.references.filters import ListForm
from annotation.core.references.selectors import Filters, count_matches, find_page
from annotation.workspace.references.forms import SelectionForm, ThresholdForm
from refmine.errors import RefmineError

_USUAL_PERCENT = "98"
_PREVIEWED = 5


@project_page(Role.ANNOTATOR)
@require_POST
def act_on_selection(request: HttpRequest, access: Access) -> HttpResponse:
    form = SelectionForm(request.POST)
    if _is_valid(request, form):
        action, ids = form.cleaned_data["action"], form.cleaned_data["ids"]
        with refusals(request):
            if form.cleaned_data["all_matches"]:
                filters = ListForm(request.GET).filters()
                return redirect("jobs:job", _act_on_matches(access, filters, form).pk)
            count = bulk.act(access, action, ids, form.cleaned_data["user"])
            messages.success(request, _outcome(action, count, len(set(ids)) - count))
    url = reverse("references:list", args=[access.project.pk])
    return redirect(f"{url}?{request.GET.urlencode()}" if request.GET else url)


@project_page(Role.MANAGER)
def accept_confident(request: HttpRequest, access: Access) -> HttpResponse:
    """A GET shows what a POST would accept."""
    asked = {"percent": request.GET.get("percent", _USUAL_PERCENT)}
    form = ThresholdForm(request.POST if request.method == "POST" else asked)
    filters = ListForm(request.GET).filters()
    context = {
        "form": form,
        "is_filtered": filters != Filters(),
        "query": [pair for pair in request.GET.items() if pair[0] != "percent"],
    }
    if form.is_valid():
        percent = form.cleaned_data["percent"]
        if request.method == "POST":
            job = bulk_jobs.accept_confident(access, percent / 100, filters)
            return redirect("jobs:job", job.pk)
        among = tasks.acceptable(percent / 100)
        first = find_page(access.project, filters, size=_PREVIEWED, among=among).entries
        context |= {
            "percent": percent,
            "count": count_matches(access.project, filters, among=among),
            "examples": [(entry, spans.loaded(entry.spans)) for entry in first],
        }
    return render_page(request, access, "references/accept_confident.html", context)


@project_page(Role.MANAGER)
@require_POST
def undo_acceptance(request: HttpRequest, access: Access, acceptance_id: UUID) -> HttpResponse:
    job = project_jobs(access).filter(pk=acceptance_id, kind=tasks.accept_confident.name).first()
    if job is None:
        raise not_found()
    return redirect("jobs:job", bulk_jobs.undo_acceptance(access, job).pk)


@project_page(Role.MANAGER)
@require_POST
def segment_again(request: HttpRequest, access: Access) -> HttpResponse:
    return redirect("jobs:job", bulk_jobs.segment_again(access).pk)


def _act_on_matches(access: Access, filters: Filters, form: SelectionForm) -> Job:
    action, shown = form.cleaned_data["action"], form.cleaned_data["all_matches"]
    if action == "delete" and count_matches(access.project, filters, limit=shown + 1) > shown:
        raise RefmineError(
            _("More references match now than when you chose them, so none was deleted.")
        )
    return bulk_jobs.act_on_matches(access, action, filters, form.cleaned_data["user"])


def _outcome(action: str, count: int, left: int) -> str:
    done = {
        "accept": ngettext(
            "%(count)s reference accepted.", "%(count)s references accepted.", count
        ),
        "assign": ngettext(
            "%(count)s reference assigned.", "%(count)s references assigned.", count
        ),
        "requeue": ngettext(
            "%(count)s reference is back in the queue.",
            "%(count)s references are back in the queue.",
            count,
        ),
        "delete": ngettext("%(count)s reference deleted.", "%(count)s references deleted.", count),
    }[action]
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
