"""Names for what people correct."""

from django.utils.translation import gettext_lazy as _

from frontend.labels import LABEL_NAMES
from frontend.records import variable_name
from refmine.reference import Label

_OTHERS = {
    "language": _("Language"),
    "not_a_reference": _("Not a reference"),
    "record": _("Other fields"),
    "style": _("Style"),
}


def part_name(part: str) -> str:
    """Of a label, a CSL variable or another part of a person's work."""
    is_label = part in list(Label)
    return str(LABEL_NAMES[Label(part)] if is_label else _OTHERS.get(part) or variable_name(part))
