"""SciELO's `.amd` automata. docs/reference/automata.md describes the language and its matching."""

from refmine.segmenters.automata.checking import diagnose, load_automaton
from refmine.segmenters.automata.model import Automaton, Finding
from refmine.segmenters.automata.segmenter import AutomatonSegmenter
from refmine.segmenters.automata.tracing import Reading, Stop, Trace, trace

__all__ = [
    "Automaton",
    "AutomatonSegmenter",
    "Finding",
    "Reading",
    "Stop",
    "Trace",
    "diagnose",
    "load_automaton",
    "trace",
]
