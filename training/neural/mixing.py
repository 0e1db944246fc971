"""Turn a recipe's sources into each epoch's references. Imports no torch."""

import csv
import re
from collections.abc import Iterator
from functools import lru_cache
from pathlib import Path
from random import Random

from refmine.errors import RefmineError, Report
from refmine.formats.markup import text_of
from refmine.inputs.decoding import decode
from refmine.inputs.xml import parse_xml
from refmine.reference import CslItem, Reference
from training.corpus.cleaning import clean
from training.corpus.compose.composer import Composer
from training.corpus.compose.pools import Pools
from training.corpus.files import files_under, load_labelled, opened
from training.corpus.habits import with_habit
from training.corpus.linked_books import read_linked_books
from training.corpus.noise import damage
from training.corpus.records import load_records
from training.corpus.splits import Split, split_of, split_of_record
from training.neural.data import TrainingData
from training.neural.recipes import Recipe, Source

_SENTENCE_END = re.compile(r"(?<=[a-zà-ÿ)]{3}\.) (?=[A-ZÀ-Þ])")
_RENDERINGS_A_STYLE = 25


def prepare(recipe: Recipe, folder: Path, report: Report) -> TrainingData:
    """Works of the validation split are held out, in whatever source they occur."""
    mixer = _Mixer(recipe)
    for source in recipe.sources:
        mixer.add(source, folder / source.path, report)
    return mixer.data()


class _Mixer:
    def __init__(self, recipe: Recipe) -> None:
        self.mix, self.plan, self.sources = recipe.mix, recipe.plan, recipe.sources
        self.labelled: list[tuple[float, list[Reference]]] = []
        self.validation: list[Reference] = []
        self.records: list[CslItem] = []
        self.prose: list[Reference] = []
        self.pools = Pools()
        self.composer = Composer(self.pools)

    def add(self, source: Source, path: Path, report: Report) -> None:
        if source.kind == "labelled":
            self._add_labelled(source, load_labelled([path], report), report)
        elif source.kind == "linked-books":
            self._add_labelled(source, read_linked_books(path), report)
        elif source.kind == "records":
            records = load_records([path], report)
            records = [record for record in records if split_of_record(record) != Split.VALIDATION]
            self.records += records
            self.pools.add_records(records)
        elif source.kind == "journals":
            for stream, name in opened(files_under(path, (".csv",))):
                self.pools.add_journals(csv.reader(decode(stream.read(), name).splitlines()))
        else:
            sentences = list(_sentences(path))
            self.prose += [each for each in sentences if split_of(each) != Split.VALIDATION]
            self.validation += [each for each in sentences if split_of(each) == Split.VALIDATION][
                ::8
            ]

    def data(self) -> TrainingData:
        needs = {"refilled": self.labelled, "rendered": self.records, "prose": self.prose}
        for kind, supply in (needs | {"composed": self.records or self.labelled}).items():
            if getattr(self.mix, kind) and not supply:
                raise RefmineError(
                    f"the recipe's mix has {kind} references, but no source for them"
                )
        rng = Random(self.plan.seed)
        return TrainingData(
            epoch=lru_cache(maxsize=1)(self._epoch),
            validation=self.validation,
            unlabelled=[self.composer.compose(rng).text for _ in range(self.mix.composed)],
            rehearsal=[
                self.composer.compose(rng, _mostly_english(rng)) for _ in range(self.mix.rehearsal)
            ],
            sources=[
                {
                    "name": source.name or Path(source.path).name,
                    "credit": source.credit,
                    "licence": source.licence,
                }
                for source in self.sources
            ],
        )

    def _add_labelled(self, source: Source, found: Iterator[Reference], report: Report) -> None:
        kept: list[Reference] = []
        held_out: list[Reference] = []
        for reference in clean(found, source.path, report) if source.clean else found:
            (held_out if split_of(reference) == Split.VALIDATION else kept).append(reference)
        # A large source that is taught sparingly must not outweigh the others elsewhere.
        stride = max(1, int(1 / source.share)) if source.share else 1
        self.labelled.append((source.share, kept))
        self.validation += held_out[::stride]
        self.pools.add_references(kept[::stride])

    def _epoch(self, number: int) -> list[Reference]:
        mix, rng = self.mix, Random(f"{self.plan.seed} {number}")
        references: list[Reference] = []
        for share, source in self.labelled:
            references += source * int(share) + rng.sample(source, int(share % 1 * len(source)))
        models = [reference for reference in references if not reference.unknown] or references
        references += [self.composer.refill(rng.choice(models), rng) for _ in range(mix.refilled)]
        references += [self.composer.compose(rng) for _ in range(mix.composed)]
        references += self._rendered(rng) if mix.rendered else []
        references += rng.choices(self.prose, k=mix.prose) if mix.prose else []
        if 0 < mix.limit < len(references):
            references = rng.sample(references, mix.limit)
        return [self._worn(reference, rng) for reference in references]

    def _worn(self, reference: Reference, rng: Random) -> Reference:
        chance = rng.random()
        if chance < self.mix.noisy_share:
            return damage(reference, rng.uniform(0.1, 0.7), rng)
        return with_habit(reference, rng) if chance > 1 - self.mix.habits_share else reference

    def _rendered(self, rng: Random) -> list[Reference]:
        # citeproc-py is slow to import, and most recipes do without it.
        from training.corpus.styles import csl_styles
        from training.corpus.synthesis import synthesise

        count = self.mix.rendered
        styles = rng.sample(csl_styles(), min(2 + count // _RENDERINGS_A_STYLE, len(csl_styles())))
        records = rng.choices(self.records, k=count)
        return list(synthesise(records, count, styles=styles, seed=rng.getrandbits(32)))


def _mostly_english(rng: Random) -> str | None:
    """The labelled corpora, which a model cannot carry along, are most of its English."""
    return "en" if rng.random() < 0.4 else None


def _sentences(path: Path) -> Iterator[Reference]:
    """The sentences and headings of JATS articles' bodies, as references without any field."""
    for stream, name in opened(files_under(path, (".xml",))):
        for body in parse_xml(stream.read(), name).iter("{*}body"):
            for block in body.iter("{*}p", "{*}title"):
                if next(block.iterancestors("{*}fn", "{*}table-wrap"), None) is None:
                    sentences = _SENTENCE_END.split(text_of(block))
                    yield from (Reference(text) for text in sentences if 0 < len(text) < 400)
