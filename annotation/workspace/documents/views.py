from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST, require_safe

from annotation.base.doubts import worded
from annotation.base.forms import refusals, submitted
from annotation.base.paging import page_of
from annotation.core.projects.access import Access, project_page
from annotation.core.projects.job_access import project_jobs
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.core.references.choices import styles_for
from annotation.core.references.documents import documents_of, get_document, narrowed
from annotation.features.deletion import services as deletion
from annotation.features.imports import services
from annotation.workspace.documents.forms import ColumnForm, ImportForm, StyleForm
from frontend.styles import FAMILY_NAMES
from refmine.errors import RefmineError

_SHOWN = {"unchecked": {"checked": False}, "ready": {"ready": True}}


@project_page(Role.ANNOTATOR)
@require_safe
def document_list(request: HttpRequest, access: Access) -> HttpResponse:
    show = request.GET.get("show", "")
    page = page_of(request, narrowed(documents_of(access.project), **_SHOWN.get(show, {})))
    for document in page:
        document.shown_warnings = [worded(doubt) for doubt in document.doubts]
    jobs = project_jobs(access).exclude(kind="import_document")[:10]
    context = {"page": page, "jobs": jobs, "families": FAMILY_NAMES}
    context["show"] = show if show in _SHOWN else ""
    return render_page(request, access, "documents/list.html", context)


@project_page(Role.MANAGER)
def add_documents(request: HttpRequest, access: Access) -> HttpResponse:
    project = access.project
    form = ImportForm(project, submitted(request), request.FILES or None)
    if not form.is_valid():
        context = {"form": form, "styles": styles_for(project)}
        return render_page(request, access, "documents/add.html", context)
    options = dict(form.cleaned_data)
    files, text, name = (options.pop(key) for key in ("files", "text", "name"))
    sources = [{"file": file} for file in (*files, *options.pop("folder"))]
    sources += [{"text": text, "name": name}] if text.strip() else []
    added = [services.import_file(project, access.user, **each, **options) for each in sources]
    if len(added) == 1:
        return redirect("jobs:job", added[0].job_id)
    return redirect("documents:list", project.pk)


@project_page(Role.MANAGER)
@require_POST
def choose_column(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document, form = get_document(access.project, document_id), ColumnForm(request.POST)
    with refusals(request):
        if not form.is_valid():
            raise RefmineError(_("Choose the column that holds the references."))
        services.choose_column(document, form.cleaned_data["column"])
    if document.job_id is None:
        return redirect("documents:list", access.project.pk)
    return redirect("jobs:job", document.job_id)


@project_page(Role.MANAGER)
@require_POST
def set_style(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document, form = get_document(access.project, document_id), StyleForm(request.POST)
    with refusals(request):
        if not form.is_valid():
            raise RefmineError(_("Choose a style."))
        services.set_style(access, document, form.cleaned_data["style"])
        names = {"name": document.name, "style": document.style_name}
        messages.success(request, _("The style of “%(name)s” is now %(style)s.") % names)
    return redirect("documents:list", access.project.pk)


@project_page(Role.MANAGER)
@require_POST
def delete_document(request: HttpRequest, access: Access, document_id: int) -> HttpResponse:
    document = get_document(access.project, document_id)
    (deletion.delete_import if "all" in request.POST else deletion.delete_document)(
        access, document
    )
    return redirect("documents:list", access.project.pk)
