from typing import Any

from django.http import HttpRequest, HttpResponse

from annotation.core.projects.access import Access
from annotation.core.projects.pages import render_page
from annotation.features.works import selectors
from annotation.features.works.models import Study


def render_section(
    request: HttpRequest, access: Access, section: str, template: str, context: dict[str, Any]
) -> HttpResponse:
    """Render a template that extends works/base.html."""
    project = access.project
    study = Study.objects.filter(project=project).select_related("grouping", "matching").first()
    jobs = (study.grouping, study.matching) if study else ()
    frame = {
        "section": section,
        "study": study,
        "jobs": [job for job in jobs if job and job.status != "succeeded"],
        "counts": selectors.match_counts(project),
        "ungrouped": selectors.citing(project).filter(membership=None).count(),
    }
    return render_page(request, access, f"works/{template}.html", frame | context)


def numbers_in(values: list[str]) -> list[int]:
    return [int(value) for value in values if value.isdecimal() and len(value) < 18]
