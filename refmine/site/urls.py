"""Every route of the site. None ends with a slash."""

from typing import Any

from django.urls import include, path
from django.views.generic import RedirectView

from annotation.core.accounts import urls as accounts
from annotation.features.batches import urls as batches
from annotation.features.exports import urls as exports
from annotation.features.grobid import urls as grobid
from annotation.features.journals import urls as journals
from annotation.features.parsing import urls as parsing
from annotation.operations import urls as operations
from annotation.operations.audit import urls as audit
from annotation.operations.jobs import urls as jobs
from annotation.workspace.documents import urls as documents
from annotation.workspace.editor import urls as editor
from annotation.workspace.progress import urls as progress
from annotation.workspace.projects import urls as projects
from annotation.workspace.references import urls as references
from refmine.site import error_pages, views
from training.apps.dashboards import urls as dashboards
from training.apps.datasets import urls as datasets
from training.apps.registry_pages import urls as registry
from training.apps.rules import urls as rules
from training.apps.runs import urls as runs

api: list[Any] = [
    # Routes are tried in order, and these are called most.
    *references.api_routes,
    path("schema", views.Schema.as_view(), name="schema"),
    path("docs", views.api_docs, name="docs"),
    *parsing.api_routes,
    *batches.api_routes,
    *exports.api_routes,
    *grobid.api_routes,
    *accounts.api_routes,
    *projects.api_routes,
    *documents.api_routes,
    *progress.api_routes,
    *jobs.api_routes,
    *journals.api_routes,
    *operations.api_routes,
    *audit.api_routes,
    *datasets.api_routes,
    *registry.api_routes,
    *runs.api_routes,
    *dashboards.api_routes,
    *rules.api_routes,
]

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="projects:list"), name="home"),
    path("translations/<slug:language>.js", views.script_translations, name="translations"),
    path("api/v1/", include((api, "api"))),
    path("", include(parsing)),
    path("", include(exports)),
    path("", include(grobid)),
    path("", include(accounts)),
    path("", include(projects)),
    path("", include(documents)),
    path("", include(references)),
    path("", include(editor)),
    path("", include(progress)),
    path("", include(jobs)),
    path("", include(journals)),
    path("", include(operations)),
    path("", include(audit)),
    path("", include(datasets)),
    path("", include(registry)),
    path("", include(runs)),
    path("", include(dashboards)),
    path("", include(rules)),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error
