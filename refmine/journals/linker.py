"""Publications to journals, by the three routes of Ortiz, Sumba, Segarra and Saquicela."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice

from refmine.journals import issns, namesakes
from refmine.journals.editions import standing
from refmine.journals.index import Index
from refmine.journals.matching import candidates_by_name
from refmine.journals.model import (
    Candidate,
    Clue,
    Confirmation,
    Link,
    Outcome,
    Publication,
    Route,
)
from refmine.journals.names import MAX_NAME_LENGTH

#: From this score a name is linked, and from the next nobody need look at it.
LINKED, SURE = 0.85, 0.9
#: Below LINKED, a person is still asked about a candidate that reaches this.
WORTH_A_LOOK = 0.76
#: Journals whose scores are this close cannot be told apart.
TIE = 0.035
MAX_CANDIDATES = 9
#: How many publications settle each other's namesakes.
BATCH_SIZE = 2_000
# Keeps one journal in a small block of ISSNs from counting for more than many in a large one.
_BLOCK_PRIOR = 100


class Linker:
    """Links by ISSN and by name. `web.WebLinker` takes its links further."""

    def __init__(self, index: Index) -> None:
        self.index = index

    def link_all(self, publications: Iterable[Publication]) -> Iterator[Link]:
        """In order. Among namesakes, the likeliest is the one from the countries of the others."""
        publications = iter(publications)
        while batch := list(islice(publications, BATCH_SIZE)):
            links = [self.link(publication) for publication in batch]
            sure = {link.journal for link in links if link.journal and not link.doubtful}
            blocks = Counter(number[:4] for journal in sure for number in journal.issns)
            yield from (self._likeliest_first(link, blocks) for link in links)

    def link(self, publication: Publication) -> Link:
        numbers, is_plain = _issns_of(publication)
        if found := self.by_issn(numbers, publication):
            is_tied = len(found) > 1 and found[0].score == found[1].score
            return Link(
                publication, Outcome.INDEXED, Route.ISSN, found, Confirmation.ISSN, is_tied, is_tied
            )
        if is_plain:
            # The catalogue may lack an edition's ISSN, so a person hears of a name that fits.
            named = self._by_name(publication)
            doubtful = named.journal is not None
            outcome = Outcome.ISSN_NOT_LISTED
            return Link(publication, outcome, Route.ISSN, named.candidates, doubtful=doubtful)
        if not publication.is_article:
            return Link(publication, Outcome.NOT_AN_ARTICLE)
        if not publication.journal:
            return Link(publication, Outcome.NO_JOURNAL_GIVEN)
        return self._by_name(publication)

    def by_issn(self, numbers: Sequence[str], publication: Publication) -> tuple[Candidate, ...]:
        """One for each journal. Where a catalogue gives two the same ISSN, the name chooses."""
        index = self.index
        found = {
            position: number for number in numbers[::-1] for position in index.with_issn(number)
        }
        order = sorted(found, key=lambda at: (standing(index.journals[at]), -at), reverse=True)
        candidates = {
            at: Candidate(index.journals[at], 1.0, found[at], (Clue.ISSN,)) for at in order
        }
        distinct = self._one_edition_each(candidates)
        if len(distinct) > 1 and publication.journal:
            named = self._by_name(publication).candidates[:1]
            if any(each.journal is one.journal for each in distinct for one in named):
                scored = (
                    each if each.journal is named[0].journal else each._replace(score=LINKED)
                    for each in distinct
                )
                distinct = sorted(scored, key=lambda each: -each.score)
        return tuple(distinct[:MAX_CANDIDATES])

    def _by_name(self, publication: Publication) -> Link:
        found = candidates_by_name(self.index, publication.journal, publication.place)
        possible = {at: each for at, each in found.items() if not began_later(each, publication)}
        ranked = self._one_edition_each(possible)
        ranked = [
            namesakes.weighed(each, publication) if each.score >= LINKED else each
            for each in ranked
        ]
        ranked.sort(key=lambda each: -each.score)
        top = ranked[0].score if ranked else 0
        if top >= LINKED:
            # Every tie is kept until the likeliest of them is known.
            ties = sum(each.score >= max(top - TIE, LINKED) for each in ranked)
            candidates = tuple(ranked[: max(ties, MAX_CANDIDATES)])
            link = Link(publication, Outcome.INDEXED, Route.NAME, candidates, Confirmation.NONE)
            doubtful = ties > 1 or top < SURE or namesakes.is_suspect(ranked[0])
            return replace(link, ambiguous=ties > 1, doubtful=doubtful)
        late = [
            each.with_clue(Clue.BEGAN_LATER)
            for at, each in found.items()
            if at not in possible and each.score >= LINKED
        ]
        outcome = Outcome.BEGAN_LATER if late else Outcome.NOT_FOUND
        candidates = (*ranked, *late)[:MAX_CANDIDATES]
        return Link(publication, outcome, Route.NAME, candidates, doubtful=top >= WORTH_A_LOOK)

    def _one_edition_each(self, candidates: dict[int, Candidate]) -> list[Candidate]:
        best: dict[str, Candidate] = {}
        for position, candidate in candidates.items():
            best.setdefault(self.index.main_id(position), candidate)
        return list(best.values())

    def _likeliest_first(self, link: Link, blocks: Counter[str]) -> Link:
        if not link.ambiguous:
            return link

        def likelihood(candidate: Candidate) -> tuple[float, float]:
            own = [number[:4] for number in candidate.journal.issns]
            share = sum(map(blocks.__getitem__, own)) / (
                sum(map(self.index.block_sizes.__getitem__, own)) + _BLOCK_PRIOR
            )
            return share, candidate.score

        tied = ties_of(link)
        ordered = (*sorted(tied, key=likelihood, reverse=True), *link.candidates[len(tied) :])
        return replace(link, candidates=ordered[:MAX_CANDIDATES])


def ties_of(link: Link) -> list[Candidate]:
    best = max(each.score for each in link.candidates)
    return [each for each in link.candidates if each.score >= max(best - TIE, min(best, LINKED))]


def began_later(candidate: Candidate, publication: Publication) -> bool:
    start = candidate.journal.start_year
    return bool(start and publication.year and start > publication.year)


def _issns_of(publication: Publication) -> tuple[list[str], bool]:
    """Whatever may be its ISSN, and whether any of that is plainly one."""
    given = publication.issn or (publication.matched_issn if publication.is_article else "")
    stated = issns.in_cell(given[:MAX_NAME_LENGTH]) if given else []
    plain = [number for number in stated if issns.is_valid(number)]
    for text in (publication.journal[:MAX_NAME_LENGTH], publication.doi):
        for number, is_plain in issns.in_address(text):
            (plain if is_plain else stated).append(number)
    # An address has other runs of digits, so one of them can make a link but not forbid it.
    stated += [number for number, _ in issns.in_address(publication.url)]
    return [*plain, *stated], bool(plain)
