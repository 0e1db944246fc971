"""From a CRF's marginals to the confidence of each span and of the whole reference."""

from collections.abc import Mapping

import numpy as np

from refmine.reference import Label
from refmine.segmenters.neural.crf import Floats, Integers, Packing
from refmine.segmenters.neural.tags import TAG_COUNT, TAG_OF, Runs

#: The fields by which a work is identified.
MAIN_LABELS = tuple(Label)[:8]
#: The columns of `evidence`, whose weights a model's card holds under "calibration". An older card
#: lacks the last ones.
EVIDENCE = (
    "bias",
    "weakest main field",
    "all main fields",
    "weakest field",
    "no people",
    "no title",
    "no year",
    "a main field twice",
    "words left out",
    "an article",
    "no container or publisher",
    "a container alone",
    "other fields",
    "editors",
)
UNCALIBRATED = dict.fromkeys(EVIDENCE, 0.0) | {"weakest field": 1.0}

_MAIN_TAGS = [TAG_OF[label] for label in MAIN_LABELS]
_IS_MAIN = np.isin(np.arange(TAG_COUNT), _MAIN_TAGS)


def weights_in(calibration: Mapping[str, float]) -> Floats:
    return np.array([calibration["bias"], *(calibration.get(n, 0) for n in EVIDENCE[1:])], float)


def run_confidences(marginals: Floats, tags: Integers, runs: Runs, packing: Packing) -> Floats:
    """A run is as sure as its least sure token, or as that it stops where it does."""
    tokens = np.arange(len(tags))
    confidence = np.minimum.reduceat(marginals[tokens, tags], runs.firsts)
    for edges, limits, step in ((runs.firsts, packing.firsts, -1), (runs.lasts, packing.lasts, 1)):
        inner = np.flatnonzero(edges != limits[runs.owners])
        goes_on = marginals[edges[inner] + step, runs.tags[inner]]
        confidence[inner] = np.minimum(confidence[inner], 1 - goes_on)
    return confidence


def evidence(marginals: Floats, tags: Integers, runs: Runs, packing: Packing) -> Floats:
    """A (references, len(EVIDENCE)) array of what speaks for and against each reading."""
    own = marginals[np.arange(len(tags)), tags]
    # Taking a note for a series, say, harms no main field.
    main = np.where(_IS_MAIN[tags], own, 1 - marginals @ _IS_MAIN).clip(1e-6, 1)
    first_runs = np.searchsorted(runs.firsts, packing.firsts)
    each_run = np.minimum.reduceat(main, runs.firsts)
    counts = np.zeros((len(first_runs), TAG_COUNT), dtype=np.intp)
    np.add.at(counts, (runs.owners, runs.tags), 1)
    outside = np.where(runs.tags == 0, runs.lasts - runs.firsts + 1, 0)
    has = {label: counts[:, tag] > 0 for label, tag in TAG_OF.items()}
    return np.column_stack(
        [
            np.ones(len(counts)),
            _logit(np.minimum.reduceat(main, packing.firsts)),
            _logit(np.multiply.reduceat(each_run, first_runs)),
            _logit(np.minimum.reduceat(own, packing.firsts)),
            counts[:, TAG_OF[Label.AUTHOR]] + counts[:, TAG_OF[Label.EDITOR]] == 0,
            counts[:, TAG_OF[Label.TITLE]] + counts[:, TAG_OF[Label.VOLUME]] == 0,
            counts[:, TAG_OF[Label.YEAR]] == 0,
            counts[:, _MAIN_TAGS].max(1) > 1,
            np.maximum.reduceat(outside, first_runs) > 7,
            has[Label.CONTAINER_TITLE] & has[Label.VOLUME] & has[Label.PAGE],
            ~(has[Label.CONTAINER_TITLE] | has[Label.PUBLISHER]),
            has[Label.CONTAINER_TITLE] & ~has[Label.TITLE],
            has[Label.GENRE] | has[Label.SERIES] | has[Label.NOTE],
            has[Label.EDITOR],
        ]
    )


def _logit(chance: Floats) -> Floats:
    chance = chance.clip(1e-5, 1 - 1e-5)
    return np.log(chance / (1 - chance))
