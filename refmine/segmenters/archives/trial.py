"""Run a stranger's model in a process of its own, where it can exhaust or crash nothing else."""

import os
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

from refmine.errors import ModelError

MOST_MEMORY = 2 * 2**30
MOST_SECONDS = 60
_MOST_TABLE_CELLS = 2**27
_TEXTS = ["Vega, J. (2019). Lectura rural. Lima: Siglo del Sur.", "Río, 12-3. " * 150]


def try_model(folder: Path, source: str) -> None:
    """Raises ModelError unless the model loads and segments within the limits."""
    command = [sys.executable, "-P", "-m", __name__, str(folder)]
    threads = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS"), "1")
    try:
        ended = subprocess.run(
            command, env=os.environ | threads, capture_output=True, timeout=MOST_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise ModelError(f"{source}: a trial run took over {MOST_SECONDS} s") from None
    if ended.returncode:
        said = ended.stdout.decode(errors="replace").replace(f"{folder}: ", "")
        cause = said.replace(f"{folder}/", "").strip()[:300] or "it crashed"
        raise ModelError(
            f"{source}: a trial run with {MOST_MEMORY >> 30} GB of memory failed: {cause}"
        )


def _run(folder: Path) -> None:
    import resource

    with suppress(ValueError):  # The limit is lower already, or the system has none.
        resource.setrlimit(resource.RLIMIT_DATA, (MOST_MEMORY, MOST_MEMORY))
    from refmine.reference import check_spans
    from refmine.segmenters.neural.segmenter import NeuralSegmenter
    from refmine.segmenters.neural.vocabulary import Vocabulary

    segmenter = NeuralSegmenter(folder)
    vocabulary = Vocabulary.load(folder)
    cells = vocabulary.size * segmenter.card["shape"]["vector_width"]
    # Retraining builds the table afresh, but a pretrained encoder is never retrained.
    if cells > _MOST_TABLE_CELLS and vocabulary.kind != "pretrained":
        raise ModelError("its table of word vectors is beyond the limits")
    for reading in [*segmenter.segment(_TEXTS), *segmenter.readings(_TEXTS[0], 3)]:
        check_spans(reading.text, reading.spans)
        chances = [reading.confidence, *(span.confidence for span in reading.spans)]
        if not all(chance is not None and 0 <= chance <= 1 for chance in chances):
            raise ModelError("its scores are not numbers")


if __name__ == "__main__":
    try:
        _run(Path(sys.argv[1]))
    except Exception as error:  # Whatever went wrong is the reason to refuse it.
        print(str(error) or type(error).__name__)
        sys.exit(1)
