"""The library's warnings about an automaton, in the reader's language."""

from django.utils.translation import gettext_lazy as _

from refmine.segmenters.automata import Finding

_WARNINGS = {
    "repeated-block": _("The block %(name)s is defined twice. The first is used."),
    "unused-block": _("The block %(name)s is never used."),
    "missing-block": _("There is no block %(name)s, so it is read as a terminal."),
    "recursive-block": _("The block %(name)s contains itself."),
    "unreachable-state": _("The state %(name)s cannot be reached."),
    "unreachable-final": _("The final state %(name)s cannot be reached."),
    "dead-end": _("No way leads from the state %(name)s to the final one."),
    "shared-state": _("The state %(name)s is in an earlier block too, which Markup forbids."),
    "other-ending": _("The block %(name)s never ends as this delimiter does."),
    "unknown-tag": _("The tag %(name)s has no label, so its text is in no field."),
}


def translated(finding: Finding) -> str | None:
    """None for an error of syntax, which the library words in English."""
    wording = _WARNINGS.get(finding.code)
    return str(wording) % {"name": finding.subject} if wording else None
