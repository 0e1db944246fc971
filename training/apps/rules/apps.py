from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class RulesConfig(AppConfig):
    name = "training.apps.rules"

    def ready(self) -> None:
        from annotation.core.projects.extensions import Tab, add_tab
        from annotation.core.projects.models import Role

        add_tab(Tab(65, _("Rules"), "rules:home", Role.MANAGER))
