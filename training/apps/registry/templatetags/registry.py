"""What the templates of datasets, runs and the registry need beyond the built-in tags."""

from typing import Any

from django import template
from django.contrib.auth.models import User
from django.db.models import QuerySet
from django.template.defaultfilters import floatformat
from django.utils.translation import ngettext

from training.apps.base import extra
from training.apps.datasets.models import Dataset
from training.apps.registry.access import visible_versions
from training.apps.registry.models import Version

register = template.Library()


@register.simple_tag
def train_extra() -> dict[str, Any]:
    return {
        "is_here": extra.has_extra(),
        "can_train": extra.can_train(),
        "command": extra.INSTALL_COMMAND,
    }


@register.filter
def signed(gain: float) -> str:
    """A difference of scores. A loss keeps its sign, however small."""
    sign = "+" if gain > 0 else "\N{MINUS SIGN}" if gain < 0 else ""
    return sign + floatformat(abs(gain), 3)


@register.filter
def time_left(seconds: int) -> str:
    if seconds < 90:
        count = max(5, 5 * round(seconds / 5))
        words = ngettext("About %(n)s second left", "About %(n)s seconds left", count)
    elif seconds < 2 * 3600:
        count = round(seconds / 60)
        words = ngettext("About %(n)s minute left", "About %(n)s minutes left", count)
    else:
        count = round(seconds / 3600)
        words = ngettext("About %(n)s hour left", "About %(n)s hours left", count)
    return words % {"n": count}


@register.simple_tag
def versions_trained_on(dataset: Dataset, user: User) -> QuerySet[Version]:
    return visible_versions(user).filter(datasets=dataset)
