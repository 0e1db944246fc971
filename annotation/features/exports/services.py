from dataclasses import replace

from django.http import StreamingHttpResponse

from annotation.base.downloads import FORMATS, download
from annotation.core.documents.models import Document
from annotation.core.projects.models import Project
from annotation.core.references.models import Entry
from annotation.core.references.selectors import Filters
from annotation.features.exports.references import exported_references, with_every_work
from refmine.formats.bundles import stem_of
from refmine.formats.options import Options


def export_project(
    project: Project, filters: Filters, format_name: str, options: Options
) -> StreamingHttpResponse:
    """What the project's list shows with these filters. Drafts and blind work are not in it."""
    writer, references = FORMATS[format_name], exported_references(project, filters)
    if writer.lists_works:
        references = with_every_work(references)
    if writer.has_header and not options.each_document:
        options = replace(options, columns=_carried_columns(project, filters))
    document = only_document(project, filters)
    name = stem_of(document.name) if document else project.name
    return download(references, format_name, name, options)


def only_document(project: Project, filters: Filters) -> Document | None:
    if not filters.document:
        return None
    return project.documents.filter(pk=filters.document, is_deleted=False).first()


def _carried_columns(project: Project, filters: Filters) -> list[str]:
    """Read alone and first, so that a table can start before any record is built."""
    entries = Entry.objects.filter(project=project).exclude(columns=[])
    if filters.document:
        entries = entries.filter(document=filters.document)
    rows = entries.order_by("place").values_list("columns", flat=True).iterator()
    return list(dict.fromkeys(name for pairs in rows for name, _value in pairs))
