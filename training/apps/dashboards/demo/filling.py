"""Make the demo's dataset and its models. Doing it again adds nothing."""

from django.conf import settings

from annotation.base.jobs.attempts import JobAttempt
from annotation.core.projects.models import Project
from refmine.segmenters.flux import build_base
from training.apps.base.extra import has_extra
from training.apps.dashboards.demo import DEMO_MARK
from training.apps.dashboards.demo.corpus import demo_references
from training.apps.datasets.contents import read_references
from training.apps.datasets.models import Dataset, Source
from training.apps.datasets.services import create_dataset
from training.apps.evaluations import services as evaluations
from training.apps.registry.models import Kind
from training.apps.registry.shipped import shipped_version
from training.apps.registry.versions import add_file
from training.apps.runs.models import TrainingRun
from training.apps.runs.services import start_comparison
from training.corpus.splits import Split

SIZE = 5_000
_ARCHITECTURES = ("crf", "bilstm", "transformer")
_EPOCHS = 3
_DESCRIPTION = (
    "Synthetic: invented records, laid out by refmine's grammar and in the Redalyc styles. "
    "The labels are exact by construction; no model and no person made them."
)


def fill(attempt: JobAttempt, project: Project) -> Dataset:
    dataset = create_dataset(
        "Demo: synthetic references",
        demo_references(SIZE),
        source=Source.SYNTHESIS,
        project=project,
        recipe={DEMO_MARK: True, "description": _DESCRIPTION},
    )
    attempt.progress(1, 2)
    evaluations.request(shipped_version(), dataset)
    base = build_base(read_references(dataset, Split.TRAIN)).to_bytes()
    flux = add_file(base, "demo-flux-cim.json", Kind.FLUX, project=project, datasets=[dataset])
    evaluations.request(flux, dataset)
    with attempt.transaction():
        is_wanted = settings.DEMO_TRAINING and has_extra()
        if is_wanted and not TrainingRun.objects.filter(datasets=dataset).exists():
            start_comparison(
                _ARCHITECTURES, [dataset], epochs=_EPOCHS, name="demo", project=project
            )
    attempt.progress(2, 2)
    return dataset
