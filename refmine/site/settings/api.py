"""The REST API, its schema and the limits on requests."""

from importlib.metadata import version

from refmine.site.settings.environment import whole_number

DATA_UPLOAD_MAX_MEMORY_SIZE = whole_number("REFMINE_MAX_REQUEST_MB", 5, least=1) * 2**20
# A chosen folder sends each of its files, and each holds a file descriptor meanwhile.
DATA_UPLOAD_MAX_NUMBER_FILES = 500
MAX_UPLOAD_SIZE = whole_number("REFMINE_MAX_UPLOAD_MB", 256, least=1) * 2**20
API_REQUESTS_PER_MINUTE = whole_number("REFMINE_API_REQUESTS_PER_MINUTE", 12_000)

#: Routes that only compute an answer, and so are open to every token.
API_STORES_NOTHING = [
    *("api:parse", "api:style-guess", "api:link-publications"),
    *("api:reference-preview", "api:reference-rebase"),
    *("grobid:isalive", "grobid:version", "grobid:citation*", "grobid:references"),
]
#: Routes that name no project, but that a token for one project may read.
API_LISTS_BY_PROJECT = ["api:me", "api:projects", "api:jobs", "api:schema"]
#: Routes that give access, to which a token that expires may not write.
API_CREDENTIALS = ["api:me", "api:password", "api:token-*", "api:user-*"]

REST_FRAMEWORK = {
    "DEFAULT_AUTHENTICATION_CLASSES": [
        "annotation.core.accounts.authentication.TokenAuthentication",
        "rest_framework.authentication.SessionAuthentication",
    ],
    "DEFAULT_PERMISSION_CLASSES": ["rest_framework.permissions.IsAuthenticated"],
    "DEFAULT_THROTTLE_CLASSES": ["annotation.core.accounts.rates.PerMinute"],
    "DEFAULT_PARSER_CLASSES": ["refmine.site.api.JsonParser"],
    "DEFAULT_RENDERER_CLASSES": ["refmine.site.api.JsonRenderer"],
    "DEFAULT_PAGINATION_CLASS": "refmine.site.api.Pagination",
    "DEFAULT_METADATA_CLASS": "refmine.site.api.Metadata",
    "DEFAULT_SCHEMA_CLASS": "drf_spectacular.openapi.AutoSchema",
    "EXCEPTION_HANDLER": "refmine.site.api.handle_exception",
    # `format` is left free for exports.
    "URL_FORMAT_OVERRIDE": None,
    "TEST_REQUEST_DEFAULT_FORMAT": "json",
}
#: In the order of the API page.
_TAGS = {
    "parse": "Strings in, records out. Nothing is stored.",
    "batches": "Parse a whole file in the background.",
    "projects": "Where a team corrects references.",
    "documents": "Get a file's references into a project.",
    "jobs": "Follow slow work, such as an import.",
    "references": "List, correct and export them.",
    "queue": "Who works on which reference next.",
    "webhooks": "Be told what happens in a project.",
    "works": "Group references by work, match them to records, and report.",
    "journals": "Link references to a catalogue of journals.",
    "models": "The versions, and which of them is in use.",
    "datasets": "What models are trained and scored on.",
    "runs": "Train models.",
    "dashboards": "Scores, and the style guesser.",
    "rules": "FLUX-CiM bases and SciELO automata.",
    "me": "Your account.",
    "tokens": "Your API tokens.",
    "password-reset": "For someone who cannot sign in.",
    "users": "For site admins: everyone's accounts.",
    "grobid": "For site admins: stand in for GROBID.",
    "operations": "For site admins: queues and workers.",
    "audit": "For site admins: who changed what.",
}
SPECTACULAR_SETTINGS = {
    "TITLE": "refmine",
    "DESCRIPTION": "Find, segment and correct bibliographic references.",
    "VERSION": version("refmine"),
    "TAGS": [{"name": name, "description": about} for name, about in _TAGS.items()],
    "SCHEMA_PATH_PREFIX": "/api/v1",
    "COMPONENT_SPLIT_REQUEST": True,
    "SERVE_INCLUDE_SCHEMA": False,
    "POSTPROCESSING_HOOKS": [
        "refmine.site.schema.add_errors",
        "refmine.site.api.describe_limits",
        "refmine.site.schema.add_summaries",
        "refmine.site.schema.put_in_order",
    ],
}
