"""References to one work become one group.

Only records that share a key are compared, each with a few neighbours, so the work grows with
their number. Pairs are taken from the surest down, and two groups join only if their members agree
on average: a reference with no year cannot tie a paper to the article that it became.
"""

from array import array
from collections.abc import Hashable, Iterable, Iterator, Mapping, Sequence
from itertools import chain, product

import numpy as np
from rapidfuzz import fuzz

from refmine.reference import Reference
from refmine.works.evidence import CERTAIN, evidence
from refmine.works.keys import KINDS, keys_of
from refmine.works.profiles import Profile, profile

_NEIGHBOURS = 4
#: How many of a group's records speak for it.
_SPEAKERS = 5


def group(references: Iterable[Reference]) -> list[int]:
    """For each parsed reference, the number of its group, from 1 in order of appearance."""
    return group_profiles([profile(reference) for reference in references])


def group_profiles(
    profiles: Sequence[Profile], settled: Mapping[int, Hashable] | None = None
) -> list[int]:
    """`settled` gives, by position, the groups that some have. Those stay whole and apart."""
    groups = _Groups(profiles, settled or {})
    weights, pairs = array("f"), array("q")
    for one, other in _candidates(profiles, groups.distinct(), groups.settled):
        if (weight := evidence(profiles[one], profiles[other])) > 0:
            weights.append(-weight)
            pairs.extend((one, other))
    for pair in np.argsort(weights, kind="stable").tolist():
        groups.consider(pairs[2 * pair], pairs[2 * pair + 1])
    numbers: dict[int, int] = {}
    return [numbers.setdefault(groups.root(at), len(numbers) + 1) for at in range(len(profiles))]


def _candidates(
    profiles: Sequence[Profile], positions: list[int], settled: Mapping[int, Hashable]
) -> Iterator[tuple[int, int]]:
    """Among those that share a key, neighbours in the order of their titles."""
    positions.sort(key=lambda at: _sorting_key(profiles[at]))
    every = chain.from_iterable(keys_of(profiles[at]) for at in positions)
    keys = np.fromiter(every, np.int32, len(positions) * KINDS).reshape(-1, KINDS)
    places, found = np.array(positions, np.int64), []
    for column in keys.T:
        order = np.argsort(column, kind="stable")
        order = order[column[order] != 0]
        for step in range(1, _NEIGHBOURS + 1):
            is_shared = column[order[step:]] == column[order[:-step]]
            found.append(places[order[:-step][is_shared]] << 32 | places[order[step:][is_shared]])
    codes = np.sort(np.concatenate(found))
    for code in map(int, codes[np.diff(codes, prepend=-1) != 0]):
        one, other = code >> 32, code & 0xFFFFFFFF
        if not (one in settled and other in settled) and _may_be(profiles[one], profiles[other]):
            yield one, other


def _sorting_key(each: Profile) -> str:
    return f"{each.title} {each.authors[:1]} {each.year} {each.page} {each.venue}"


def _may_be(one: Profile, other: Profile) -> bool:
    """Far quicker than weighing them."""
    if not (one.title and other.title) or (one.doi and one.doi == other.doi):
        return True
    if one.page and one.page == other.page and one.authors[:1] == other.authors[:1]:
        return True
    return (
        fuzz.ratio(one.title, other.title) >= 65
        or one.title[:18] in other.title
        or other.title[:18] in one.title
    )


class _Groups:
    """A union-find forest. A group is known by its root."""

    def __init__(self, profiles: Sequence[Profile], settled: Mapping[int, Hashable]) -> None:
        self._profiles, self.settled = profiles, settled
        self._parents = list(range(len(profiles)))
        self._copies = [1] * len(profiles)
        self._sizes = [1] * len(profiles)
        self._speakers: dict[int, list[int]] = {}
        self._labels: dict[int, Hashable] = {}
        self._refused: set[tuple[int, int, int]] = set()

    def distinct(self) -> list[int]:
        """Join what needs no weighing, and give one position for each record that differs."""
        profiles, settled = self._profiles, self.settled
        firsts: dict[Hashable, int] = {}
        distinct = []
        for at in chain(settled, (at for at in range(len(profiles)) if at not in settled)):
            each, label = profiles[at], settled.get(at)
            record = each[:-1] if each.title else each
            first = firsts.setdefault(record, at)
            is_free = label is None or label == settled.get(first)
            if first != at and is_free and evidence(each, profiles[first]) > 0:
                self._parents[at] = first
                self._copies[first] += 1
                self._sizes[self.root(first)] += 1
                continue
            distinct.append(at)
            by_doi = firsts.setdefault(each.doi, at) if each.doi else at
            if label is None:
                self._join(self.root(by_doi), at)
            else:
                self._labels[at] = label
                self._join(self.root(firsts.setdefault(("settled", label), at)), at)
        return distinct

    def root(self, at: int) -> int:
        parents = self._parents
        while parents[at] != at:
            parents[at] = parents[parents[at]]
            at = parents[at]
        return at

    def consider(self, one: int, other: int) -> None:
        one, other = sorted((self.root(one), self.root(other)))
        state = one, other, self._sizes[one] + self._sizes[other]
        if (
            one == other
            or state in self._refused
            or (one in self._labels and other in self._labels)
        ):
            return
        if state[2] == 2 or self._agreement(one, other) > 0:
            self._join(one, other)
        else:
            self._refused.add(state)

    def _agreement(self, one: int, other: int) -> float:
        total = 0.0
        for first, second in product(self._speaking(one), self._speaking(other)):
            weight = evidence(self._profiles[first], self._profiles[second])
            total += min(weight, CERTAIN / 3) * self._copies[first] * self._copies[second]
        return total

    def _speaking(self, root: int) -> list[int]:
        return self._speakers.get(root) or [root]

    def _join(self, one: int, other: int) -> None:
        if one == other:
            return
        if self._sizes[one] < self._sizes[other]:
            one, other = other, one
        both = self._speaking(one) + self._speaking(other)
        both.sort(
            key=lambda at: (
                not self._profiles[at].doi,
                -self._copies[at],
                -sum(map(bool, self._profiles[at])),
            )
        )
        self._speakers.pop(other, None)
        self._speakers[one] = both[:_SPEAKERS]
        self._parents[other] = one
        self._sizes[one] += self._sizes[other]
        if other in self._labels:
            self._labels[one] = self._labels.pop(other)
