"""Who cites what, which works are cited together, and which documents cite the same works."""

from collections import Counter, defaultdict
from collections.abc import Callable, Iterable
from itertools import combinations
from typing import NamedTuple

from refmine.works.grouping import group_profiles
from refmine.works.profiles import profile_of, text_of, year_of
from refmine.works.reporting.corpus import Corpus, label_of, short_label

#: Pairs grow with the square of the nodes, so a network of pairs keeps only the weightiest.
MOST_NODES = 1_000


class Node(NamedTuple):
    label: str
    description: str
    #: "document" or "work".
    kind: str
    year: int
    doi: str
    #: The documents that cite it, and the works that it cites.
    citations: int
    references: int


class Network(NamedTuple):
    nodes: list[Node]
    #: By the positions of two nodes, the strength of their link.
    links: dict[tuple[int, int], int]
    is_directed: bool = False


def citation(corpus: Corpus) -> Network:
    """From each document to its works. A document that the others cite is one node."""
    cited, citing = _cited(corpus), _citing(corpus)
    own = works_of_documents(corpus)
    nodes = [
        _document(corpus, key, len(works))._replace(citations=len(citing.get(own.get(key, 0), ())))
        for key, works in cited.items()
    ]
    places = {own[key]: at for at, key in enumerate(cited) if key in own}
    for work, documents in citing.items():
        if places.setdefault(work, len(nodes)) == len(nodes):
            nodes.append(_work(corpus, work, len(documents)))
    pairs = (
        (at, places[work]) for at, works in enumerate(cited.values()) for work in sorted(works)
    )
    return Network(nodes, {pair: 1 for pair in pairs if pair[0] != pair[1]}, is_directed=True)


def co_citation(corpus: Corpus) -> Network:
    """Works that two documents or more cite, linked by the number of documents that cite both."""
    repeated = {work: found for work, found in _citing(corpus).items() if len(found) > 1}
    kept, links = _pairs(repeated)
    return Network([_work(corpus, work, len(repeated[work])) for work in kept], links)


def coupling(corpus: Corpus) -> Network:
    """Documents, linked by the number of works that both cite."""
    cited = _cited(corpus)
    kept, links = _pairs(cited)
    return Network([_document(corpus, key, len(cited[key])) for key in kept], links)


NETWORKS: dict[str, Callable[[Corpus], Network]] = {
    "citation": citation,
    "co-citation": co_citation,
    "coupling": coupling,
}


def works_of_documents(corpus: Corpus) -> dict[int, int]:
    """For each document that is itself cited, its work."""
    known = {
        key: each.item
        for key, each in corpus.documents.items()
        if each.item.keys() & {"title", "DOI"}
    }
    if not known:
        return {}
    works = list(corpus.works)
    profiles = [profile_of(item) for item in (*corpus.works.values(), *known.values())]
    numbers = group_profiles(profiles, dict(enumerate(works)))
    found = dict(zip(numbers, works, strict=False))
    return {
        key: found[n] for key, n in zip(known, numbers[len(works) :], strict=True) if n in found
    }


def _cited(corpus: Corpus) -> dict[int, set[int]]:
    return {key: {each.work for each in found} for key, found in corpus.by_document.items()}


def _citing(corpus: Corpus) -> dict[int, set[int]]:
    return {work: {each.document for each in found} for work, found in corpus.by_work.items()}


def _pairs(sets: dict[int, set[int]]) -> tuple[Iterable[int], dict[tuple[int, int], int]]:
    kept = sorted(sets, key=lambda key: -len(sets[key]))[:MOST_NODES]
    sharing: dict[int, list[int]] = defaultdict(list)
    for at, key in enumerate(kept):
        for member in sets[key]:
            sharing[member].append(at)
    links = Counter(pair for places in sharing.values() for pair in combinations(places, 2))
    return kept, dict(sorted(links.items()))


def _work(corpus: Corpus, work: int, citations: int) -> Node:
    item, text = corpus.works[work], corpus.by_work[work][0].text
    labels = short_label(item, text), label_of(item, text)
    return Node(*labels, "work", year_of(item), text_of(item, "DOI"), citations, 0)


def _document(corpus: Corpus, key: int, references: int) -> Node:
    name, item = corpus.documents[key]
    labels = short_label(item, name), label_of(item, name)
    return Node(*labels, "document", year_of(item), text_of(item, "DOI"), 0, references)
