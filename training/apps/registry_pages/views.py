from typing import Any

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.projects.access import not_found
from annotation.core.projects.models import Project
from training.apps.base.access import can_manage, managed_by, one_of, require_manager
from training.apps.base.pages import section_page
from training.apps.evaluations.comparing import request_comparison
from training.apps.registry import services, verdicts, versions
from training.apps.registry.access import visible_comparisons, visible_versions
from training.apps.registry.deployments import current_version
from training.apps.registry.models import MAX_TITLE_LENGTH, Promotion, Status
from training.apps.registry.shipped import installed_versions
from training.apps.registry_pages import forms
from training.apps.registry_pages.listing import Deployment, described


@section_page
@require_safe
def version_list(request: HttpRequest, user: User) -> HttpResponse:
    installed_versions()
    rows, status = visible_versions(user).select_related("project"), request.GET.get("status")
    page = page_of(request, rows.filter(status=status) if status in Status.values else rows)
    context = {
        "page": page,
        "versions": described(user, page),
        "statuses": Status.choices,
        "deployment": Deployment.of(None) if user.is_superuser else None,
    }
    return render(request, "registry/list.html", context)


@section_page
@require_safe
def version_page(request: HttpRequest, user: User, version_id: int) -> HttpResponse:
    installed_versions()
    (version,) = described(user, [one_of(visible_versions(user), version_id)])
    tested_on = version.scores[0].dataset_id if version.scores else None
    initial = {"project": version.project_id, "dataset": tested_on}
    in_force = Promotion.objects.in_force().filter(managed_by(user), version=version)
    context = {
        "version": version,
        "can_manage": can_manage(user, version.project),
        "form": forms.ChoiceForm(user, initial=initial),
        "run": version.runs.filter(managed_by(user)).last(),
        "longest_title": MAX_TITLE_LENGTH,
        "is_sites": version == current_version(None),
        "promotions": in_force.exclude(project=None).select_related("project"),
        "comparisons": visible_comparisons(user).filter(candidate=version)[:10],
    }
    return render(request, "registry/version.html", context)


@section_page
def upload(request: HttpRequest, user: User) -> HttpResponse:
    require_manager(user, None)
    form = forms.UploadForm(user, submitted(request), request.FILES or None)
    if form.is_valid():
        with refusals(request, form):
            return redirect(versions.upload(user, **form.cleaned_data))
    return render(request, "registry/upload.html", {"form": form})


@section_page
@require_POST
def change_version(request: HttpRequest, user: User, version_id: int) -> HttpResponse:
    version, action = one_of(visible_versions(user), version_id), request.POST.get("action")
    with refusals(request):
        if action == "delete":
            versions.delete_version(user, version)
            return redirect("registry:list")
        if action == "rename":
            versions.rename(user, version, request.POST.get("title", ""))
            return redirect(version)
        status = Status.ARCHIVED if action == "archive" else Status.CANDIDATE
        versions.set_status(user, version, status)
    return redirect(version)


@section_page
@require_POST
def compare(request: HttpRequest, user: User) -> HttpResponse:
    asked = _asked(forms.ChoiceForm(user, request.POST))
    if (version := asked["version"]) is None:
        raise not_found()
    with refusals(request):
        project, dataset = asked["project"], asked["dataset"]
        return redirect(request_comparison(user, project, version, dataset))
    return redirect(version)


@section_page
@require_safe
def comparison_page(request: HttpRequest, user: User, comparison_id: int) -> HttpResponse:
    comparison = one_of(visible_comparisons(user), comparison_id)
    context = {
        "comparison": comparison,
        "in_use": current_version(comparison.project_id),
        "enough": verdicts.ENOUGH_REFERENCES,
    }
    return render(request, "registry/comparison.html", context)


@section_page
@require_POST
def promote(request: HttpRequest, user: User) -> HttpResponse:
    asked = _asked(forms.ChoiceForm(user, request.POST))
    with refusals(request):
        services.choose(user, asked["project"], asked["version"])
        _tell_in_use(request, asked["project"])
    return _home_of(asked["project"])


@section_page
@require_POST
def roll_back(request: HttpRequest, user: User) -> HttpResponse:
    asked = _asked(forms.RollBackForm(user, request.POST))
    with refusals(request):
        services.roll_back(user, asked["project"], asked["promotion"])
        _tell_in_use(request, asked["project"])
    return _home_of(asked["project"])


@section_page
@require_POST
def segment_again(request: HttpRequest, user: User) -> HttpResponse:
    project = _asked(forms.TargetForm(user, request.POST))["project"]
    jobs = services.segment_again(user, project)
    if len(jobs) == 1:
        return redirect("jobs:job", jobs[0].pk)
    if jobs:
        messages.success(request, _("The untouched references are being segmented again."))
    return _home_of(project)


def _asked(form: forms.TargetForm) -> dict[str, Any]:
    """These forms only name things, so they are invalid only if one is gone or out of reach."""
    if not form.is_valid():
        raise not_found()
    return form.cleaned_data


def _tell_in_use(request: HttpRequest, project: Project | None) -> None:
    name = current_version(project.pk if project else None).label
    messages.success(request, _("%(name)s is now in use.") % {"name": name})


def _home_of(project: Project | None) -> HttpResponse:
    return redirect("runs:project", project.pk) if project else redirect("registry:list")
