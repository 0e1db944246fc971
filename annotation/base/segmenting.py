"""The one place where the apps get a segmenter."""

from collections.abc import Callable
from importlib import import_module
from typing import Protocol, cast

from django.conf import settings
from django.contrib.auth.models import User
from django.db.models import Exists, OuterRef
from django.utils.module_loading import import_string

from refmine.segmenters import Segmenter

#: What the SEGMENTER_PROVIDER setting names. It is asked at every use, so that a change of model
#: needs no restart, and it keeps its own cache of loaded models.
Provider = Callable[[int | None], Segmenter]


class RuleSegmenters(Protocol):
    """The module that RULE_SEGMENTERS names: a project's automaton and FLUX-CiM base."""

    def exist(self, project: OuterRef) -> Exists: ...
    def named(self, project_id: int) -> dict[str, Segmenter]: ...
    def consult(self, project_id: int, document_id: int | None) -> None: ...


def get_segmenter(project_id: int | None = None) -> Segmenter:
    """The segmenter to use now for this project or, without one, for the site."""
    provider: Provider = import_string(settings.SEGMENTER_PROVIDER)
    return provider(project_id)


def get_pinned_segmenter(user: User, model: str) -> Segmenter:
    """The version that a client named. Raises RefmineError if the user may use no such one."""
    provider: Callable[[User, str], Segmenter] = import_string(settings.PINNED_SEGMENTER_PROVIDER)
    return provider(user, model)


def label_of_model(project_id: int, name: str) -> str:
    """What the pages call the segmenter of this name."""
    provider: Callable[[int, str], str] = import_string(settings.MODEL_LABEL_PROVIDER)
    return provider(project_id, name)


def has_rule_segmenters(project: OuterRef) -> Exists:
    """A subquery, so that a project without any pays for no query of its own."""
    return _rule_segmenters().exist(project)


def get_rule_segmenters(project_id: int) -> dict[str, Segmenter]:
    """Those that can be loaded, by the name that the editor shows."""
    return _rule_segmenters().named(project_id)


def consult_rule_segmenters(project_id: int, document_id: int | None = None) -> None:
    """After new predictions: have a job move up the queue those that the rules disagree with."""
    _rule_segmenters().consult(project_id, document_id)


def _rule_segmenters() -> RuleSegmenters:
    return cast(RuleSegmenters, import_module(settings.RULE_SEGMENTERS))
