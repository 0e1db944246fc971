from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.workspace.progress.agreement import project_agreement
from annotation.workspace.progress.figures import progress
from annotation.workspace.progress.names import part_name


@project_page(Role.ANNOTATOR)
@require_safe
def progress_page(request: HttpRequest, access: Access) -> HttpResponse:
    figures = progress(access)
    context = {"figures": figures, "busiest": max(day["count"] for day in figures["days"])}
    context["corrected"] = [row | {"name": part_name(row["label"])} for row in figures["corrected"]]
    if access.can_review:
        context["agreement"] = agreement = project_agreement(access.project)
        rows = agreement["overall"]["corrections"] if agreement["overall"] else []
        context["corrections"] = [row | {"name": part_name(row["part"])} for row in rows]
    return render_page(request, access, "progress/page.html", context)
