"""Which model is best, in words: overall, for each language and style, and at what cost."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from django.template.defaultfilters import filesizeformat
from django.utils.text import get_text_list
from django.utils.translation import gettext as _

from annotation.base.charts.axes import number
from refmine.metrics.tally import UNSTATED
from training.apps.dashboards.board import Board, Contender
from training.apps.dashboards.cells import Cell
from training.apps.dashboards.names import group_name

#: The largest groups. Their tabs have the rest.
_MOST_GROUPS = 12

Scores = Sequence[tuple[Contender, Cell]]


class GroupAnswer(NamedTuple):
    name: str
    words: str
    among_the_seven: str


def answers(board: Board) -> dict[str, Any]:
    scores = [(each, Cell.of(each.evaluation.summary, "")) for each in board.shown]
    return {
        "overall": _who_is_best(scores),
        "among_the_seven": _among_the_seven(scores),
        "languages": _by_group(board, "language"),
        "styles": _by_group(board, "style"),
        "costs": [_cost(each, board.shown[0]) for each in board.shown],
    }


def _among_the_seven(scores: Scores) -> str:
    """Only these had the same training, so only they tell architectures apart."""
    seven = [pair for pair in scores if pair[0].version.is_bundled]
    return _who_is_best(seven) if 1 < len(seven) < len(scores) else ""


def _who_is_best(scores: Scores) -> str:
    """A model is clearly behind only if its interval ends below the start of the leader's."""
    (leader, best), *others = sorted(scores, key=lambda pair: -pair[1].value)
    values = {"model": _named(leader), "f1": best.text, "interval": best.interval}
    close = [_named(each) for each, cell in others if cell.high >= best.low]
    values["others"] = str(get_text_list([*close], _("and")))
    if best.is_small:
        values["count"] = number(best.count, 0)
        return _("Too few references to tell (%(count)s). %(model)s has F1 %(f1)s.") % values
    if not others:
        return _("%(model)s has F1 %(f1)s (%(interval)s), and is the only model shown.") % values
    if not close:
        return _("%(model)s is best, with F1 %(f1)s (%(interval)s), clearly ahead.") % values
    words = _(
        "No clear winner: %(model)s has F1 %(f1)s (%(interval)s), "
        "and the difference from %(others)s is within the intervals."
    )
    return words % values


def _by_group(board: Board, facet: str) -> list[GroupAnswer]:
    groups: dict[str, list[tuple[Contender, Cell]]] = {}
    for each in board.shown:
        for code, scores in each.evaluation.summary[f"{facet}s"].items():
            if code != UNSTATED:
                groups.setdefault(code, []).append((each, Cell.of(scores, "")))
    largest = sorted(groups, key=lambda code: (-groups[code][0][1].count, code))[:_MOST_GROUPS]
    return [
        GroupAnswer(group_name(facet, code), _who_is_best(scores), _among_the_seven(scores))
        for code in largest
        for scores in [groups[code]]
    ]


def _cost(each: Contender, leader: Contender) -> str:
    speed, leaders = (one.evaluation.references_per_second for one in (each, leader))
    values = {"model": _named(each), "size": filesizeformat(each.version.size)}
    if not speed:
        return _("%(model)s takes %(size)s.") % values
    values["speed"] = number(speed, 0)
    if each is leader or not leaders:
        return _("%(model)s takes %(size)s and reads %(speed)s references a second.") % values
    words = _(
        "%(model)s takes %(size)s and reads %(speed)s references a second, "
        "%(times)s times the speed of the first."
    )
    return words % (values | {"times": number(speed / leaders, 2)})


def _named(each: Contender) -> str:
    """With its architecture, where its name does not say it."""
    architecture = str(each.version.architecture_name)
    return each.name if architecture in each.name else f"{each.name} ({architecture})"
