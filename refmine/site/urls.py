"""Every route of the site. None ends with a slash."""

from django.urls import include, path
from django.views.generic import RedirectView

from annotation.core.accounts import urls as accounts
from annotation.features.batches import urls as batches
from annotation.features.exports import urls as exports
from annotation.features.feed import urls as feed
from annotation.features.grobid import urls as grobid
from annotation.features.journals import urls as journals
from annotation.features.parsing import urls as parsing
from annotation.features.webhooks import urls as webhooks
from annotation.features.works import urls as works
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

# Routes are tried in order, and those of references are called most.
_ANNOTATION = (references, editor, accounts, projects, documents, progress, jobs, operations, audit)
_FEATURES = (parsing, batches, exports, grobid, webhooks, feed, journals, works)
_TRAINING = (datasets, registry, runs, dashboards, rules)
_APPS = (*_ANNOTATION, *_FEATURES, *_TRAINING)

api = [
    *(route for app in _APPS for route in getattr(app, "api_routes", ())),
    path("schema", views.Schema.as_view(), name="schema"),
    path("docs", views.api_docs, name="docs"),
]

urlpatterns = [
    path("", RedirectView.as_view(pattern_name="projects:list"), name="home"),
    path("translations/<slug:language>.js", views.script_translations, name="translations"),
    path("api/v1/", include((api, "api"))),
    *(path("", include(app)) for app in _APPS if hasattr(app, "urlpatterns")),
]

handler400 = error_pages.bad_request
handler403 = error_pages.forbidden
handler404 = error_pages.not_found
handler500 = error_pages.server_error
