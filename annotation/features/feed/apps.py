from django.apps import AppConfig
from django.db.models.signals import post_migrate, pre_migrate


class FeedConfig(AppConfig):
    name = "annotation.features.feed"

    def ready(self) -> None:
        from annotation.features.feed import triggers

        pre_migrate.connect(triggers.remove, sender=self)
        post_migrate.connect(triggers.install, sender=self)
