from itertools import pairwise, product

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from refmine.segmenters.neural.crf import Crf, Packing

TAGS = 3
LENGTHS = st.lists(st.integers(1, 5), min_size=1, max_size=4)
SEEDS = st.integers(0, 10**6)


def random_case(lengths, seed):
    random = np.random.default_rng(seed)
    crf = Crf(*(2 * random.normal(size=size) for size in (TAGS, (TAGS, TAGS), TAGS)))
    return crf, [2 * random.normal(size=(length, TAGS)) for length in lengths]


def every_path(crf, emissions):
    """Each tag sequence with its probability, best first."""
    scores = {
        path: crf.start[path[0]]
        + sum(emissions[time, tag] for time, tag in enumerate(path))
        + sum(crf.moves[move] for move in pairwise(path))
        + crf.end[path[-1]]
        for path in product(range(TAGS), repeat=len(emissions))
    }
    total = np.exp(list(scores.values())).sum()
    return sorted(
        ((path, np.exp(score) / total) for path, score in scores.items()), key=lambda p: -p[1]
    )


@given(LENGTHS, SEEDS)
def test_viterbi_equals_brute_force(lengths, seed):
    crf, sequences = random_case(lengths, seed)
    expected = [tag for emissions in sequences for tag in every_path(crf, emissions)[0][0]]
    assert crf.viterbi(np.concatenate(sequences), Packing(np.array(lengths))).tolist() == expected


@given(LENGTHS, SEEDS)
def test_marginals_equal_brute_force(lengths, seed):
    crf, sequences = random_case(lengths, seed)
    expected = [
        sum(chance * np.eye(TAGS)[list(path)] for path, chance in every_path(crf, emissions))
        for emissions in sequences
    ]
    found = crf.marginals(np.concatenate(sequences), Packing(np.array(lengths)))
    np.testing.assert_allclose(found, np.concatenate(expected), atol=1e-9)


@given(st.integers(1, 5), st.integers(1, 12), SEEDS)
def test_the_best_paths_equal_brute_force(length, limit, seed):
    crf, (emissions,) = random_case([length], seed)
    expected, found = every_path(crf, emissions)[:limit], list(crf.best_paths(emissions, limit))
    assert [tuple(path) for path, _ in found] == [path for path, _ in expected]
    np.testing.assert_allclose([chance for _, chance in found], [chance for _, chance in expected])


def test_marginals_of_a_long_sure_sequence_do_not_underflow():
    crf, (emissions,) = random_case([5000], 1)
    marginals = crf.marginals(30 * emissions, Packing(np.array([5000])))
    np.testing.assert_allclose(marginals.sum(1), 1)
