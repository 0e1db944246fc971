from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RunsConfig(AppConfig):
    name = "training.apps.runs"

    def ready(self) -> None:
        from annotation.base.jobs.ending import job_ended
        from annotation.core.projects.extensions import Tab, add_tab
        from annotation.core.projects.models import Role
        from annotation.core.references.signals import references_approved
        from training.apps.runs.events import tell_of_run
        from training.apps.runs.services import retrain_if_due

        add_tab(Tab(50, _("Model"), "runs:project", Role.MANAGER))
        references_approved.connect(retrain_if_due)
        job_ended.connect(tell_of_run)
