from django.apps import AppConfig

from annotation.files.keeping import discard_files_with


class DatasetsConfig(AppConfig):
    name = "training.datasets"

    def ready(self) -> None:
        discard_files_with(self.get_model("Dataset"))
