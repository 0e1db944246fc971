from django.contrib.auth.models import User
from django.db.models import QuerySet

from training.apps.base.access import managed_by
from training.apps.runs.models import TrainingRun


def visible_runs(user: User) -> QuerySet[TrainingRun]:
    return TrainingRun.objects.filter(managed_by(user)).select_related("job", "project", "version")
