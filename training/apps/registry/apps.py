from django.apps import AppConfig
from django.db.models.signals import post_delete

from annotation.base.files.services import discard_files_with


class RegistryConfig(AppConfig):
    name = "training.apps.registry"

    def ready(self) -> None:
        from training.apps.registry.deployments import refresh_after_deletion

        discard_files_with(self.get_model("Version"))
        post_delete.connect(refresh_after_deletion, sender=self.get_model("Promotion"))
