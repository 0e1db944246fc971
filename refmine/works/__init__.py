"""From references to the works that they cite: groups, matches in a catalogue, and a report.

A record is reduced to a `Profile`. `keys` finds the few others that it may be, `evidence` weighs
each pair, and grouping and matching both decide by that one weight.
"""

from refmine.works.catalogue import Catalogue
from refmine.works.grouping import group
from refmine.works.matching import Match, Matcher
from refmine.works.merging import merged

__all__ = ["Catalogue", "Match", "Matcher", "group", "merged"]
