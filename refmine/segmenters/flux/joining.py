"""Step 4, joining: neighbouring blocks of a field become its value, and authors are told apart."""

import re
from collections.abc import Iterator, Sequence
from itertools import combinations, pairwise

from refmine.conventions.markers import ROLE_AFTER_NAMES
from refmine.conventions.trimming import trim
from refmine.reference import Label, Span
from refmine.segmenters.flux.blocking import Block
from refmine.segmenters.flux.terms import CONNECTIVES, TERM

_CLOSING_MARKS = re.compile(r"[?!)\]”’\"»]{0,3}")
_MOST_CANDIDATES = 6


def join(
    text: str, blocks: Sequence[Block], labels: Sequence[Label | None], known: Sequence[Span]
) -> tuple[Span, ...]:
    """The spans, as in docs/reference/labels.md. `known` are those that blocking set aside."""
    pieces = [(b.start, b.end, label) for b, label in zip(blocks, labels, strict=True)]
    runs: list[tuple[int, int, Label | None]] = []
    for start, end, label in sorted([*pieces, *((s.start, s.end, s.label) for s in known)]):
        if runs and runs[-1][2] == label and label not in (Label.DOI, Label.URL):
            start = runs.pop()[0]
        runs.append((start, end, label))
    return tuple(_trimmed(text, runs))


def _trimmed(text: str, runs: list[tuple[int, int, Label | None]]) -> Iterator[Span]:
    previous_end = 0
    for index, (start, end, label) in enumerate(runs):
        limit = runs[index + 1][0] if index + 1 < len(runs) else len(text)
        # Blocks have no punctuation at their ends; trimming keeps what has a partner inside.
        if start > previous_end and text[start - 1] in '([“‘"«¿¡':
            start -= 1
        if closing := _CLOSING_MARKS.match(text, end, limit):
            end = closing.end()
        if label == Label.AUTHOR and ROLE_AFTER_NAMES.match(text, end):
            label = Label.EDITOR
        if label and (span := trim(text, Span(label, start, end))):
            previous_end = span.end
            yield span


def split_authors(value: str, name_length: float) -> list[str]:
    """Part a list at the set of its delimiters whose delimitation error is least."""
    terms = [found for found in TERM.finditer(value) if found[0] not in CONNECTIVES]
    gaps = [value[a.end() : b.start()].strip() for a, b in pairwise(terms)]
    certain = {gap for gap in gaps if "&" in gap or any(map(str.isalpha, gap))}
    doubtful = [gap for gap in dict.fromkeys(gaps) if set(gap) & set(",;") and gap not in certain]
    candidates = [
        _cuts(gaps, certain.union(chosen))
        for size in range(_MOST_CANDIDATES + 1)
        for chosen in combinations(doubtful[:_MOST_CANDIDATES], size)
    ]
    best = min(candidates, key=lambda cuts: delimitation_error(cuts, name_length))
    return [value[terms[a].start() : terms[b - 1].end()] for a, b in best if terms]


def delimitation_error(values: Sequence[tuple[int, int]], name_length: float) -> float:
    """DE: how far the values' lengths in terms are from η, on average."""
    return sum(abs(end - start - name_length) for start, end in values) / len(values)


def _cuts(gaps: list[str], delimiters: set[str]) -> list[tuple[int, int]]:
    edges = [0, *(index for index, gap in enumerate(gaps, 1) if gap in delimiters), len(gaps) + 1]
    return list(pairwise(edges))
