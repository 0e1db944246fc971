from django.contrib.auth.models import User

from training.apps.base.access import managed_by
from training.apps.datasets.models import Dataset, DatasetQuerySet


def visible_datasets(user: User) -> DatasetQuerySet:
    return Dataset.objects.filter(managed_by(user))
