"""A run's log. Events are stored, and are worded in the language of whoever reads them."""

from typing import Any

from django.utils import timezone
from django.utils.dateparse import parse_datetime
from django.utils.translation import gettext_lazy as _

from training.apps.runs.models import TrainingRun

_WORDING = {
    "started": _("Started on %(device)s."),
    "resumed": _("Resumed from the checkpoint of epoch %(epoch)s."),
    "data": _("%(train)s references to learn from, %(validation)s to validate, %(test)s to test."),
    "epoch": _("Epoch %(epoch)s: loss %(loss).3f, F1 %(f1).4f, %(seconds).0f s."),
    "repeated": _("There was nothing new to learn since %(name)s, so no version was added."),
    "registered": _("Registered as %(name)s."),
}


def note(training: TrainingRun, event: str, **values: Any) -> None:
    """Add a line, to be saved with the run's next change."""
    training.log.append({"at": timezone.now().isoformat(), "event": event, "values": values})


def lines(training: TrainingRun) -> list[dict[str, Any]]:
    return [
        {"at": parse_datetime(line["at"]), "text": _WORDING[line["event"]] % line["values"]}
        for line in training.log
    ]
