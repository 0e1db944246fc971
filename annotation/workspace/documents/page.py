"""The page of one document, and its forms. Its list and source come from the API."""

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.downloads import FORMATS
from annotation.base.forms import refusals, submitted
from annotation.core.documents import services
from annotation.core.documents.models import Document
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.documents import get_bare_document, get_document, next_unchecked
from annotation.features.proofing import services as proofing
from annotation.workspace.documents import payloads
from annotation.workspace.documents.description import DescriptionForm, name_lines
from refmine.errors import RefmineError

_AUTHORS_SHOWN = 3


@project_page(Role.ANNOTATOR)
@require_safe
def document_page(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    project, document = access.project, get_document(access.project, document_id)
    context = {
        "document": document,
        "facts": _facts(document),
        "is_busy": bool(document.job and document.job.is_active),
        "warnings": payloads.warnings(document),
        "next_id": next_unchecked(project, document.pk),
        "description_form": DescriptionForm(document),
        "formats": FORMATS,
        "setup": {
            "id": document.pk,
            "project": reverse("api:project", args=[project.pk]),
            "api": reverse("api:document", args=[project.pk, document.pk]),
            "editor": reverse("editor:reference", args=[project.pk, 0]).removesuffix("0"),
            "layout": payloads.layout(document),
            "canReview": access.can_review,
            "canManage": access.can_manage,
        },
    }
    return render_page(request, access, "documents/document.html", context)


@project_page(Role.REVIEWER)
def describe(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document = get_bare_document(access.project, document_id)
    form = DescriptionForm(document, submitted(request))
    if not form.is_valid():
        context = {"form": form, "document": document}
        return render_page(request, access, "documents/describe.html", context)
    services.describe(access, document, **form.cleaned_data)
    messages.success(request, _("Saved."))
    return _back(document)


@project_page(Role.REVIEWER)
@require_POST
def set_checked(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document = get_bare_document(access.project, document_id)
    with refusals(request):
        services.set_checked(access, document, bool(request.POST.get("checked")))
    return _back(document)


@project_page(Role.MANAGER)
@require_POST
def replace_file(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document = get_bare_document(access.project, document_id)
    with refusals(request):
        if "file" not in request.FILES:
            raise RefmineError(_("Choose a file."))
        proofing.replace_file(access, document, request.FILES.getlist("file")[0])
    return _back(document)


def _facts(document: Document) -> list[str]:
    """The line under the title."""
    names = name_lines(document.authors)
    authors = "; ".join(names[:_AUTHORS_SHOWN]) + (" et al." if names[_AUTHORS_SHOWN:] else "")
    facts = [authors, document.year, document.doi, document.title and document.name]
    job = document.job
    if job and job.kind == "replace_document" and job.result and not document.is_checked:
        facts += [_("Revised: %(kept)s kept, %(added)s new, %(removed)s removed") % job.result]
    return [str(fact) for fact in facts if fact]


def _back(document: Document) -> HttpResponse:
    return redirect("documents:document", document.project_id, document.pk)
