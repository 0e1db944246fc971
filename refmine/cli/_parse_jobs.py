"""Parsing in batches, in this process or in several, with the output in order."""

import gc
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing, contextmanager
from dataclasses import dataclass
from functools import cache
from itertools import chain, islice
from pathlib import Path
from typing import Any, NamedTuple

from refmine.formats import table
from refmine.formats.registry import WRITERS
from refmine.parsing import Stretch, parse_stretch, stretches
from refmine.reference import Reference
from refmine.segmenters import Segmenter, load_segmenter


class Batch(NamedTuple):
    """A stretch on its way to a worker. Plain values are far quicker to send than a `Reference`."""

    entries: list[tuple[str, dict[str, Any]]]
    lead_in: int


@dataclass(frozen=True)
class Job:
    model: Path | None
    format_name: str
    colour: bool
    width: int
    to_files: bool = False

    @property
    def writes_output(self) -> bool:
        """False where the output needs the whole list, or is parted by document."""
        return WRITERS[self.format_name].joinable and not self.to_files

    def __call__(self, batch: Batch) -> list[Any]:
        """Its output in pieces or, unless it `writes_output`, its references."""
        given = [Reference(text, **origin) for text, origin in batch.entries]
        references = list(parse_stretch(Stretch(given, batch.lead_in), _segmenter(self.model)))
        if not self.writes_output:
            return references
        if self.format_name == "table":
            return list(table.write(references, colour=self.colour, width=self.width))
        # One piece for each reference, even one that the format leaves out, to count progress.
        pieces = list(WRITERS[self.format_name].write(references))
        return pieces + [b""] * (len(references) - len(pieces))


@dataclass(frozen=True)
class LazySegmenter:
    """Loads the model when first asked, so that a process which only reads files need not."""

    model: Path | None

    @property
    def name(self) -> str:
        return _segmenter(self.model).name

    def segment(self, texts: Sequence[str]) -> list[Reference]:
        return _segmenter(self.model).segment(texts)

    def readings(self, text: str, limit: int) -> list[Reference]:
        return _segmenter(self.model).readings(text, limit)


@contextmanager
def run(
    job: Job, files: Iterable[Iterator[Reference]], processes: int, advance: Callable[[int], None]
) -> Iterator[Iterator[list[Any]]]:
    """What the job gives for each batch. Leaving the context stops the workers."""
    batches = chain.from_iterable(map(_batches, files))
    opening = list(islice(batches, 2 if processes > 1 else 1))
    batches = chain(opening, batches)
    if len(opening) > 1:
        from refmine.cli._parse_pool import map_in_order

        results = map_in_order(job, batches, processes)
    else:
        results = (job(batch) for batch in batches)

    def counted() -> Iterator[list[Any]]:
        for result in results:
            advance(len(result))
            yield result

    with closing(results):
        yield counted()


def _batches(references: Iterator[Reference]) -> Iterator[Batch]:
    for some, lead_in in stretches(references):
        yield Batch([(each.text, each.origin()) for each in some], lead_in)


@cache
def _segmenter(model: Path | None) -> Segmenter:
    segmenter = load_segmenter(model)
    # Parsing makes many objects and no cycles; frequent collections would only walk the caches.
    gc.freeze()
    gc.set_threshold(100_000)
    return segmenter
