"""What the benchmarks of the networks share."""

import gc
import time
from collections.abc import Callable
from pathlib import Path
from random import Random

from flair.data import Sentence
from flair.models import SequenceTagger

from refmine.reference import Reference
from refmine.tokens import tokenize
from tests.training.neural.stock import stock_tagger
from training.neural.embeddings import build_vocabulary
from training.neural.plans import make_plan


def shuffled(references: list[Reference], count: int) -> list[Reference]:
    """Distinct references, so that no cache can answer for a whole one."""
    distinct = list({reference.text: reference for reference in references}.values())
    return Random(1).sample(distinct, min(count, len(distinct)))


def paper_tagger(texts: list[str], folder: Path) -> SequenceTagger:
    """The thesis's BiLSTM at its published size. Its weights do not matter to its speed."""
    plan = make_plan("bilstm", "paper")
    vocabulary, _ = build_vocabulary(plan, texts, folder)
    return stock_tagger(plan.shape, vocabulary, folder / "corpus.model")


def sentence(reference: Reference) -> Sentence:
    tokens = tokenize(reference.text)
    result = Sentence([token.text for token in tokens])
    for token, word in zip(tokens, result, strict=True):
        labels = [span.label for span in reference.spans if span.start <= token.start < span.end]
        word.add_label("field", labels[0].value if labels else "O")
    return result


def rate(count: int, work: Callable[[], object]) -> float:
    """References a second of this process's CPU time, which other load disturbs least."""
    # Collecting the benchmark's own heap, torch and the corpus, is no part of the work.
    gc.collect()
    gc.freeze()
    started = time.process_time()
    work()
    return count / (time.process_time() - started)
