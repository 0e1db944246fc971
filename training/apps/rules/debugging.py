"""Try an automaton that is still being written. Each answer takes a bounded time."""

import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TypeVar

from django.utils.translation import gettext

from annotation.base.jobs.attempts import storable
from annotation.core.projects.models import Project
from annotation.core.references.entries import as_reference
from annotation.core.references.models import Status
from annotation.core.references.totals import totals_of
from refmine.errors import RefmineError
from refmine.metrics import bootstrap
from refmine.metrics.counting import FIELDS
from refmine.metrics.tally import Tally
from refmine.reference import Label
from refmine.segmenters.automata import Automaton, Finding, Trace, diagnose, load_automaton, trace
from training.corpus.splits import Split, split_of

MAX_SAMPLES = 30
MAX_SCORED = 1_000
#: Of CPU time. The library bounds the one reference that may be under way when it runs out.
SAMPLE_SECONDS, SCORE_SECONDS = 0.5, 1.5
_MAX_FINDINGS = 100
_READINGS = 5
_MISREAD = 5

Item = TypeVar("Item")


@dataclass(frozen=True)
class Sample:
    text: str
    trace: Trace


@dataclass(frozen=True)
class Trial:
    findings: list[Finding]
    loads: bool
    samples: list[Sample]
    #: How many references were not reached, for their number or for lack of time.
    left_out: int


@dataclass(frozen=True)
class FieldScore:
    label: Label
    gold: int
    f1: float


@dataclass(frozen=True)
class Score:
    references: int
    approved: int
    f1: float
    whole: float
    complete: float
    labels: list[FieldScore]
    #: Never from the test split, so that nobody writes rules for what they are scored on.
    misread: list[str]


def try_out(text: str, references: Sequence[str]) -> Trial:
    text = storable(text)
    findings = diagnose(text)[:_MAX_FINDINGS]
    if any(finding.severity == "error" for finding in findings):
        return Trial(findings, False, [], len(references))
    automaton = load_automaton(text)
    samples = [
        Sample(each, trace(automaton, each, _READINGS))
        for each in _for_at_most(SAMPLE_SECONDS, references[:MAX_SAMPLES])
    ]
    return Trial(findings, True, samples, len(references) - len(samples))


def score(project: Project, automaton: Automaton) -> Score:
    """On the last of the approved references, as many as time allows."""
    entries = project.entries.filter(status=Status.APPROVED).order_by("-place")[:MAX_SCORED]
    golds = _for_at_most(SCORE_SECONDS, map(as_reference, entries))
    if not (traced := [(gold, trace(automaton, gold.text, 1)) for gold in golds]):
        raise RefmineError(gettext("No reference has been approved yet."))
    tally = Tally.of((gold, found.readings[0].reference) for gold, found in traced)
    by_field = tally.fields.sum(axis=0)
    wrong = (gold for (gold, _), is_right in zip(traced, tally.whole, strict=True) if not is_right)
    return Score(
        references=len(traced),
        approved=totals_of(project).approved,
        f1=bootstrap.score(tally),
        whole=float(tally.whole.mean()),
        complete=sum(found.stop is None for _, found in traced) / len(traced),
        labels=[
            FieldScore(Label(label), int(counts[2]), bootstrap.score(tally, "f1", label))
            for label, counts in zip(FIELDS, by_field, strict=True)
            if counts.any()
        ],
        misread=[one_line(gold.text) for gold in wrong if split_of(gold) != Split.TEST][:_MISREAD],
    )


def one_line(text: str) -> str:
    return " ".join(text.split())


def _for_at_most(seconds: float, items: Iterable[Item]) -> Iterator[Item]:
    deadline = time.thread_time() + seconds
    for item in items:
        yield item
        if time.thread_time() > deadline:
            return
