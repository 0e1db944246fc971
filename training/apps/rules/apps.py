from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _

from annotation.base.files.services import discard_files_with


class RulesConfig(AppConfig):
    name = "training.apps.rules"

    def ready(self) -> None:
        from annotation.core.projects.extensions import Tab, add_tab
        from annotation.core.projects.models import Role

        add_tab(Tab(65, _("Rules"), "rules:home", Role.MANAGER))
        discard_files_with(self.get_model("Upload"))
