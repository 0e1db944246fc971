from importlib import import_module

from django.apps import AppConfig
from django.db.backends.signals import connection_created
from django.db.models.signals import post_migrate, pre_migrate

from annotation.base.postgres import set_up_connection
from refmine.site import sequences


class SiteConfig(AppConfig):
    name = "refmine.site"

    def ready(self) -> None:
        # Any process may queue a job, so each needs the configured Celery app.
        import_module("refmine.site.celery")
        connection_created.connect(set_up_connection)
        pre_migrate.connect(sequences.before_migrating)
        post_migrate.connect(sequences.after_migrating)
