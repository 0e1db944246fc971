"""The figures that the thesis publishes (Cuéllar Hidalgo 2024, chapter 4), beside ours.

They are by its own measure, which is our `thesis_f1`, but on its own test sets. It gives most of
them only as charts: these are the ones that its text and its Table 4.1 state.
"""

from typing import Any

from training.apps.dashboards.board import Board
from training.apps.dashboards.names import group_name

#: By architecture: on many styles, as the text rounds them, and on CORA.
_OVERALL = {
    "crf": (0.986, 0.900),
    "bilstm": (0.9998, 0.9612),
    "word2vec-bilstm": (None, 0.9339),
    "transformer": (0.986, 0.8957),
    "sliding-window": (0.986, 0.8971),
    "transformer-bilstm": (0.9997, 0.9597),
    "sliding-window-bilstm": (0.9997, 0.9618),
}
#: On Redalyc's references, by architecture, facet and group.
_BY_GROUP = {
    ("transformer-bilstm", "language", "es"): 0.9593,
    ("transformer-bilstm", "language", "en"): 0.9743,
    ("transformer-bilstm", "language", "fr"): 0.9262,
    ("transformer-bilstm", "style", "apa"): 0.9831,
    ("transformer-bilstm", "style", "nlm"): 0.9828,
    ("word2vec-bilstm", "language", "es"): 0.8495,
}


def beside_published(board: Board) -> list[dict[str, Any]]:
    """A row for each model shown whose architecture the thesis has."""
    rows = []
    for each in board.shown:
        name, summary = each.version.architecture, each.evaluation.summary
        if name in _OVERALL:
            groups = [
                (group_name(facet, code), ours["thesis_f1"], theirs)
                for (architecture, facet, code), theirs in _BY_GROUP.items()
                if architecture == name and (ours := summary[f"{facet}s"].get(code))
            ]
            many_styles, cora = _OVERALL[name]
            rows.append({"model": each, "many_styles": many_styles, "cora": cora, "groups": groups})
    return rows
