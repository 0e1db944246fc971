"""Text in to CSL out, beside stock Flair and the bare network: parsing_speed.py LABELLED..."""

import sys
import tempfile
from pathlib import Path

import numpy as np
import torch
from common import paper_tagger, rate, shuffled
from flair.data import Sentence

from refmine.parsing import BATCH_SIZE, parse_stream
from refmine.reference import Reference
from refmine.segmenters import SHIPPED_MODEL, load_segmenter
from refmine.segmenters.neural.crf import Packing
from refmine.segmenters.neural.network import Network
from refmine.tokens import split_words, tokenize
from training.corpus.files import load_labelled


def stock_rate(texts: list[str]) -> float:
    """Spans only, on our tokens: Flair builds no record."""
    with tempfile.TemporaryDirectory() as scratch:
        tagger = paper_tagger(texts, Path(scratch)).eval()
    return rate(
        len(texts),
        lambda: tagger.predict(
            [Sentence([token.text for token in tokenize(text)]) for text in texts]
        ),
    )


def whole_path_rate(texts: list[str]) -> float:
    """Every cache starts empty."""
    parsed = parse_stream(map(Reference, texts), load_segmenter(SHIPPED_MODEL))
    return rate(len(texts), lambda: sum(reference.csl is not None for reference in parsed))


def network_rate(texts: list[str]) -> float:
    """The context network on ready vectors."""
    network, words = Network(SHIPPED_MODEL), list(map(split_words, texts))
    batches = []
    for start in range(0, len(words), BATCH_SIZE):
        some = words[start : start + BATCH_SIZE]
        flat = [word for each in some for word in each]
        batches.append((flat, network.look_up(flat), Packing(np.array(list(map(len, some))))))
    return rate(len(texts), lambda: [network.emissions(*batch) for batch in batches])


def main(paths: list[str]) -> None:
    torch.set_num_threads(1)
    references = shuffled(list(load_labelled(map(Path, paths), lambda problem: None)), 20_000)
    texts = [reference.text for reference in references]
    ours, network, stock = whole_path_rate(texts), network_rate(texts), stock_rate(texts[:1500])
    print(f"{len(texts):,} distinct references; references a second of CPU time on one core")
    print(f"stock Flair, spans only: {stock:,.0f}")
    print(f"refmine, text to CSL:    {ours:,.0f}  ({ours / stock:.1f} times stock Flair)")
    print(f"the bare ONNX network:   {network:,.0f}  ({network / stock:.1f} times stock Flair)")


if __name__ == "__main__":
    main(sys.argv[1:])
