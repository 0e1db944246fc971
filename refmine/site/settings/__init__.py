"""Django's settings, read from the environment. docs/reference/settings.md lists the variables."""

from pathlib import Path
from typing import Any

import frontend
from refmine.site.data_folder import kept_secret_key, open_data_folder
from refmine.site.settings.api import *  # noqa: F403
from refmine.site.settings.environment import env, secret
from refmine.site.settings.oversight import *  # noqa: F403
from refmine.site.settings.security import *  # noqa: F403

DATA_DIR = open_data_folder()
SECRET_KEY = secret("REFMINE_SECRET_KEY") or kept_secret_key(DATA_DIR)
DEBUG = False

INSTALLED_APPS = [
    "frontend",
    "refmine.site.apps.SiteConfig",
    "annotation.core.accounts",
    "annotation.base.audit",
    "annotation.base.jobs",
    "annotation.base.files",
    "annotation.base.once",
    "annotation.operations",
    "annotation.core.projects",
    "annotation.core.documents",
    "annotation.core.references",
    "annotation.features.imports",
    "annotation.features.deletion",
    "annotation.features.proofing",
    "annotation.features.journals",
    "annotation.features.works",
    "annotation.features.batches",
    "annotation.features.grobid",
    "annotation.features.webhooks",
    "annotation.features.feed",
    "training.apps.datasets",
    "training.apps.registry",
    "training.apps.evaluations",
    "training.apps.runs",
    "training.apps.dashboards",
    "training.apps.rules",
    "django.contrib.auth",
    "django.contrib.contenttypes",
    "django.contrib.sessions",
    "django.contrib.messages",
    "django.contrib.staticfiles",
    "django.forms",
    "django_htmx",
    "heroicons",
    "rest_framework",
    "drf_spectacular",
    "drf_spectacular_sidecar",
]

MIDDLEWARE = [
    "annotation.operations.middleware.answer_probes",
    "refmine.site.middleware.client_address",
    "annotation.operations.middleware.observe",
    "django.middleware.security.SecurityMiddleware",
    "whitenoise.middleware.WhiteNoiseMiddleware",
    "refmine.site.middleware.content_security_policy",
    "django.middleware.clickjacking.XFrameOptionsMiddleware",
    "annotation.base.once.middleware.ActOnce",
    "django.contrib.sessions.middleware.SessionMiddleware",
    "django.middleware.locale.LocaleMiddleware",
    "django.middleware.common.CommonMiddleware",
    "django.middleware.csrf.CsrfViewMiddleware",
    "django.contrib.auth.middleware.AuthenticationMiddleware",
    "annotation.core.accounts.middleware.chosen_language",
    "django.contrib.messages.middleware.MessageMiddleware",
    "django_htmx.middleware.HtmxMiddleware",
    "refmine.site.middleware.limit_request_size",
    "refmine.site.middleware.back_to_a_page",
    "annotation.core.accounts.middleware.SignInRequired",
    "annotation.base.audit.middleware.audit",
]

ROOT_URLCONF = "refmine.site.urls"
APPEND_SLASH = False
WSGI_APPLICATION = "refmine.site.wsgi.application"

TEMPLATES = [
    {
        "BACKEND": "django.template.backends.django.DjangoTemplates",
        "APP_DIRS": True,
        "OPTIONS": {
            "builtins": [
                "django.templatetags.i18n",
                "django.templatetags.static",
                "frontend.templatetags.ui",
            ],
            "context_processors": [
                "django.template.context_processors.request",
                "django.contrib.auth.context_processors.auth",
                "django.contrib.messages.context_processors.messages",
                "refmine.site.navigation.navigation",
            ],
        },
    }
]
FORM_RENDERER = "annotation.base.forms.Renderer"

# Database and files

DATABASES: dict[str, dict[str, Any]] = {
    "default": env.db_url_config(env.str("DATABASE_URL"))
    if env.str("DATABASE_URL", "")
    else {"ENGINE": "django.db.backends.sqlite3", "NAME": DATA_DIR / "refmine.sqlite3"}
}
DATABASES["default"] |= {"CONN_MAX_AGE": 600, "CONN_HEALTH_CHECKS": True}
_is_embedded = DATABASES["default"].get("ENGINE") == "django.db.backends.sqlite3"
if _is_embedded:
    # A deferred transaction that starts to write fails at once if another writer got in first.
    # An immediate one waits its turn.
    DATABASES["default"]["OPTIONS"] = {
        "init_command": "PRAGMA journal_mode=WAL",
        "transaction_mode": "IMMEDIATE",
        "timeout": 30,
    }
else:
    DATABASES["default"].setdefault("OPTIONS", {}).setdefault("connect_timeout", 5)
DEFAULT_AUTO_FIELD = "django.db.models.BigAutoField"

MEDIA_ROOT = DATA_DIR / "files"
STORAGES = {
    # Workers that share a database server need share no disk, so the files go there too.
    "default": {
        "BACKEND": "django.core.files.storage.FileSystemStorage"
        if _is_embedded
        else "annotation.base.files.storage.DatabaseStorage"
    },
    "staticfiles": {"BACKEND": "django.contrib.staticfiles.storage.StaticFilesStorage"},
}
STATIC_URL = "/static/"
# Served from where the packages are installed, so there is no collectstatic step.
WHITENOISE_USE_FINDERS = True

# Languages

LANGUAGE_CODE = "en"
LANGUAGES = [("en", "English"), ("es", "Español"), ("pt-br", "Português")]
LANGUAGE_COOKIE_AGE = 365 * 24 * 3600
LANGUAGE_COOKIE_SAMESITE = "Lax"
LOCALE_PATHS = [Path(frontend.__file__).parent / "locale"]
TIME_ZONE = env.str("REFMINE_TIME_ZONE", "UTC")

# Segmenting and jobs

SEGMENTER_PROVIDER = "training.apps.registry.loading.provide"
PINNED_SEGMENTER_PROVIDER = "training.apps.registry.loading.provide_pinned"
MODEL_LABEL_PROVIDER = "training.apps.registry.loading.provide_label"
RULE_SEGMENTERS = "training.apps.rules.segmenters"
TRAINING_THREADS = env.int("REFMINE_TRAINING_THREADS", 1)
DEMO_TRAINING = env.bool("REFMINE_DEMO_TRAINING", True)
FIRST_COMPARISON = env.bool("REFMINE_FIRST_COMPARISON", True)
BROKER_URL = env.str("CELERY_BROKER_URL", "")
JOB_LEASE_SECONDS = env.float("REFMINE_JOB_LEASE_SECONDS", 60)
REFERENCE_LEASE_SECONDS = env.int("REFMINE_REFERENCE_LEASE_SECONDS", 600)
