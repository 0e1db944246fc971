"""Which record a reference cites, among the candidates that catalogues and services offer."""

import math
import time
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple, Protocol

from refmine.errors import Problem, Report, worded
from refmine.net.errors import WebError
from refmine.reference import CslItem, Reference
from refmine.works.disagreements import disagreements
from refmine.works.evidence import evidence
from refmine.works.profiles import Profile, profile, profile_of

#: From the first confidence a person is asked, and from the last nobody need look.
WORTH_A_LOOK, LIKELY, SURE = 0.15, 0.5, 0.9
#: A service that has failed is left alone this long.
REST_SECONDS = 300
_MOST_KEPT = 3
# Fields do not err independently, so their summed weights overstate the odds.
_TEMPERATURE = 1.5
# A record is more accurate than a second reference would be, so the same agreement says more.
_LISTED = 1.0


class Source(Protocol):
    name: str

    def candidates(self, reference: Reference) -> Iterable[CslItem]:
        """Raises WebError if it cannot answer."""


class Candidate(NamedTuple):
    item: CslItem
    #: The chance that this is the cited work.
    confidence: float
    source: str


@dataclass(frozen=True, slots=True)
class Match:
    reference: Reference
    #: Those that are worth a look, the likeliest first.
    candidates: tuple[Candidate, ...] = ()
    #: False if a service could not be asked, so that finding nothing proves nothing.
    is_complete: bool = True

    @property
    def confidence(self) -> float:
        return self.candidates[0].confidence if self.candidates else 0

    @property
    def item(self) -> CslItem | None:
        """The likeliest, where it is more likely than not that one of the candidates is right."""
        is_likely = sum(each.confidence for each in self.candidates) >= LIKELY
        return self.candidates[0].item if is_likely else None

    @property
    def is_doubtful(self) -> bool:
        return WORTH_A_LOOK <= self.confidence < SURE

    @property
    def record(self) -> CslItem:
        """The reference's own, with the DOI of a sure match if it had none."""
        own, item = self.reference.csl or {}, self.item
        is_lent = item and "DOI" in item and "DOI" not in own and not self.is_doubtful
        return own | {"DOI": item["DOI"]} if item and is_lent else own

    def to_dict(self) -> dict[str, Any]:
        own, item = self.reference.csl or {}, self.item
        return self.reference.to_dict() | {
            "csl": self.record,
            "match": item,
            "match_confidence": self.confidence if item else None,
            "doubtful": self.is_doubtful,
            "disagreements": [each._asdict() for each in disagreements(own, item)] if item else [],
            "candidates": [each._asdict() for each in self.candidates if self.is_doubtful],
        }


class Matcher:
    """Asks its sources in order, until one has a sure match. One scorer judges them all."""

    def __init__(self, sources: Sequence[Source], report: Report = lambda problem: None) -> None:
        self._sources, self._report = sources, report
        self._resting_until: dict[str, float] = {}

    def match(self, reference: Reference) -> Match:
        is_complete = True
        found: list[tuple[CslItem, str]] = []
        candidates: tuple[Candidate, ...] = ()
        for source in self._sources:
            items = self._ask(source, reference)
            is_complete &= items is not None
            found += [(item, source.name) for item in items or ()]
            candidates = ranked(reference, found)
            if candidates and candidates[0].confidence >= SURE:
                return Match(reference, candidates)
        return Match(reference, candidates, is_complete)

    def _ask(self, source: Source, reference: Reference) -> list[CslItem] | None:
        if time.monotonic() < self._resting_until.get(source.name, 0):
            return None
        try:
            return list(source.candidates(reference))
        except WebError as error:
            self._resting_until[source.name] = time.monotonic() + REST_SECONDS
            cause = worded(
                "it is left alone for five minutes, so matches may be missing: %(cause)s",
                cause=str(error),
            )
            self._report(Problem(source.name, None, cause, reference.text))
            return None


def ranked(reference: Reference, offered: Iterable[tuple[CslItem, str]]) -> tuple[Candidate, ...]:
    """Records, each with its source. They share the probability with there being no match."""
    own, distinct = profile(reference), {}
    for item, source in reversed(list(offered)):
        each = profile_of(item)
        distinct[each.doi or each] = each, item, source
    found = list(reversed(distinct.values()))
    odds: dict[Profile, tuple[float, CslItem, str]] = {}
    paged = {(each.title, each.year): each for each, _, _ in found if each.page == own.page != ""}
    for each, item, source in found:
        # Of a text that came out twice in a year, one record may lack the pages that both have.
        if not each.page and (other := paged.get((each.title, each.year))):
            each = each._replace(page=other.page, last_page=other.last_page)
        weight = math.exp((evidence(own, each) + _LISTED) / _TEMPERATURE)
        # A work that was registered twice is not its own rival.
        twin = each._replace(doi="")
        if twin not in odds or weight > odds[twin][0]:
            odds[twin] = weight, item, source
    total = 1 + sum(weight for weight, _, _ in odds.values())
    candidates = [
        Candidate(item, min(round(weight / total, 3), 0.999), source)
        for weight, item, source in odds.values()
        if weight / total >= WORTH_A_LOOK / 3
    ]
    candidates.sort(key=lambda each: -each.confidence)
    is_worth_a_look = candidates and candidates[0].confidence >= WORTH_A_LOOK
    return tuple(candidates[:_MOST_KEPT]) if is_worth_a_look else ()
