"""The synthetic corpus and test sets that every architecture shares."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from random import Random

from refmine.errors import RefmineError, Report
from refmine.formats import jsonl
from refmine.records.work_keys import without_titles_in
from refmine.reference import CslItem, Reference
from training.corpus.files import load_labelled
from training.corpus.language import record_language
from training.corpus.noise import add_noise
from training.corpus.records import load_records
from training.corpus.splits import Split, split_of_record
from training.corpus.styles import REDALYC_STYLES, csl_styles
from training.corpus.synthesis import synthesise

LANGUAGES = ("es", "en", "fr")
NOISE_LEVELS = (0.0, 0.25, 0.5, 0.75, 1.0)
_REFERENCES_A_STYLE = 15


@dataclass
class ExperimentCorpus:
    """Each set is made on first use and kept in `folder`, so that a later run shares it."""

    record_paths: Sequence[Path]
    folder: Path
    size: int
    seed: int
    report: Report

    @cached_property
    def train(self) -> list[Reference]:
        return self._kept("train", lambda: self._render(Split.TRAIN, self.size, self._styles[0]))

    @cached_property
    def validation(self) -> list[Reference]:
        count = max(self.size // 24, 10)
        return self._kept(
            "validation", lambda: self._render(Split.VALIDATION, count, self._styles[0])
        )

    def tests(self, cora: Path | None) -> dict[str, list[Reference]]:
        """No test cites a work that training has."""
        count = max(self.size // 12, len(REDALYC_STYLES))
        tests = {
            name: self._kept(name, lambda styles=styles: self._render(Split.TEST, count, styles))  # type: ignore[misc]
            for name, styles in zip(("seen-styles", "held-out-styles"), self._styles, strict=True)
        }
        for language in LANGUAGES:
            # English has more, since it is also the test of each of the seven styles.
            tests[language] = self._redalyc(language, count * 2 if language == "en" else count)
        for level in NOISE_LEVELS[1:]:
            tests[f"noise-{level}"] = list(add_noise(tests["held-out-styles"], level, self.seed))
        if cora:
            for name, keep_markers in (("cora", False), ("cora-as-tagged", True)):
                gold = load_labelled([cora], self.report, keep_markers=keep_markers)
                tests[name] = list(without_titles_in(gold, self.train))
        return {name: references for name, references in tests.items() if references}

    @cached_property
    def _records(self) -> dict[Split, list[CslItem]]:
        sides: dict[Split, list[CslItem]] = {side: [] for side in Split}
        for record in load_records(self.record_paths, self.report):
            sides[split_of_record(record)].append(record)
        if not all(sides.values()):
            raise RefmineError("there are too few records to split into training and tests")
        return sides

    @cached_property
    def _styles(self) -> tuple[list[str], list[str]]:
        """The styles to train on, and a tenth of all, which training never sees."""
        styles = Random(self.seed).sample(csl_styles(), len(csl_styles()))
        return styles[len(styles) // 10 :][: 2 + self.size // _REFERENCES_A_STYLE], styles[
            : len(styles) // 10
        ]

    def _render(self, side: Split, count: int, styles: list[str]) -> Iterable[Reference]:
        styles = styles[: 2 + count // 5]
        return synthesise(
            self._records[side], count, styles=styles, seed=self.seed, report=self.report
        )

    def _redalyc(self, language: str, count: int) -> list[Reference]:
        def make() -> Iterable[Reference]:
            articles = self._test_articles.get(language)
            return (
                synthesise(
                    articles, count, styles=REDALYC_STYLES, languages=[language], seed=self.seed
                )
                if articles
                else []
            )

        return self._kept(language, make)

    @cached_property
    def _test_articles(self) -> dict[str, list[CslItem]]:
        articles: dict[str, list[CslItem]] = {}
        for record in self._records[Split.TEST]:
            if record.get("type") == "article-journal":
                articles.setdefault(record_language(record), []).append(record)
        return articles

    def _kept(self, name: str, make: Callable[[], Iterable[Reference]]) -> list[Reference]:
        path = self.folder / f"{name}.jsonl"
        if not path.exists():
            self.folder.mkdir(parents=True, exist_ok=True)
            unfinished = path.with_suffix(".part")
            unfinished.write_bytes(b"".join(jsonl.write(make())))
            unfinished.replace(path)
        return list(load_labelled([path], self.report)) if path.stat().st_size else []
