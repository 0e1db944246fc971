from django.apps import AppConfig
from django.db.models.signals import post_delete


class RegistryConfig(AppConfig):
    name = "training.apps.registry"

    def ready(self) -> None:
        from training.apps.registry.deployments import refresh_after_deletion

        post_delete.connect(refresh_after_deletion, sender=self.get_model("Promotion"))
