from collections.abc import Iterator

from django.http import StreamingHttpResponse
from django.utils.text import slugify

from annotation.base.downloads import attachment
from annotation.core.projects.models import Project
from annotation.features.works.reports import report_of
from frontend.report import as_csv, as_file
from refmine.works.reporting.files import FILES


def download(project: Project, name: str) -> StreamingHttpResponse:
    """`name` is one of `serializers.FILE_NAMES`."""
    text_type = f"text/{'csv' if name.endswith('.csv') else 'html'}; charset=utf-8"
    media_type = FILES[name].media_type if name in FILES else text_type
    filename = f"{slugify(project.name)[:80] or 'project'}-{name}"
    return attachment(_pieces(project, name), media_type, filename)


def _pieces(project: Project, name: str) -> Iterator[bytes]:
    """A generator, so that working the report out counts as part of the download."""
    corpus, tables = report_of(project)
    if name in FILES:
        yield from FILES[name].write(corpus)
    elif (table := name.removesuffix(".csv")) in tables:
        yield from as_csv(table, tables[table])
    else:
        yield as_file(corpus, tables, project.name)
