"""What people read in place of the codes in a summary."""

from django.utils.translation import gettext as _

from frontend.styles import style_name
from frontend.templatetags.ui import label_name, language_label
from refmine.metrics.tally import UNSTATED
from refmine.reference import Label


def class_name(code: str) -> str:
    """Of a label, or of the confusion matrix's class for words outside every field."""
    return _("No field") if code == "O" else label_name(Label(code))


def group_name(facet: str, code: str) -> str:
    if facet == "field":
        return class_name(code)
    if code == UNSTATED:
        return _("Not stated")
    if facet == "style":
        return style_name(code)
    name = language_label(code)
    return name if name == code else name[:1].upper() + name[1:]
