"""How often the style guesser is right."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from frontend.styles import FAMILY_NAMES
from refmine.styles import shipped_guesser
from training.apps.dashboards.cells import Cell
from training.styles.measuring import GROUPS


@require_safe
def style_guesser(request: HttpRequest) -> HttpResponse:
    report = shipped_guesser().report
    conditions = [
        row | {"cells": [_cell(**row[group]) for group in GROUPS]} for row in report["conditions"]
    ]
    confusion = [
        {
            "name": name,
            "count": sum((guesses := report["confusion"].get(family, {})).values()),
            "cells": [(guesses.get(other), other == family) for other in FAMILY_NAMES],
        }
        for family, name in FAMILY_NAMES.items()
    ]
    titles = (_("The families’ main styles"), _("Unseen variants"), _("Unseen other styles"))
    context = {
        "columns": zip(titles, (cell.count for cell in conditions[0]["cells"]), strict=True),
        "conditions": conditions,
        "confusion": confusion,
        "families": FAMILY_NAMES.values(),
    }
    return render(request, "dashboards/guesser.html", context)


def _cell(accuracy: float, low: float, high: float, lists: int) -> Cell:
    return Cell(accuracy, low, high, lists)
