"""Score the models that come with refmine on its test set, so that no dashboard starts empty."""

from functools import cache
from hashlib import sha256

from django.conf import settings
from django.db import transaction
from django.db.models import Count, QuerySet
from django.utils.translation import gettext_lazy as _

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Job, Status, Urgency
from annotation.base.jobs.services import enqueue
from training.apps.datasets.contents import Contents
from training.apps.datasets.models import ALL_FOR_TESTING, SHIPPED, SHIPPED_NAME, Dataset, Source
from training.apps.evaluations import scoring
from training.apps.evaluations.models import Evaluation
from training.apps.registry.facts import speed_of
from training.apps.registry.loading import segmenter_of
from training.apps.registry.models import Version
from training.apps.registry.shipped import installed_versions
from training.experiments import shipped_test_set


def shipped_dataset() -> Dataset | None:
    """This release's, once the job has stored it."""
    return Dataset.objects.filter(**{f"recipe__{SHIPPED}": _checksum()}).last()


def under_way() -> QuerySet[Job]:
    return Job.objects.filter(kind=compare_shipped.name, status__in=[Status.QUEUED, Status.RUNNING])


def unscored() -> list[Version]:
    """The models that the job has yet to finish with."""
    scored = Evaluation.objects.filter(dataset=shipped_dataset() or 0)
    whole = scored.alias(levels=Count("noise_results")).filter(levels=len(scoring.NOISE_LEVELS))
    done = set(whole.values_list("version", flat=True))
    return [version for version in installed_versions() if version.pk not in done]


def start_first_comparison() -> None:
    """At each start, it queues the job if a new site or a new release has left any work for it."""
    if settings.FIRST_COMPARISON and (versions := unscored()):
        with transaction.atomic():
            # Schedulers that start together take turns.
            list(Version.objects.filter(pk=versions[0].pk).select_for_update(no_key=True))
            if not under_way().exists():
                enqueue(compare_shipped.bind())


@job_kind("compare_shipped_models", title=_("Compare the architectures"), urgency=Urgency.SLOW)
def compare_shipped(attempt: JobAttempt) -> dict[str, int]:
    """One job, so that it holds one slot. Every model gets its scores before any gets its noise."""
    dataset = shipped_dataset() or _store_dataset(attempt)
    versions, evaluations, done = unscored(), [], 0
    each = dataset.test_count + len(scoring.NOISE_LEVELS) * scoring.NOISE_SAMPLE

    def advance(count: int) -> None:
        nonlocal done
        attempt.progress(done := done + count, each * len(versions))

    for version in versions:
        if version.speed is None:
            Version.objects.filter(pk=version.pk).update(speed=speed_of(segmenter_of(version)))
        found = Evaluation.objects.filter(version=version, dataset=dataset).first()
        evaluations.append(found or scoring.score_test_set(attempt, version, dataset, advance))
    for evaluation in evaluations:
        scoring.score_noise(attempt, evaluation, advance)
    return {"dataset_id": dataset.pk}


def _store_dataset(attempt: JobAttempt) -> Dataset:
    contents = Contents(shipped_test_set.read_test_set(), all_for_testing=True)
    recipe = {SHIPPED: _checksum(), ALL_FOR_TESTING: True, "noise": shipped_test_set.NOISE}
    with contents.saved() as fields, attempt.transaction():
        fields |= {"name": SHIPPED_NAME, "source": Source.SYNTHESIS, "recipe": recipe}
        return Dataset.objects.create(**fields)


@cache
def _checksum() -> str:
    return f"sha256:{sha256(shipped_test_set.FILE.read_bytes()).hexdigest()}"
