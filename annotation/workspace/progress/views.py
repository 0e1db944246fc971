from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_safe

from annotation.core.projects.access import Access, project_page
from annotation.core.projects.models import Role
from annotation.core.projects.pages import render_page
from annotation.workspace.progress.agreement import project_agreement
from annotation.workspace.progress.figures import progress


@project_page(Role.ANNOTATOR)
@require_safe
def progress_page(request: HttpRequest, access: Access) -> HttpResponse:
    figures = progress(access)
    context = {"figures": figures, "busiest": max(day["count"] for day in figures["days"])}
    if access.can_review:
        context["agreement"] = project_agreement(access.project)
    return render_page(request, access, "progress/page.html", context)
