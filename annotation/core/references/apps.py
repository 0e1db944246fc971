from django.apps import AppConfig
from django.db.models.signals import post_migrate

from annotation.core.projects.signals import member_stepped_down


class ReferencesConfig(AppConfig):
    name = "annotation.core.references"

    def ready(self) -> None:
        from annotation.core.references.queue import hand_over
        from annotation.core.references.search import install_index

        post_migrate.connect(install_index, sender=self)
        member_stepped_down.connect(hand_over)
