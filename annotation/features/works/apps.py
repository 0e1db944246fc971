from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class WorksConfig(AppConfig):
    name = "annotation.features.works"

    def ready(self) -> None:
        from annotation.base.consolidating import SOURCES
        from annotation.base.jobs.ending import job_ended
        from annotation.core.projects.extensions import Tab, add_panel, add_tab
        from annotation.core.references.signals import entry_changed
        from annotation.features.works import editor, matching, services, sources

        add_tab(Tab(43, _("Works"), "works:report"))
        add_panel(editor.PANEL)
        SOURCES.append(sources.sources_for)
        entry_changed.connect(matching.follow_correction)
        job_ended.connect(services.follow_job)
