"""Who may see an evaluation: whoever may see both its model and its dataset."""

from django.contrib.auth.models import User
from django.db.models import QuerySet

from training.apps.base.access import one_of
from training.apps.datasets.access import visible_datasets
from training.apps.datasets.models import Dataset
from training.apps.evaluations.models import Evaluation
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Version


def visible_test_sets(user: User) -> QuerySet[Dataset]:
    return visible_datasets(user).exclude(digest="").filter(test_count__gt=0)


def visible_evaluations(user: User) -> QuerySet[Evaluation]:
    return Evaluation.objects.filter(
        version__in=visible_versions(user), dataset__in=visible_datasets(user)
    ).select_related("version", "dataset")


def get_dataset(user: User, dataset_id: int) -> Dataset:
    return one_of(visible_datasets(user), dataset_id)


def get_version(user: User, version_id: int) -> Version:
    return one_of(visible_versions(user), version_id)


def get_evaluation(user: User, evaluation_id: int) -> Evaluation:
    return one_of(visible_evaluations(user), evaluation_id)
