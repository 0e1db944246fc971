from typing import Any
from uuid import UUID

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import refusals, submitted
from annotation.base.jobs import services as jobs
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, not_found, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.totals import totals_of
from training.apps.base.access import one_of, require_manager
from training.apps.base.pages import section_page
from training.apps.evaluations import own_references
from training.apps.evaluations import services as evaluations
from training.apps.registry.access import choices_for, visible_comparisons, visible_versions
from training.apps.registry.models import Status
from training.apps.registry.shipped import installed_versions
from training.apps.registry_pages.forms import ChoiceForm
from training.apps.registry_pages.listing import Deployment
from training.apps.runs import curves, log, services
from training.apps.runs.forms import AutomationForm, RunForm
from training.apps.runs.models import TrainingRun
from training.apps.runs.outlook import outlook
from training.apps.runs.services import visible_runs


@section_page
@require_safe
def run_list(request: HttpRequest, user: User) -> HttpResponse:
    page = page_of(request, visible_runs(user))
    return render(request, "runs/list.html", {"page": page, "is_live": _any_active(page)})


@section_page
def new_run(request: HttpRequest, user: User) -> HttpResponse:
    require_manager(user, None)
    installed_versions()
    form = RunForm(user, submitted(request), initial={"datasets": request.GET.getlist("dataset")})
    if form.is_valid():
        with refusals(request, form):
            first = services.launch(user, **form.cleaned_data)[0]
            return redirect("runs:group", first.group) if first.group else redirect(first)
    return render(request, "runs/new.html", {"form": form})


@section_page
@require_safe
def run_page(request: HttpRequest, user: User, run_id: int) -> HttpResponse:
    training = one_of(visible_runs(user), run_id)
    comparison = visible_comparisons(user).filter(pk=training.comparison_id or 0).first()
    is_comparing = bool(comparison and comparison.job and comparison.job.is_active)
    context = {
        "run": training,
        "parent": visible_versions(user).filter(pk=training.parent_id or 0).first(),
        "comparison": comparison,
        "charts": curves.of_run(training),
        "log": log.lines(training),
        "is_live": training.is_active or is_comparing,
    }
    return render(request, "runs/run.html", context)


@section_page
@require_safe
def group_page(request: HttpRequest, user: User, group: UUID) -> HttpResponse:
    runs: list[Any] = list(visible_runs(user).filter(group=group).order_by("pk"))
    if not runs:
        raise not_found()
    datasets = list(runs[0].datasets.order_by("-test_count"))
    tested_on = next((dataset for dataset in datasets if dataset.test_count), None)
    for each in runs:
        each.score = each.version and tested_on and evaluations.find(each.version, tested_on)
    is_scoring = tested_on and any(job.is_active for job in evaluations.jobs_on(tested_on)[:50])
    context = {
        "runs": runs,
        "datasets": datasets,
        "tested_on": tested_on,
        "charts": curves.of_group(runs),
        "is_training": _any_active(runs),
        "is_live": _any_active(runs) or is_scoring,
    }
    return render(request, "runs/group.html", context)


@section_page
@require_POST
def cancel_group(request: HttpRequest, user: User, group: UUID) -> HttpResponse:
    if not (runs := visible_runs(user).filter(group=group)):
        raise not_found()
    for training in runs:
        if training.job:
            jobs.cancel(training.job)
    return redirect("runs:group", group)


@section_page
@require_POST
def change_run(request: HttpRequest, user: User, run_id: int) -> HttpResponse:
    training, action = one_of(visible_runs(user), run_id), request.POST.get("action")
    if action == "delete":
        with refusals(request):
            services.delete_run(training)
            return redirect("runs:list")
    elif training.job and action in ("cancel", "resume"):
        (jobs.cancel if action == "cancel" else jobs.retry)(training.job)
    return redirect(training)


@project_page(Role.MANAGER)
def project_model(request: HttpRequest, access: Access) -> HttpResponse:
    project, user = access.project, access.user
    form = AutomationForm(submitted(request), instance=services.automation_of(project))
    if form.is_valid():
        services.automate(project, **form.cleaned_data)
        messages.success(request, _("Saved."))
        return redirect("runs:project", project.pk)
    installed_versions()
    deployment, choice = Deployment.of(project), ChoiceForm(user)
    choice.offer("version", choices_for(user, project).exclude(pk=deployment.current.pk))
    comparisons = visible_comparisons(user).filter(project=project)
    runs = list(visible_runs(user).filter(project=project)[:5])
    approved, new = totals_of(project).approved, services.new_approvals(project)
    context = {
        "deployment": deployment,
        "form": form,
        "choice": choice,
        "approved": approved,
        "new_approvals": new,
        "outlook": outlook(project, approved, new),
        "under_way": TrainingRun.objects.retrainings(project).active().first(),
        "waiting": comparisons.filter(
            candidate__status=Status.CANDIDATE, current=deployment.current
        ).first(),
        "runs": runs,
        "is_live": _any_active(runs),
    }
    return render_page(request, access, "runs/project.html", context)


@project_page(Role.MANAGER)
@require_POST
def retrain(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        return redirect(services.retrain(access.project, access.user))
    return redirect("runs:project", access.project.pk)


@project_page(Role.MANAGER)
@require_POST
def compare_all(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        dataset = own_references.compare_all(access.user, access.project)
        return redirect("dashboards:overview", dataset.pk)
    return redirect("runs:project", access.project.pk)


def _any_active(runs: Any) -> bool:
    return any(each.is_active for each in runs)
