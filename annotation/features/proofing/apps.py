from django.apps import AppConfig
from django.utils.translation import gettext_lazy as _


class ProofingConfig(AppConfig):
    name = "annotation.features.proofing"

    def ready(self) -> None:
        from annotation.core.projects.extensions import EditorPanel, PanelButton, add_panel

        button = PanelButton(_("Show as printed"), "document-magnifying-glass", "-")
        add_panel(EditorPanel("printed", "js/editor/printed.js", place="text", button=button))
