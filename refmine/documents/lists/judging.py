"""The segmenter's second opinion on a break that the finder is unsure of."""

from collections.abc import Sequence

from refmine.reference import Label, Reference
from refmine.segmenters import Segmenter, load_segmenter

#: Log-odds nearer to 0 than this are put to the segmenter, which can move them as far.
DOUBT = 3.0
_LONGEST_SIDE = 600
_MOST_BREAKS = 2_000


def opinions(breaks: Sequence[tuple[str, str]], segmenter: Segmenter | None) -> list[float]:
    """Log-odds that each pair of texts is two references, from reading them apart and together."""
    texts: list[str] = []
    for before, after in breaks[:_MOST_BREAKS]:
        before, after = before[:_LONGEST_SIDE], after[:_LONGEST_SIDE]
        texts += before, after, f"{before} {after}"
    wholes = list(map(_wholeness, (segmenter or load_segmenter()).segment(texts))) if texts else []
    triples = zip(wholes[::3], wholes[1::3], wholes[2::3], strict=True)
    odds = [DOUBT * (min(first, second) - both) for first, second, both in triples]
    # That a side reads badly alone says less: odd references do too.
    return [max(value, value / 2) for value in odds] + [0.0] * (len(breaks) - len(odds))


def _wholeness(reference: Reference) -> float:
    """From 0 to 1: the segmenter's confidence, if it read one whole reference."""
    labels = [span.label for span in reference.spans if span.label != Label.NUMBER]
    is_named = bool(labels) and labels[0] in (Label.AUTHOR, Label.EDITOR)
    has_title = Label.TITLE in labels or Label.CONTAINER_TITLE in labels
    if not has_title or len(labels) < 3 or labels.count(Label.AUTHOR) > 1:
        return 0.0
    return (0.4 + 0.6 * (reference.confidence or 0.0)) * (1.0 if is_named else 0.4)
