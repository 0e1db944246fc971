"""Is a candidate better than the current model? A paired bootstrap on one test set says."""

from typing import Any

from django.db import models
from django.utils.translation import gettext_lazy as _

from refmine.metrics.bootstrap import compare, score
from refmine.metrics.tally import Tally

#: Below these, resampling says too little to act on: for the whole set, and for one language.
ENOUGH_REFERENCES = 20
ENOUGH_IN_A_LANGUAGE = 5
#: Into how many a retraining's references are dealt, where they have to be cross-validated.
PARTS = 4


class Verdict(models.TextChoices):
    BETTER = "better", _("Better")
    NO_WORSE = "no_worse", _("No clear difference")
    WORSE = "worse", _("Worse overall")
    WORSE_IN_A_LANGUAGE = "worse_in_a_language", _("Clearly worse in a language")
    TOO_FEW = "too_few", _("Too few references to tell")


#: The verdicts on which a candidate is promoted automatically.
GOOD_ENOUGH = (Verdict.BETTER, Verdict.NO_WORSE)
NOTHING_TO_COMPARE: dict[str, Any] = {
    "verdict": Verdict.TOO_FEW,
    "overall": None,
    "whole": None,
    "languages": [],
}


def judge(candidate: Tally, current: Tally) -> dict[str, Any]:
    """What a `Comparison` keeps as its result."""
    groups = sorted(candidate.groups("language").items(), key=lambda group: -len(group[1]))
    languages = [
        {"language": language}
        | _difference(candidate.select(rows), current.select(rows), ENOUGH_IN_A_LANGUAGE)
        for language, rows in groups
    ]
    overall = _difference(candidate, current, ENOUGH_REFERENCES)
    return {
        "verdict": _verdict(overall, languages),
        "overall": overall,
        "whole": _difference(candidate, current, ENOUGH_REFERENCES, "whole"),
        "languages": languages,
    }


def _difference(
    candidate: Tally, current: Tally, enough: int, measure: Any = "f1"
) -> dict[str, Any]:
    """With too few references it has no interval, rather than a falsely narrow one."""
    gain, is_enough = compare(candidate, current, measure), len(candidate) >= enough
    return {
        "references": len(candidate),
        "candidate": score(candidate, measure),
        "current": score(current, measure),
        "gain": gain.value,
        "low": gain.low if is_enough else None,
        "high": gain.high if is_enough else None,
        "p_value": gain.p_value if is_enough else None,
    }


def _verdict(overall: dict[str, Any], languages: list[dict[str, Any]]) -> Verdict:
    if overall["low"] is None:
        return Verdict.TOO_FEW
    if overall["gain"] < 0:
        return Verdict.WORSE
    if any(each["high"] is not None and each["high"] < 0 for each in languages):
        return Verdict.WORSE_IN_A_LANGUAGE
    return Verdict.BETTER if overall["low"] > 0 else Verdict.NO_WORSE
