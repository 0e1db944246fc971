from django.utils.translation import gettext_lazy as _
from django.utils.translation import gettext_noop

from annotation.base.jobs.attempts import JobAttempt
from annotation.base.jobs.kinds import job_kind
from annotation.base.jobs.models import Urgency
from refmine.errors import RefmineError
from training.apps.datasets.models import Dataset
from training.apps.evaluations import scoring
from training.apps.evaluations.models import Evaluation
from training.apps.registry.models import Version

_GONE = gettext_noop("The model or the dataset has been deleted.")


@job_kind("evaluate", title=_("Evaluate a model"), urgency=Urgency.SLOW)
def evaluate(attempt: JobAttempt, *, version_id: int, dataset_id: int) -> dict[str, int]:
    """Each result is stored as it is made, so another attempt does only what is missing."""
    version = Version.objects.filter(pk=version_id).first()
    dataset = Dataset.objects.filter(pk=dataset_id).first()
    if version is None or dataset is None:
        raise RefmineError(_GONE)
    evaluation = Evaluation.objects.filter(version=version, dataset=dataset).first()
    levels = scoring.missing_levels(evaluation) if evaluation else scoring.NOISE_LEVELS
    total = len(levels) * min(dataset.test_count, scoring.NOISE_SAMPLE)
    attempt.progress(done := 0, total + (0 if evaluation else dataset.test_count))

    def advance(count: int) -> None:
        nonlocal done
        done += count
        attempt.progress(done)

    evaluation = evaluation or scoring.score_test_set(attempt, version, dataset, advance)
    scoring.score_noise(attempt, evaluation, advance)
    return {"evaluation_id": evaluation.pk}
