from django.http import StreamingHttpResponse
from django.utils.text import slugify

from annotation.base.downloads import attachment
from annotation.core.projects.models import Project
from annotation.features.works.reports import report_of
from frontend.report import as_csv, as_file
from refmine.works.reporting.files import FILES


def download(project: Project, name: str) -> StreamingHttpResponse:
    """`name` is one of `serializers.FILE_NAMES`."""
    corpus, tables = report_of(project)
    filename = f"{slugify(project.name)[:80] or 'project'}-{name}"
    if name in FILES:
        return attachment(FILES[name].write(corpus), FILES[name].media_type, filename)
    if (table := name.removesuffix(".csv")) in tables:
        return attachment(as_csv(table, tables[table]), "text/csv; charset=utf-8", filename)
    return attachment([as_file(corpus, tables, project.name)], "text/html; charset=utf-8", filename)
