"""Logs, metrics and the audit log."""

from refmine.site.settings.environment import one_of, secret

METRICS_TOKEN = secret("REFMINE_METRICS_TOKEN")

#: Routes that the audit log leaves out, unless they delete. Any other is logged.
AUDIT_DAILY_WORK = [
    *("accounts:sign-in", "accounts:sign-out", "accounts:language"),
    *("api:parse*", "api:batch-list", "parsing:*", "grobid:citation*", "grobid:references"),
    *("api:queue-*", "api:reference-*", "api:references-accept"),
    *("api:link-publications", "api:journal-link", "journals:decide"),
    *("rules:trial", "rules:score", "api:automaton-*"),
]

_format = one_of("REFMINE_LOG_FORMAT", "plain", "json", default="plain")
_LEVELS = ("debug", "info", "warning", "error", "critical")
_level = one_of("REFMINE_LOG_LEVEL", *_LEVELS, default="info" if _format == "json" else "warning")

LOGGING = {
    "version": 1,
    "disable_existing_loggers": False,
    "formatters": {
        "plain": {"()": "annotation.base.logs.PlainFormatter"},
        "json": {"()": "annotation.base.logs.JsonFormatter"},
    },
    "handlers": {"stderr": {"class": "logging.StreamHandler", "formatter": _format}},
    "root": {"handlers": ["stderr"], "level": _level.upper()},
    "loggers": {
        "django": {"level": "NOTSET", "handlers": []},
        # Its warnings are the clients' mistakes, which the line of each request shows.
        "django.request": {"level": "ERROR"},
        "django.security": {"level": "ERROR"},
        "django.security.DisallowedHost": {"level": "CRITICAL"},
        "django.security.RequestDataTooBig": {"level": "CRITICAL"},
        # They would report every message that wakes a worker.
        "celery.app.trace": {"level": "WARNING"},
        "celery.worker.strategy": {"level": "WARNING"},
        "waitress.queue": {"level": "ERROR"},
    },
}
