"""Who may see an evaluation: whoever may see both its model and its dataset."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from training.apps.base.access import one_of
from training.apps.datasets.models import Dataset
from training.apps.datasets.services import visible_datasets
from training.apps.evaluations.models import Evaluation
from training.apps.registry.access import visible_versions


def visible_test_sets(user: User) -> QuerySet[Dataset]:
    return visible_datasets(user).exclude(digest="").filter(test_count__gt=0)


def visible_evaluations(user: User) -> QuerySet[Evaluation]:
    return Evaluation.objects.filter(
        version__in=visible_versions(user), dataset__in=visible_datasets(user)
    ).select_related("version", "dataset")


def get_evaluation(user: User, evaluation_id: int) -> Evaluation:
    return one_of(visible_evaluations(user), evaluation_id)
