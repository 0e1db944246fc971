"""The project of `refmine serve --demo`. Its references are invented, and the model labels them."""

from importlib.resources import files

from django.db import transaction
from django.dispatch import Signal

from annotation.core.projects.models import Project
from annotation.features.imports.services import import_file
from refmine.reading import Split

#: Sent with `project` when the demo has been made, for other apps to enqueue their part of it.
demo_created = Signal()

_DOCUMENTS = {
    "es": ("Educación rural (español)", "apa"),
    "pt": ("Saúde e cidade (português)", "abnt"),
    "en": ("Night work (English)", "vancouver"),
    "fr": ("Archives et lecture (français)", "iso690"),
}
_GUIDELINES = """\
Every reference in this project is invented, and its labels are the model's. Nobody has checked \
them: that is your part.

Open the editor and press Enter when a reference is right. When it is not, correct it first. \
Press ? there to see every shortcut.

Some entries have been spoilt on purpose: one is no reference, one holds two, one is cut in \
half and one appears twice."""


@transaction.atomic
def create_demo() -> Project:
    """Make the project unless it exists. Jobs label its references."""
    project, is_new = Project.objects.get_or_create(
        is_demo=True,
        is_deleted=False,
        defaults={"name": "Demo: four languages", "guidelines": _GUIDELINES},
    )
    if is_new:
        for language, (name, style) in _DOCUMENTS.items():
            text = (files(__name__) / f"{language}.txt").read_text(encoding="utf-8")
            import_file(project, None, text=text, name=name, style=style, split=Split.LINES)
        demo_created.send(Project, project=project)
    return project
