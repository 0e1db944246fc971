"""The demo's synthetic dataset, and the models that jobs then score on it."""

from training.apps.datasets.models import Dataset

#: In the demo dataset's recipe.
DEMO_MARK = "demo"


def is_demo(dataset: Dataset) -> bool:
    return DEMO_MARK in dataset.recipe
