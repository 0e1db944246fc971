"""FLUX-CiM (Cortez et al. 2007): segmenting from a catalogue. See docs/reference/flux-cim.md.

A base's JSON has `format` (`refmine-flux-base`), `version` (1), `records`, `name_length` (the mean
number of terms in a name) and `fields`: for each label, its `occurrences`, the counts of its
`terms` and their `shapes`, and for numbers the `gaussian` μ and σ. Those leave out values over
three interquartile ranges beyond the quartiles, and σ is at least 1. Each person is one occurrence,
and authors, editors and translators share one field.
"""

from refmine.segmenters.flux.base import KnowledgeBase
from refmine.segmenters.flux.building import build_base
from refmine.segmenters.flux.segmenter import FluxSegmenter

__all__ = ["FluxSegmenter", "KnowledgeBase", "build_base"]
