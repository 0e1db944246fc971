from hashlib import sha256
from pathlib import PurePath
from typing import Any

from django import forms as django_forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.template.loader import render_to_string
from django.utils.translation import gettext as _
from django.views.decorators.http import require_http_methods, require_POST, require_safe

from annotation.base.forms import refusals, submitted
from annotation.base.jobs.models import Job
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.totals import totals_of
from refmine.errors import RefmineError
from training.apps.base.access import one_of
from training.apps.registry.deployments import current_version
from training.apps.registry.models import Kind, Version
from training.apps.registry_pages.listing import described
from training.apps.rules import debugging, forms, services, tasks, wording

_FIRST_SAMPLES, _SAMPLES_AT_HAND = 3, 100


@project_page(Role.MANAGER)
@require_safe
def home(request: HttpRequest, access: Access) -> HttpResponse:
    jobs = Job.objects.filter(scope=access.project.scope)
    builds = jobs.filter(kind__in=[tasks.build_from_files.name, tasks.build_from_approved.name])
    page = page_of(request, services.offered(access))
    context = {
        "page": page,
        "versions": described(access.user, page),
        "model": current_version(access.project.pk),
        "helpers": list(services.helpers_of(access.project).values()),
        "approved": totals_of(access.project).approved,
        "build": builds.first(),
        "ordering": jobs.filter(kind=tasks.find_disagreements.name).first(),
        "helpers_form": forms.HelpersForm(access),
        "upload_form": forms.UploadForm(),
        "build_form": forms.BuildForm(),
    }
    return render_page(request, access, "rules/home.html", context)


@project_page(Role.MANAGER)
@require_POST
def choose_helpers(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        services.choose_helpers(access, **_valid(forms.HelpersForm(access, request.POST)))
        messages.success(request, _("The editor now offers these readings."))
    return redirect("rules:home", access.project.pk)


@project_page(Role.MANAGER)
@require_POST
def upload(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        file = _valid(forms.UploadForm(request.POST, request.FILES))["file"]
        try:
            _tell_added(request, services.upload(access, file))
        except RefmineError:
            if (text := services.draft_in(file)) is None:
                raise
            name = PurePath(file.name).stem[: services.MAX_NAME_LENGTH]
            form = forms.SaveForm(initial={"name": name, "text": text})
            # A key of its own, or the browser would put an earlier draft in its place.
            key = sha256(text.encode()).hexdigest()[:12]
            return _debugger_page(request, access, form, draft_key=key)
    return redirect("rules:home", access.project.pk)


@project_page(Role.MANAGER)
@require_POST
def build(request: HttpRequest, access: Access) -> HttpResponse:
    with refusals(request):
        asked = _valid(forms.BuildForm(request.POST, request.FILES))
        if "approved" in request.POST:
            services.build_from_approved(access, asked["name"])
        elif asked["catalogues"]:
            services.build_from_files(access, asked["catalogues"], asked["name"])
        else:
            messages.error(request, _("Choose the catalogue’s files first."))
    return redirect("rules:home", access.project.pk)


@project_page(Role.MANAGER)
@require_http_methods(["GET", "HEAD", "POST"])
def debugger(request: HttpRequest, access: Access, version_id: int | None = None) -> HttpResponse:
    automata = services.offered(access).filter(kind=Kind.AUTOMATON)
    version = None if version_id is None else one_of(automata, version_id)
    text = services.automaton_text(access, version) if version else _example()
    initial = {"name": version.stem if version else "automaton", "text": text}
    form = forms.SaveForm(submitted(request), initial=initial)
    if form.is_valid():
        with refusals(request, form):
            asked = form.cleaned_data
            saved = services.save_automaton(access, asked["name"], asked["text"])
            _tell_saved(request, access, saved, services.succeed_in_editor(access, version, saved))
            return redirect("rules:automaton", access.project.pk, saved.pk)
    is_in_editor = version and version == services.helpers_of(access.project)["automaton"]
    return _debugger_page(request, access, form, version=version, is_in_editor=is_in_editor)


def _debugger_page(
    request: HttpRequest, access: Access, form: forms.SaveForm, **context: Any
) -> HttpResponse:
    firsts = access.project.entries.order_by("place").values_list("text", flat=True)
    at_hand = [debugging.one_line(text) for text in firsts[:_SAMPLES_AT_HAND]]
    form.initial = {**form.initial, "samples": "\n".join(at_hand[:_FIRST_SAMPLES])}
    context |= {"form": form, "at_hand": at_hand, "stored": form.initial["text"]}
    return render_page(request, access, "rules/debugger.html", context)


@project_page(Role.MANAGER)
@require_POST
def trial(request: HttpRequest, access: Access) -> HttpResponse:
    try:
        asked = _valid(forms.DraftForm(request.POST))
    except RefmineError as error:
        return render(request, "rules/trial.html", {"refusal": error})
    found = debugging.try_out(asked["text"], asked["samples"])
    context = {
        "trial": found,
        "findings": [(each, wording.translated(each)) for each in found.findings],
        "samples": [(each, *_around_stop(each)) for each in found.samples],
    }
    return render(request, "rules/trial.html", context)


@project_page(Role.MANAGER)
@require_POST
def score(request: HttpRequest, access: Access) -> HttpResponse:
    try:
        automaton = services.checked_automaton(_valid(forms.DraftForm(request.POST))["text"])
        found = debugging.score(access.project, automaton)
    except RefmineError as error:
        return render(request, "rules/score.html", {"refusal": error})
    return render(request, "rules/score.html", {"score": found})


def _valid(form: django_forms.Form) -> dict[str, Any]:
    if not form.is_valid():
        raise RefmineError(" ".join(str(each) for field in form.errors.values() for each in field))
    return form.cleaned_data


def _example() -> str:
    return render_to_string("rules/example.amd")


def _around_stop(sample: debugging.Sample) -> tuple[str, str, str]:
    """What was read, the character at which reading stopped, and the rest."""
    at = sample.trace.stop.position if sample.trace.stop else len(sample.text)
    return sample.text[:at], sample.text[at : at + 1], sample.text[at + 1 :]


def _tell_added(request: HttpRequest, version: Version) -> None:
    messages.success(request, _("%(name)s is in the registry.") % {"name": version})


def _tell_saved(request: HttpRequest, access: Access, version: Version, is_in_editor: bool) -> None:
    if is_in_editor:
        messages.success(request, _("The editor now uses %(name)s.") % {"name": version})
    else:
        message = _("%(name)s is saved. Annotators get it once you choose it on the Rules tab.")
        messages.success(request, message % {"name": version})
    model = current_version(access.project.pk)
    if model.kind == Kind.AUTOMATON and model != version:
        message = _("The project’s model is still %(name)s, until you promote another version.")
        messages.info(request, message % {"name": model})
