from django.http import StreamingHttpResponse

from annotation.base.downloads import FORMATS, download
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.core.references.selectors import Filters
from annotation.core.references.streams import filtered_references


def export_project(project: Project, filters: Filters, format_name: str) -> StreamingHttpResponse:
    """What the project's list shows with these filters. Drafts and blind work are not in it."""
    columns = _carried_columns(project, filters) if FORMATS[format_name].has_header else None
    return download(filtered_references(project, filters), format_name, project.name, columns)


def _carried_columns(project: Project, filters: Filters) -> list[str]:
    """Read alone and first, so that a table can start before any record is built."""
    entries = Entry.objects.filter(project=project).exclude(columns=[])
    if filters.document:
        entries = entries.filter(document=filters.document)
    rows = entries.order_by("place").values_list("columns", flat=True).iterator()
    return list(dict.fromkeys(name for pairs in rows for name, _value in pairs))
