from typing import Any, cast

from django.contrib import messages
from django.contrib.auth.models import User
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.forms import submitted
from annotation.base.paging import page_of
from annotation.core.projects import services
from annotation.core.projects.access import Access, project_page, visible_projects
from annotation.core.projects.job_access import project_jobs
from annotation.core.projects.models import Project, Role
from annotation.core.projects.pages import render_page
from annotation.core.references import totals
from annotation.core.references.documents import documents_of, next_unchecked, readiness
from annotation.core.references.models import Annotation, State
from annotation.features.deletion import services as deletion
from annotation.workspace.progress.figures import status_counts
from annotation.workspace.projects.forms import GuidelinesForm, ProjectForm
from frontend.labels import LABEL_HINTS

_DOCUMENTS_SHOWN = 8


@require_safe
def project_list(request: HttpRequest) -> HttpResponse:
    projects = visible_projects(cast(User, request.user)).select_related("totals")
    page = page_of(request, projects, 24)
    cards = [(project, Role(project.role).label) for project in page]
    return render(request, "projects/list.html", {"page": page, "cards": cards})


def new_project(request: HttpRequest) -> HttpResponse:
    form = ProjectForm(submitted(request))
    if form.is_valid():
        project = services.create_project(cast(User, request.user), **form.cleaned_data)
        return redirect("documents:add", project.pk)
    return render(request, "projects/new.html", {"form": form})


@project_page(Role.ANNOTATOR)
@require_safe
def overview(request: HttpRequest, access: Access) -> HttpResponse:
    project = access.project
    numbers = totals.totals_of(project)
    returned = Annotation.objects.filter(user=access.user, state=State.RETURNED)
    context = {
        "totals": numbers,
        "statuses": status_counts(numbers),
        "counts": totals.counts(access),
        "returned": returned.filter(entry__project=project).count(),
        "documents": _documents(project),
        "jobs": project_jobs(access).filter(finished_at=None)[:5],
    }
    return render_page(request, access, "projects/overview.html", context)


@project_page(Role.ANNOTATOR)
def guidelines(request: HttpRequest, access: Access) -> HttpResponse:
    if request.method == "POST":
        access.require(Role.MANAGER)
    form = GuidelinesForm(submitted(request), instance=_copy(access))
    if form.is_valid():
        return _saved(request, access, form)
    context = {"form": form, "labels": LABEL_HINTS.items()}
    return render_page(request, access, "projects/guidelines.html", context)


@project_page(Role.MANAGER)
def project_settings(request: HttpRequest, access: Access) -> HttpResponse:
    form = ProjectForm(submitted(request), instance=_copy(access))
    if form.is_valid():
        return _saved(request, access, form)
    return render_page(request, access, "projects/settings.html", {"form": form})


@project_page(Role.MANAGER)
@require_POST
def delete_project(request: HttpRequest, access: Access) -> HttpResponse:
    deletion.delete_project(access)
    messages.success(request, _("The project was deleted."))
    return redirect("projects:list")


def _documents(project: Project) -> dict[str, Any]:
    ready, total = readiness(project)
    shown = documents_of(project)[:_DOCUMENTS_SHOWN]
    return {"ready": ready, "total": total, "shown": shown, "next_id": next_unchecked(project)}


def _copy(access: Access) -> Project:
    # A form changes its instance, and the page must show what is saved.
    return Project.objects.get(pk=access.project.pk)


def _saved(
    request: HttpRequest, access: Access, form: GuidelinesForm | ProjectForm
) -> HttpResponse:
    services.update_project(access.project, **form.cleaned_data)
    messages.success(request, _("Saved."))
    return redirect(request.path)
