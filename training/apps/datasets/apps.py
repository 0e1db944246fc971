from django.apps import AppConfig

from annotation.base.files.services import discard_files_with


class DatasetsConfig(AppConfig):
    name = "training.apps.datasets"

    def ready(self) -> None:
        discard_files_with(self.get_model("Dataset"))
