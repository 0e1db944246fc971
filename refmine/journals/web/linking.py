"""The paper's third route and its validation, both of which need the web."""

import re
import time
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, field, replace

from refmine.errors import Problem, Report
from refmine.journals.linker import Linker, began_later, ties_of
from refmine.journals.model import Candidate, Clue, Confirmation, Link, Outcome, Publication, Route
from refmine.journals.names import tokens_of
from refmine.journals.web.search import Inconclusive, Page, Query, WebSearch
from refmine.net.errors import WebError

#: The least weight of a candidate: one of a journal's two ISSNs, on one page out of three.
LEAST_WEIGHT = 0.15
#: A service that has failed is left alone this long.
REST_SECONDS = 300

_MOST_CHECKED = 4
_MOST_PAGES = 3
# `Editorial` is on the same page as any ISSN.
_FEWEST_TITLE_WORDS = 3
_BRACKETS = re.compile(r"\([^()]*\)")


def issn_weights(pages: Sequence[Sequence[str]]) -> dict[str, float]:
    """Equation 1 of the paper: w_i = 1/N · Σ_j tf_ij · df_i / nt_j."""
    spread = Counter(number for page in pages for number in set(page))
    weights = dict.fromkeys(spread, 0.0)
    for page in pages:
        for number, count in Counter(page).items():
            weights[number] += count * spread[number] / len(page) / len(pages)
    return weights


@dataclass
class _Inquiry:
    """What the searches for one publication have shown so far."""

    query: Query
    was_answered: bool = False
    has_failed: bool = False
    found: list[Page] = field(default_factory=list)

    @property
    def is_silent(self) -> bool:
        return self.was_answered and not self.has_failed and not self.found


class WebLinker:
    def __init__(self, linker: Linker, searches: Sequence[WebSearch], report: Report) -> None:
        self._linker, self._searches, self._report = linker, searches, report
        self._resting_until: dict[str, float] = {}

    def refine(self, link: Link) -> Link:
        """Where a service fails, that is reported and the link stays as it was."""
        query = _query(link.publication)
        if link.route is Route.ISSN or not (query.title or query.doi):
            return link
        if link.outcome is Outcome.NO_JOURNAL_GIVEN:
            return self._explore(link, query)
        if link.journal or link.doubtful:
            return self._validate(link, _Inquiry(query))
        return link

    def _explore(self, link: Link, query: Query) -> Link:
        inquiry = _Inquiry(query)
        for search in self._searches:
            pages = [page for page in self._ask(search, inquiry, "") if page.fits]
            # A page that only cites the publication shows the ISSN of another journal.
            own = [page for page in pages if page.is_own and page.issns]
            if candidates := self._weighed(own or pages, link.publication):
                found = Link(link.publication, Outcome.INDEXED, Route.WEB, candidates)
                tied = len(ties_of(found)) > 1
                found = replace(
                    found, confirmation=Confirmation.NONE, ambiguous=tied, doubtful=True
                )
                checked = self._validate(found, _Inquiry(query))
                return checked if own else replace(checked, doubtful=True)
            if own:
                urls = tuple(page.url for page in own[:_MOST_PAGES])
                return replace(link, outcome=Outcome.ISSN_NOT_LISTED, route=Route.WEB, pages=urls)
        return link

    def _weighed(self, pages: list[Page], publication: Publication) -> tuple[Candidate, ...]:
        weights = issn_weights([page.issns for page in pages])
        best: dict[str, Candidate] = {}
        for number in sorted(weights, key=lambda number: (-weights[number], number)):
            if weights[number] >= LEAST_WEIGHT:
                # A weight is at most the number of pages.
                score = round(weights[number] / len(pages), 3)
                for candidate in self._linker.by_issn([number], publication):
                    key = self._linker.index.main_editions[candidate.journal.id].id
                    if not began_later(candidate, publication):
                        best.setdefault(key, candidate._replace(score=score))
        return tuple(best.values())

    def _validate(self, link: Link, inquiry: _Inquiry) -> Link:
        """Table IV: title and abstract with each ISSN, and then with the journal's name."""
        checked = [
            each for each in link.candidates[:_MOST_CHECKED] if Clue.BEGAN_LATER not in each.clues
        ]
        for candidate in checked:
            for number in candidate.journal.issns[:3]:
                if pages := self._evidence(inquiry, candidate, number):
                    return _confirmed(link, candidate, pages)
        if not link.journal:
            return link
        name = _BRACKETS.sub("", link.candidates[0].matched).strip()
        name = link.journal.title if link.route is Route.WEB else name
        if pages := self._evidence(inquiry, link.candidates[0], name):
            # Namesakes share the name, so it cannot choose among them.
            return link if link.ambiguous else _confirmed(link, link.candidates[0], pages)
        if inquiry.is_silent:
            dropped = tuple(each.with_clue(Clue.NOT_ON_THE_WEB) for each in checked)
            candidates = (*dropped, *link.candidates[len(checked) :])
            outcome = Outcome.NOT_ON_THE_WEB
            return Link(link.publication, outcome, link.route, candidates, doubtful=True)
        is_disputed = any(_is_anothers(page, link.candidates[0]) for page in inquiry.found)
        return replace(link, doubtful=link.doubtful or is_disputed)

    def _evidence(self, inquiry: _Inquiry, candidate: Candidate, term: str) -> list[Page]:
        for search in self._searches:
            pages = self._ask(search, inquiry, term)
            if found := [page for page in pages if page.fits and not _is_anothers(page, candidate)]:
                return found
        return []

    def _ask(self, search: WebSearch, inquiry: _Inquiry, term: str) -> list[Page]:
        if time.monotonic() < self._resting_until.get(search.name, 0):
            inquiry.has_failed = True
            return []
        try:
            pages = search.search(inquiry.query._replace(term=term))
        except WebError as error:
            is_inconclusive = isinstance(error, Inconclusive)
            if not (is_inconclusive and search.name in self._resting_until):
                cause = f"{search.name} cannot be searched, so links stay unconfirmed: {error}"
                self._report(Problem("web search", None, cause, inquiry.query.title))
            rest = 0 if is_inconclusive else REST_SECONDS
            self._resting_until[search.name] = time.monotonic() + rest
            inquiry.has_failed = True
            return []
        inquiry.was_answered |= search.covers_the_web and bool(inquiry.query.title)
        inquiry.found += pages
        return pages


def _query(given: Publication) -> Query:
    is_telling = len(tokens_of(given.title[:1000])) >= _FEWEST_TITLE_WORDS
    return Query(given.title if is_telling else "", given.abstract, "", given.year, given.doi)


def _is_anothers(page: Page, candidate: Candidate) -> bool:
    """The publication's own page, showing ISSNs of which none is this journal's."""
    known = set(candidate.journal.issns)
    return bool(page.is_own and page.issns and known and known.isdisjoint(page.issns))


def _confirmed(link: Link, candidate: Candidate, pages: list[Page]) -> Link:
    others = (each for each in link.candidates if each is not candidate)
    candidates = (candidate.with_clue(Clue.ON_THE_WEB), *others)
    urls = tuple(page.url for page in pages[:_MOST_PAGES])
    return Link(
        link.publication, Outcome.INDEXED, link.route, candidates, Confirmation.WEB, pages=urls
    )
