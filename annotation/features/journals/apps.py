from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class JournalsConfig(AppConfig):
    name = "annotation.features.journals"

    def ready(self) -> None:
        from annotation.core.projects.pages import Tab, add_tab

        add_tab(Tab(45, _("Journals"), "journals:report"))
