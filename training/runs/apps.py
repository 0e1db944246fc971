from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from annotation.files.keeping import discard_files_with


class RunsConfig(AppConfig):
    name = "training.runs"

    def ready(self) -> None:
        from annotation.projects.models import Role
        from annotation.projects.pages import Tab, add_tab
        from annotation.references.signals import references_approved
        from training.runs.services import retrain_if_due

        discard_files_with(self.get_model("TrainingRun"))
        add_tab(Tab(50, _("Model"), "runs:project", Role.MANAGER))
        references_approved.connect(retrain_if_due)
