"""The synthetic test set that comes with refmine, and that every site scores its models on.

`python -m training.experiments.shipped_test_set RECORDS...` makes it again. Its works are those of
the validation split, the only one that a recipe keeps out of training.
"""

import gzip
import json
import sys
from collections.abc import Iterator, Sequence
from pathlib import Path

from refmine.formats import jsonl
from refmine.reference import CslItem, Reference

FILE = Path(__file__).with_name("shipped_test_set.jsonl.gz")
LANGUAGES = ("es", "pt", "en", "fr")
NOISE = 0.4
_IN_A_STYLE_AND_LANGUAGE = 75


def read_test_set() -> list[Reference]:
    lines = gzip.decompress(FILE.read_bytes()).splitlines()
    return [jsonl.from_dict(json.loads(line)) for line in lines]


def render_test_set(records: Sequence[CslItem]) -> Iterator[Reference]:
    """In the thesis's seven styles and ABNT, each worded in the language of its work's title."""
    # Reading the set needs neither citeproc nor the train extra.
    from training.corpus.language import record_language
    from training.corpus.noise import add_noise
    from training.corpus.splits import Split, split_of_record
    from training.corpus.styles import SHORT_NAMES
    from training.corpus.synthesis import synthesise

    by_language: dict[str, list[CslItem]] = {}
    for record in records:
        if split_of_record(record) == Split.VALIDATION:
            by_language.setdefault(record_language(record), []).append(record)
    count = _IN_A_STYLE_AND_LANGUAGE * len(SHORT_NAMES)
    for seed, code in enumerate(LANGUAGES):
        made = synthesise(
            by_language[code], count, styles=[*SHORT_NAMES], languages=[code], seed=seed
        )
        yield from add_noise(made, NOISE, seed)


if __name__ == "__main__":
    from training.corpus.records import load_records

    rendered = render_test_set(load_records(list(map(Path, sys.argv[1:])), print))
    FILE.write_bytes(gzip.compress(b"".join(jsonl.write(rendered)), mtime=0))
