from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class JournalsConfig(AppConfig):
    name = "annotation.features.journals"

    def ready(self) -> None:
        from annotation.core.projects.extensions import INDEXERS, Tab, add_panel, add_tab
        from annotation.core.references.signals import entry_changed
        from annotation.features.journals.editor import PANEL
        from annotation.features.journals.selectors import indexing_of
        from annotation.features.journals.services import follow_correction

        add_tab(Tab(45, _("Journals"), "journals:report"))
        add_panel(PANEL)
        INDEXERS.append(indexing_of)
        entry_changed.connect(follow_correction)
