"""Make and delete datasets."""

from collections.abc import Iterable, Sequence
from typing import Any

from django.contrib.auth.models import User
from django.core.files import File
from django.core.files.storage import default_storage
from django.db import transaction
from django.db.models import Exists, Q
from django.http import FileResponse
from django.utils import timezone
from django.utils.translation import gettext as _

from annotation.base import audit
from annotation.base.files.services import discard, stored
from annotation.base.jobs.attempts import JobAttempt, storable
from annotation.base.jobs.services import cancel, enqueue
from annotation.core.projects.models import Project
from annotation.core.references.totals import totals_of
from refmine.errors import RefmineError
from refmine.reference import Reference
from training.apps.base.access import managed_by, managed_projects, require_manager, scope_of
from training.apps.base.extra import has_extra, require_extra
from training.apps.datasets import origins, tasks
from training.apps.datasets.contents import Contents, unreadable
from training.apps.datasets.models import MAX_NAME_LENGTH, SHIPPED, Dataset, DatasetQuerySet, Source
from training.corpus.styles import LANGUAGES, open_style


def visible_datasets(user: User) -> DatasetQuerySet:
    """The shipped test set is for whoever manages anything."""
    shipped = Q(Exists(managed_projects(user)), recipe__has_key=SHIPPED)
    return Dataset.objects.filter(managed_by(user) | shipped)


def snapshot_projects(user: User, projects: Sequence[Project], *, name: str = "") -> Dataset:
    """One project's snapshot is that project's. One of several projects is the site's."""
    owner = projects[0] if len(set(projects)) == 1 else None
    require_manager(user, owner)
    require_approvals(projects)
    recipe = {"projects": sorted({project.pk for project in projects})}
    return _start(user, name or _dated(projects), Source.PROJECTS, recipe, project=owner)


def upload_corpus(user: User, file: "File[Any]", *, name: str = "") -> Dataset:
    return _start_from_file(user, file, name, Source.CORPUS, {})


def synthesise_from(
    user: User,
    file: "File[Any]",
    *,
    name: str = "",
    styles: Sequence[str] = (),
    languages: Sequence[str] = (),
    noise: float = 0,
    count: int | None = None,
    seed: int = 0,
) -> Dataset:
    """No styles or languages means all of them, and no count means one for each record."""
    require_manager(user, None)
    require_extra()
    if not 0 <= noise <= 1:  # NaN passes the usual checks of a range.
        raise RefmineError(_("The noise must lie between 0 and 1."))
    if styles and has_extra():
        for style in styles:  # so that a misspelt name is refused at once
            open_style(style)
    recipe = {"styles": list(styles), "languages": list(languages or LANGUAGES)}
    settings = {"noise": noise, "count": count, "seed": seed}
    return _start_from_file(user, file, name, Source.SYNTHESIS, recipe | settings)


def snapshot_now(attempt: JobAttempt, project: Project) -> Dataset:
    """For a job that needs the project's approved references before it can go on."""
    return create_dataset(
        _dated([project]),
        origins.approved(attempt, project),
        source=Source.PROJECTS,
        project=project,
        user=attempt.job.created_by,
        recipe={"projects": [project.pk]},
    )


def create_dataset(
    name: str,
    references: Iterable[Reference],
    *,
    source: Source = Source.CORPUS,
    project: Project | None = None,
    user: User | None = None,
    recipe: dict[str, Any] | None = None,
) -> Dataset:
    """Here and now, so from a job. If the owner has this content already, that dataset."""
    with Contents(references).saved() as fields:
        if same := Dataset.objects.filter(project=project, digest=fields["digest"]).last():
            discard(fields["file"])
            return same
        fields |= {"source": source, "project": project, "recipe": recipe or {}}
        return Dataset.objects.create(name=_fitted(name), created_by=user, **fields)


def require_approvals(projects: Iterable[Project]) -> None:
    if not any(totals_of(project).approved for project in projects):
        raise RefmineError(_("No reference has been approved yet."))


def download(dataset: Dataset) -> FileResponse:
    if not dataset.is_ready:
        raise RefmineError(_("This dataset is not ready."))
    try:
        stream = default_storage.open(str(dataset.file.name))
    except OSError as error:
        raise unreadable(dataset) from error
    name = f"dataset-{dataset.digest[:12]}.zip"
    return FileResponse(stream, as_attachment=True, filename=name, content_type="application/zip")


@transaction.atomic
def delete_dataset(dataset: Dataset) -> None:
    if dataset.is_shipped:
        raise RefmineError(_("This test set comes with refmine, so it cannot be deleted."))
    if dataset.versions.exists() or dataset.runs.exists():
        raise RefmineError(_("A run or a model was trained on this dataset, so it has to stay."))
    if dataset.job:
        cancel(dataset.job)
    audit.record("deleted", dataset)
    dataset.delete()


def _start_from_file(
    user: User, file: "File[Any]", name: str, source: Source, recipe: dict[str, Any]
) -> Dataset:
    require_manager(user, None)
    # The end is kept, for the extension helps to tell the format.
    file_name = storable(file.name or "")[-MAX_NAME_LENGTH:]
    with stored(file, "datasets/uploads") as upload:
        return _start(user, name or file_name, source, recipe | {"file": file_name}, upload=upload)


@transaction.atomic
def _start(user: User, name: str, source: Source, recipe: dict[str, Any], **fields: Any) -> Dataset:
    dataset = Dataset.objects.create(
        name=_fitted(name), source=source, recipe=recipe, created_by=user, **fields
    )
    audit.record("created", dataset)
    call = tasks.build_dataset.bind(dataset_id=dataset.pk)
    dataset.job = enqueue(call, user=user, scope=scope_of(dataset.project))
    dataset.save(update_fields=["job"])
    return dataset


def _dated(projects: Iterable[Project]) -> str:
    names = ", ".join(project.name for project in projects)
    return f"{names[:120]}, {timezone.localtime():%Y-%m-%d %H:%M}"


def _fitted(name: str) -> str:
    return storable(name)[:MAX_NAME_LENGTH]
