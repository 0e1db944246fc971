from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class JournalsConfig(AppConfig):
    name = "annotation.features.journals"

    def ready(self) -> None:
        from annotation.core.projects.extensions import Tab, add_panel, add_tab
        from annotation.features.journals.editor import PANEL

        add_tab(Tab(45, _("Journals"), "journals:report"))
        add_panel(PANEL)
